// The assembly-line heatmap: options by positions. Only the cars in view are drawn, at most one
// column to a pixel, so a line of 50,000 cars costs little more than one of 1,000.

import { el } from "../dom.js";
import { lineRows, palette, rowCells, violationMarks } from "./assembly-line-cells.js";
import { describeCell } from "./assembly-line-tooltip.js";
import { axis, fontSize, escapeLabel, plot, themeColour } from "./plot.js";

const FEWEST_CARS = 10;
const MOST_COLUMNS = 1500;
const LONGEST_LABEL = 26;

const shortened = (label) =>
  label.length > LONGEST_LABEL ? `${label.slice(0, 15)}…${label.slice(-10)}` : label;

export class AssemblyLineChart {
  #range = null;
  #listening = false;
  #tooltip = el("div", { class: "tooltip", role: "status", hidden: true });
  #pointed = null;
  #visited = -Infinity;

  constructor(element, instance) {
    Object.assign(this, {
      element,
      instance,
      keep: instance.kept.length,
      rows: lineRows(instance),
    });
    this.whole = [0.5 - instance.earlier.length, instance.cars + 0.5];
    // Among many options the paint strip gets the height of two rows.
    this.top = instance.hasPaint && this.rows.length > 12 ? -1.5 : -0.5;
    this.height = this.rows.length - 0.5 - this.top;
    element.style.setProperty("--rows", this.height);
    element.after(this.#tooltip);
  }

  show(order, isGiven = false) {
    this.isGiven = isGiven;
    if (order !== this.order) this.evaluation = this.instance.evaluate(order);
    this.order = order;
    this.#draw();
  }

  /** Show `factor` times as many cars, around `centre`. */
  zoom(factor, centre) {
    if (centre === undefined) this.#pointed = null;
    const [from, to] = this.#range ?? this.whole;
    const [start, end] = this.whole;
    const width = Math.min(end - start, Math.max(FEWEST_CARS, (to - from) * factor));
    const left = Math.max(start, Math.min(end - width, (centre ?? (from + to) / 2) - width / 2));
    this.#range = width < end - start ? [left, left + width] : null;
    this.#draw();
  }

  /** Move along the line by a fraction of the cars in view. */
  pan(fraction) {
    const [from, to] = this.#range ?? this.whole;
    this.zoom(1, (from + to) / 2 + fraction * (to - from));
  }

  /** Zoom to the next overloaded stretch and describe it, going round at the end. */
  showNextViolation() {
    const stretches = this.rows
      .flatMap((row, y) =>
        (this.evaluation.byOption[row.option]?.overloads ?? []).map((overload) => ({
          overload,
          y,
          key: overload[0] * 100 + y,
        })),
      )
      .sort((a, b) => a.key - b.key);
    const next = stretches.find(({ key }) => key > this.#visited) ?? stretches[0];
    if (!next) return;
    this.#visited = next.key;
    const [from, to] = this.#range ?? this.whole;
    const [first, last] = next.overload;
    this.#pointed = { x: Math.round((first + last) / 2) + 1, y: next.y, pinned: true };
    this.zoom(Math.max(40, 2 * (last - first)) / (to - from), this.#pointed.x);
  }

  #draw() {
    if (!this.order || !this.element.clientWidth) return;
    const { instance, order, evaluation, rows, element } = this;
    const range = this.#range ?? this.whole;
    const pixelsPerCar = element.clientWidth / (range[1] - range[0]);
    const view = {
      first: Math.max(-instance.earlier.length, Math.floor(range[0]) - 1),
      last: Math.min(order.length - 1, Math.ceil(range[1])),
      size: Math.ceil((range[1] - range[0]) / Math.min(MOST_COLUMNS, 1.25 * element.clientWidth)),
    };
    const colours = palette();
    const rowHeight = (element.clientHeight - 45) / this.height;
    const cells = {
      type: "heatmap",
      z: rows.map((row) => rowCells(instance, order, evaluation, row, view)),
      x0: view.first + 0.5 + view.size / 2,
      dx: view.size,
      y: [this.top, ...rows.map((_, y) => y + 0.5)],
      zmin: 0,
      zmax: colours.length - 1,
      colorscale: colours.map((colour, i) => [i / (colours.length - 1), colour]),
      showscale: false,
      xgap: pixelsPerCar > 7 ? 1 : 0,
      ygap: rowHeight > 16 ? 3 : 1,
      hoverinfo: "none",
    };
    const { boxes, crosses } = violationMarks(rows, evaluation, view, 3 / pixelsPerCar - 1);
    const mark = { type: "scatter", hoverinfo: "skip" };
    const stroke = { color: themeColour("text"), width: rowHeight > 16 ? 1.3 : 0.8 };
    const cross = {
      symbol: "x-thin",
      size: Math.min(8, rowHeight / 2),
      line: { ...stroke, width: 1.6 },
    };
    const traces = [
      cells,
      { ...mark, ...boxes, mode: "lines", line: { ...stroke, simplify: false } },
      { ...mark, ...crosses, mode: "markers", marker: cross },
    ];
    const layout = {
      ...this.#fixedCars(),
      xaxis: axis("position on the line", {
        range: [...range],
        uirevision: String(range),
        showgrid: false,
        tickformat: ",d",
      }),
      yaxis: this.#rowAxis(rowHeight),
    };
    plot(element, traces, layout, { displayModeBar: false });
    this.#listen();
    this.#describePointed();
  }

  #rowAxis(rowHeight) {
    const { rows, instance } = this;
    const ranked = instance.options.some((option) => !option.high_priority);
    const label = (row) => {
      const text = escapeLabel(shortened(row.label));
      return ranked && instance.options[row.option]?.high_priority ? `<b>${text}</b>` : text;
    };
    return axis("", {
      range: [rows.length - 0.5, this.top],
      fixedrange: true,
      showgrid: false,
      ticks: "",
      ticklabelstandoff: 4,
      tickvals: [...rows.keys()],
      ticktext: rows.map(label),
      tickfont: { size: Math.min(fontSize(), 0.92 * rowHeight) },
    });
  }

  /** A dashed line where the day before ends, and one where the kept cars end. */
  #fixedCars() {
    const [from, to] = this.#range ?? this.whole;
    const borders = [
      this.instance.earlier.length && { x: 0.5, text: "◂ day before" },
      this.keep && { x: this.keep + 0.5, text: `◂ ${this.keep} cars kept` },
    ].filter((border) => border && border.x >= from && border.x <= to);
    const line = { color: themeColour("text"), width: 1.5, dash: "dot" };
    const label = {
      y: 1,
      yref: "paper",
      xanchor: "left",
      yanchor: "bottom",
      showarrow: false,
      borderpad: 0,
    };
    return {
      shapes: borders.map(({ x }) => ({
        type: "line",
        x0: x,
        x1: x,
        y0: 0,
        y1: 1,
        yref: "paper",
        line,
      })),
      annotations: borders.map((border) => ({ ...border, ...label })),
      margin: { l: 40, r: 10, t: borders.length ? 1.4 * fontSize() : 2, b: 34 },
    };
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
    const forget = () => {
      this.#pointed = null;
      this.#describePointed();
    };
    this.element.on("plotly_unhover", () => this.#pointed?.pinned || forget());
    this.element.addEventListener("pointermove", () => this.#pointed?.pinned && forget());
    this.element.addEventListener("mouseleave", forget);
  }

  #describePointed() {
    const [from, to] = this.#range ?? this.whole;
    const { x, y } = this.#pointed ?? {};
    const tooltip = this.#tooltip;
    tooltip.hidden = !(x >= from && x <= to);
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
