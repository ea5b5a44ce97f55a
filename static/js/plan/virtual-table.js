// A table that holds only the rows in view, so that its length costs nothing. One row is chosen,
// by a click or by the arrow keys.

import { $, el } from "../dom.js";

const SPARE_ROWS = 6;
const ROW_REMS = 1.75;

const cssWidth = (characters) => `calc(${characters}ch + 1.2rem)`;

export class VirtualTable {
  /** Called with the item that the user chooses. */
  onChoose = () => {};
  items = [];
  chosen = null;
  #lastWidth;

  /** `columns` are {heading, width} in characters. `rowOf(item)` gives {cells, style}. */
  constructor(box, columns, rowOf) {
    Object.assign(this, { box, rowOf, table: $("table", box), body: el("tbody") });
    const heading = ({ heading, width }) =>
      el(
        "th",
        { role: "columnheader", style: `width: ${cssWidth(width)}`, title: heading },
        heading,
      );
    this.#lastWidth = columns.at(-1).width;
    box.style.setProperty("--row-height", `${ROW_REMS}rem`);
    this.table.append(
      el("thead", {}, el("tr", { role: "row", "aria-rowindex": 1 }, columns.map(heading))),
      this.body,
    );
    box.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(box);
    box.addEventListener("keydown", (event) => this.#press(event));
    this.body.addEventListener("click", ({ target }) => {
      const index = target.closest("tr[aria-rowindex]")?.ariaRowIndex;
      if (index) this.onChoose(this.items[index - 2]);
    });
  }

  get #rowHeight() {
    return ROW_REMS * parseFloat(getComputedStyle(document.documentElement).fontSize);
  }

  /** Make the last column at least this many characters wide. */
  widenLast(width) {
    if (width <= this.#lastWidth) return;
    this.#lastWidth = width;
    $("th:last-child", this.table).style.width = cssWidth(width);
  }

  show(items) {
    this.items = items;
    this.draw();
  }

  /** Mark an item's row, and scroll the table to it if it is out of view. */
  choose(item) {
    const { box } = this;
    const [index, height] = [this.items.indexOf(item), this.#rowHeight];
    this.chosen = item;
    const top = index * height - box.scrollTop;
    // The heading covers one row.
    const below = top + 2 * height - box.clientHeight;
    if (index >= 0 && (top < 0 || below > 0)) {
      const isNear = top >= -height && below <= height;
      box.scrollTop += !isNear ? top - box.clientHeight / 2 : top < 0 ? top : below;
    }
    this.draw();
  }

  draw() {
    const { box, items } = this;
    const height = this.#rowHeight;
    const inView = Math.ceil(box.clientHeight / height) + 2 * SPARE_ROWS;
    const wanted = Math.floor(box.scrollTop / height) - SPARE_ROWS;
    const first = Math.max(0, Math.min(wanted, items.length - inView));
    const rows = items.slice(first, first + inView).map((item, i) => {
      const { cells, style } = this.rowOf(item);
      const attributes = {
        id: item === this.chosen && `${box.id}-chosen`,
        class: style,
        role: "row",
        "aria-rowindex": first + i + 2,
        "aria-selected": String(item === this.chosen),
      };
      const cell = (content) =>
        el("td", { role: "gridcell", title: typeof content === "string" && content }, content);
      return el("tr", attributes, cells.map(cell));
    });
    const space = (count) =>
      el("tr", { "aria-hidden": "true", style: `height: ${count * height}px` });
    this.body.replaceChildren(space(first), ...rows, space(items.length - first - rows.length));
    box.ariaRowCount = items.length + 1;
    const active = rows.find(({ id }) => id);
    if (active) box.setAttribute("aria-activedescendant", active.id);
    else box.removeAttribute("aria-activedescendant");
  }

  #press(event) {
    const { items } = this;
    const page = Math.floor(this.box.clientHeight / this.#rowHeight) - 2;
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page };
    const step = { ...steps, Home: -Infinity, End: Infinity }[event.key];
    if (!step || event.altKey || !items.length) return;
    event.preventDefault();
    const index = items.indexOf(this.chosen) + step;
    this.onChoose(items[Math.max(0, Math.min(items.length - 1, index))]);
  }
}
