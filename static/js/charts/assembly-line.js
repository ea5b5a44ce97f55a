// The assembly-line heatmap, of options and rules by positions: its zoom and what is pointed at.

import { el } from "../dom.js";
import { throttleRedraws } from "../redraw-throttle.js";
import { lineRows, overloadsOf } from "./assembly-line-cells.js";
import { lineFigure, slideFigure } from "./assembly-line-figure.js";
import { describeCell } from "./assembly-line-tooltip.js";
import { fontSize, plot } from "./plot.js";

const FEWEST_CARS = 10;

export class AssemblyLineChart {
  /** Called with the position that the user clicks. */
  onPick = () => {};
  /** The position that is framed, or null. */
  chosen = null;
  #range = null;
  #listening = false;
  #tooltip = el("div", { class: "tooltip", role: "status", hidden: true });
  #pointed = null;
  #visited = -Infinity;
  #cars;
  #drawSoon = throttleRedraws(() => this.#draw());

  constructor(element, instance) {
    Object.assign(this, { element, instance, rows: lineRows(instance) });
    this.whole = [0.5 - instance.earlier.length, instance.cars + 0.5];
    // Among many options the paint strip gets the height of two rows.
    this.top = instance.hasPaint && this.rows.length > 12 ? -1.5 : -0.5;
    this.height = this.rows.length - 0.5 - this.top;
    element.style.setProperty("--rows", this.height);
    element.after(this.#tooltip);
  }

  /** The stretch of the position axis that is in view. */
  get range() {
    return this.#range ?? this.whole;
  }

  /** The car at each position. */
  get cars() {
    return this.#cars ?? this.instance.carsOf(this.order);
  }

  /** `cars` are given where the order's own are settled, and `waived` rules count for nothing. */
  show(order, { cars, waived } = {}) {
    if (order !== this.order) this.evaluation = this.instance.evaluate(order, waived);
    [this.order, this.#cars] = [order, cars];
    this.#draw();
  }

  /** Show `factor` times as many cars, around `centre`. */
  zoom(factor, centre) {
    if (centre === undefined) this.#pointed = null;
    const [from, to] = this.range;
    const [start, end] = this.whole;
    const width = Math.min(end - start, Math.max(FEWEST_CARS, (to - from) * factor));
    const left = Math.max(start, Math.min(end - width, (centre ?? (from + to) / 2) - width / 2));
    this.#range = width < end - start ? [left, left + width] : null;
    this.#draw();
  }

  /** Move along the line by a fraction of the cars in view. */
  pan(fraction) {
    const [from, to] = this.range;
    this.zoom(1, (from + to) / 2 + fraction * (to - from));
  }

  /** Frame the car at a position, or none for null, and move the view to it if it is outside. */
  choose(position) {
    if (position === this.chosen) return;
    this.chosen = position;
    const [from, to] = this.range;
    if (position === null || (position + 1 >= from && position + 1 <= to)) this.#drawSoon();
    else this.zoom(1, position + 1);
  }

  /** The broken stretches from the line's start, in the rows that pass the test. */
  stretches(test = () => true) {
    const { rows, evaluation } = this;
    const inRow = (row, y) =>
      overloadsOf(row, evaluation).map(([from, to]) => ({
        from,
        to,
        y,
        key: from * rows.length + y,
      }));
    return rows.flatMap((row, y) => (test(row) ? inRow(row, y) : [])).sort((a, b) => a.key - b.key);
  }

  /** Zoom to the next broken stretch and describe it, going round at the end. */
  showNextViolation(test) {
    const stretches = this.stretches(test);
    const next = stretches.find(({ key }) => key > this.#visited) ?? stretches[0];
    if (next) this.showStretch(next);
  }

  /** `stretch` is one of `stretches()`. */
  showStretch({ from, to, y, key }) {
    this.#visited = key;
    const middle = Math.max(Math.round((from + to) / 2), 0);
    this.#pointed = { x: middle + 1, y, pinned: true };
    this.chosen = middle;
    this.zoom(Math.max(40, 2 * (to - from)) / (this.range[1] - this.range[0]), middle + 1);
    this.onPick(middle);
    const box = this.element.getBoundingClientRect();
    const rowTop = box.top + (box.height * (y - this.top)) / this.height;
    if (rowTop < 100 || rowTop > innerHeight - 30) scrollBy(0, rowTop - innerHeight / 3);
  }

  /** What is in view, drawn anew for a picture of this size. */
  figure = (width, height) => slideFigure(this, width, height);

  #draw() {
    const { element } = this;
    if (!this.order || !element.clientWidth) return;
    const { data, layout } = lineFigure(
      this,
      element.clientWidth,
      element.clientHeight,
      fontSize(),
    );
    plot(element, data, layout, { displayModeBar: false });
    this.#listen();
    this.#describePointed();
  }

  #listen() {
    if (this.#listening) return;
    this.#listening = true;
    this.element.on("plotly_relayout", (change) => {
      const [from, to] = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (change["xaxis.autorange"]) this.#range = null;
      else if (from != null && to != null) this.#range = [from, to];
      this.zoom(1);
    });
    this.element.on("plotly_hover", ({ points: [{ x, pointNumber }] }) => {
      // Plotly hovers again after each redraw, though the mouse has not moved.
      if (this.#pointed?.pinned) return;
      this.#pointed = { x: Math.round(x), y: pointNumber[0] };
      this.#describePointed();
    });
    this.element.on("plotly_click", ({ points: [{ x }] }) => this.onPick(Math.round(x) - 1));
    const forget = () => {
      this.#pointed = null;
      this.#describePointed();
    };
    this.element.on("plotly_unhover", () => this.#pointed?.pinned || forget());
    this.element.addEventListener("pointermove", () => this.#pointed?.pinned && forget());
    this.element.addEventListener("mouseleave", forget);
  }

  #describePointed() {
    const [from, to] = this.range;
    const { x, y } = this.#pointed ?? {};
    const tooltip = this.#tooltip;
    tooltip.hidden = !(x >= from && x <= Math.min(to, this.order.length));
    if (tooltip.hidden) return;
    tooltip.replaceChildren(...describeCell(this, this.rows[y], x - 1));
    const area = this.element.querySelector(".nsewdrag").getBoundingClientRect();
    const card = tooltip.offsetParent.getBoundingClientRect();
    const left = area.left - card.left + (area.width * (x - from)) / (to - from);
    const top = area.top - card.top + (area.height * (y - 0.5 - this.top)) / this.height;
    const rightmost = card.width - tooltip.offsetWidth;
    tooltip.style.left = `${Math.max(0, Math.min(rightmost, left - tooltip.offsetWidth / 2))}px`;
    tooltip.style.top = `${top - tooltip.offsetHeight - 4}px`;
  }
}
