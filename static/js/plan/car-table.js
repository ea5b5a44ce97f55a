// The sequence that the assembly line shows, as a table of the user's own rows.

import { $, el, setText } from "../dom.js";
import { counted, number } from "../format.js";
import { markText } from "../marks.js";
import { VirtualTable } from "./virtual-table.js";

const [WIDEST, MEASURED_ROWS] = [32, 500];
const ruler = el("canvas").getContext("2d");
const { fontFamily } = getComputedStyle(document.body);

/** A little more than a text's width, in CSS's unit `ch`: the width of a 0. */
function widthOf(text, weight = "normal") {
  ruler.font = `${weight} 16px ${fontFamily}`;
  return Math.ceil(ruler.measureText(text).width / ruler.measureText("0").width + 0.5);
}

export class CarTable {
  /** Called when another car is chosen. */
  onChoose = () => {};
  /** The edited plan while the line shows it, and else null. */
  draft = null;
  /** By name, what a re-plan did with a car. */
  changes = new Map();
  #marks = {};

  /** `chart` is an AssemblyLineChart. */
  constructor(cars, chart) {
    Object.assign(this, { cars, chart, positions: new Int32Array(cars.listed) });
    const sample = Array.from({ length: Math.min(cars.listed, MEASURED_ROWS) }, (_, i) =>
      cars.cells(Math.floor((i * cars.listed) / Math.min(cars.listed, MEASURED_ROWS))),
    );
    const column = (heading, c) => {
      const values = [...new Set(sample.map((cells) => cells[c]))];
      const widest = Math.max(widthOf(heading, "bold"), ...values.map((value) => widthOf(value)));
      return { heading, width: Math.min(widest, WIDEST) };
    };
    const columns = [
      { heading: "Position", width: 9 },
      ...cars.columns.map(column),
      { heading: "Notes", width: 6 },
    ];
    this.table = new VirtualTable($("#cars"), columns, (car) => this.#rowOf(car));
    this.table.onChoose = (car) => this.choose(car);
    chart.onPick = (position) => position >= 0 && this.reveal(chart.cars[position]);
    $("#car-search").addEventListener("input", () => this.#search());
    $("#car-search").addEventListener("keydown", (event) => {
      if (!["Enter", "ArrowDown"].includes(event.key) || !this.table.items.length) return;
      event.preventDefault();
      if (!this.table.items.includes(this.chosen)) this.choose(this.table.items[0]);
      if (this.table.items.length === 1 || this.#named() === this.chosen) this.#showAmongOthers();
      $("#cars").focus();
    });
    $("#car-filter").addEventListener("change", () => this.#search());
    $("#sequence").addEventListener("toggle", () => this.show());
  }

  get chosen() {
    return this.table.chosen;
  }

  /** From 1, or 0 for a car that is not on the line. */
  positionOf = (car) => this.positions[car] ?? 0;

  /** Follow the assembly line. */
  show() {
    if (!$("#sequence").open || !this.chart.order) return;
    this.positions.fill(0);
    this.chart.cars.forEach((car, at) => (this.positions[car] = at + 1));
    const all = this.draft?.rows ?? this.chart.cars;
    const words = $("#car-search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const passes = this.#filters[$("#car-filter").value];
    const shown = all.filter(
      (car) => passes(car) && (!words.length || this.cars.matches(car, words)),
    );
    if (this.chosen !== null && !all.includes(this.chosen)) this.table.chosen = null;
    this.table.show(shown);
    const blocked = this.draft?.blocked.size ?? 0;
    const whole =
      counted(all.length - blocked, "car") + (blocked ? `, ${number(blocked)} blocked` : "");
    const part = `${number(shown.length)} of ${counted(all.length, "car")}`;
    setText($("#car-count"), shown.length < all.length ? part : whole);
    this.#frame();
  }

  choose(car) {
    this.table.choose(car);
    this.#frame();
    this.onChoose();
  }

  /** Choose a car, and clear a search that hides it. */
  reveal(car) {
    if (car === undefined) return;
    if (this.table.items.includes(car)) this.choose(car);
    else this.#showAmongOthers(car);
  }

  #showAmongOthers(car = this.chosen) {
    [$("#car-search").value, $("#car-filter").value, $("#sequence").open] = ["", "all", true];
    this.show();
    this.choose(car);
  }

  #frame() {
    const position = this.positionOf(this.chosen);
    this.chart.choose(position ? position - 1 : null);
  }

  /** The car whose identifier is the search's whole text. */
  #named() {
    const text = $("#car-search").value.trim().toLowerCase();
    return this.table.items.find((car) => text && this.cars.name(car).toLowerCase() === text);
  }

  #search() {
    this.show();
    const { items } = this.table;
    const found = this.#named() ?? (items.length === 1 ? items[0] : this.chosen);
    if (!items.includes(found)) $("#cars").scrollTop = 0;
    else this.choose(found);
  }

  #filters = {
    all: () => true,
    violations: (car) => this.#marksAt(this.positionOf(car)).length > 0,
    changed: (car) => this.#change(car) !== undefined,
    placed: (car) => this.#placements(car).length > 0,
    blocked: (car) => this.draft?.blocked.has(car),
  };

  /** The marks that the assembly line has at a position, each with its row's name. */
  #marksAt(position) {
    const { evaluation, rows } = this.chart;
    if (this.#marks.evaluation !== evaluation) {
      this.#marks = { evaluation, at: [] };
      for (const row of rows) {
        for (const { position: at, count } of row.tally?.(evaluation).marks ?? [])
          (this.#marks.at[at + 1] ??= []).push([count, row.isPaint ? "paint batch" : row.label]);
      }
    }
    return this.#marks.at[position] ?? [];
  }

  #change(car) {
    const { draft } = this;
    if (!draft || draft.blocked.has(car)) return undefined;
    if (!draft.isOnLine(car)) return "to be fitted in";
    const isMoved = draft.edits.some((edit) => edit.type === "move" && edit.car === car);
    return isMoved ? "moved by hand" : this.changes.get(this.cars.name(car));
  }

  #placements(car) {
    const at = (kind, words) => {
      const position = this.draft?.placed[kind].get(this.cars.name(car));
      return position ? [`${words} ${number(position)}`] : [];
    };
    return this.draft?.blocked.has(car) ? [] : [...at("pin", "pinned at"), ...at("due", "due by")];
  }

  #rowOf(car) {
    const { instance } = this.cars;
    const position = this.positionOf(car);
    const isBlocked = this.draft?.blocked.has(car);
    const badge = (style) => (text) => el("span", { class: `badge ${style}`, title: text }, text);
    const notes = [
      ...[isBlocked && "blocked"].filter(Boolean).map(badge("paused")),
      ...[...this.#placements(car), this.#change(car)].filter(Boolean).map(badge("running")),
      ...this.#marksAt(position).map(([count, name]) =>
        badge("failed")(`${markText(count)} ${name}`),
      ),
    ];
    // The notes cover the user's own columns, so they take no more room than they have needed.
    const width = notes.reduce((sum, { title }) => sum + widthOf(title, "bold") + 1, 0);
    this.table.widenLast(Math.min(width, WIDEST));
    const paint =
      car < this.cars.listed && instance.hasPaint && instance.paintColour(instance.classOf[car]);
    const swatch = paint && el("span", { class: "swatch paint", style: `--swatch: ${paint}` });
    const place = [swatch, position ? number(position) : "–"];
    return { cells: [place, ...this.cars.cells(car), notes], style: isBlocked && "blocked" };
  }
}
