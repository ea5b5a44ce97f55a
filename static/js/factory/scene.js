// The factory at one moment: the conveyor, and under it a row for each station.

import { $, $$, el, svg } from "../dom.js";
import { counted, number, ordinal } from "../format.js";
import { markText } from "../marks.js";
import { carColour, carDrawing, inlineSign, optionSign, workerDrawing } from "./drawings.js";

// In the drawings' own units, which are about a pixel each at the usual size of type.
export const COLUMN = 64;
const ROW = 46;
const SIGNS_PER_ROW = 4;

export class Scene {
  /** `shown` are indices of the moment's rows, and `columns` is how many cars fit side by side. */
  constructor(moment, shown, columns) {
    Object.assign(this, { moment, shown, columns, instance: moment.instance });
    this.stations = shown.filter((row) => row < this.instance.options.length);
    const upcoming = Math.floor(columns / 4);
    this.first = moment.at + upcoming + 1 - columns;
    // One more car waits out of sight, to roll in.
    this.positions = moment.positions(this.first, this.first + columns);
  }

  #x = (position) => (position - this.first) * COLUMN;

  get rows() {
    const paintShop = this.instance.hasPaint ? [this.#paintShop()] : [];
    const row = (o) => (this.stations.includes(o) ? this.#station(o) : this.#rule(o));
    return [this.#conveyor(), ...this.shown.map(row), ...paintShop];
  }

  #row(attributes, name, state, height, fixed, moving) {
    return el(
      "div",
      attributes,
      el("div", { class: "factory-name" }, name),
      svg(
        "svg",
        { viewBox: `0 0 ${this.columns * COLUMN} ${height}`, "aria-hidden": "true" },
        fixed,
        svg("g", { class: "moving" }, moving.flat()),
      ),
      el("div", { class: "factory-state" }, state),
    );
  }

  #conveyor() {
    const { moment, instance } = this;
    const belt = instance.options.length > SIGNS_PER_ROW ? 76 : 62;
    const [door, width] = [this.#x(moment.at), this.columns * COLUMN];
    const fixed = [
      svg("path", { class: "light", d: `M${door + 22} 5h20l22 ${belt - 5}h-${COLUMN}z` }),
      svg("path", { class: "steel", d: `M0 0h${width}v2H${door + 43}v4h-22v-4H0z` }),
      svg("rect", { class: "steel", y: belt, width, height: 9, rx: 4.5 }),
    ];
    const rollers = svg("path", { class: "rollers", d: `M8 ${belt + 4.5}h${width + COLUMN}` });
    const total = moment.rows.reduce((sum, _, o) => sum + moment.violations(o), 0);
    return this.#row(
      { class: "factory-row conveyor" },
      [
        el("strong", {}, `The ${ordinal(moment.at + 1)} car`),
        ` of ${number(instance.cars)} comes in`,
      ],
      moment.rows.length > 0 && [
        el("strong", { class: "factory-total" }, counted(total, "violation")),
        " so far",
      ],
      belt + 25,
      fixed,
      [rollers, this.positions.map((position) => this.#car(position, belt))],
    );
  }

  #car(position, belt) {
    const { moment, instance } = this;
    const [c, middle] = [moment.classAt(position), this.#x(position) + COLUMN / 2];
    const needed = this.stations.filter((o) => moment.needs(o, position));
    const radius = instance.options.length < SIGNS_PER_ROW ? 9 : 7;
    const signs = needed.map((o, i) => {
      const row = Math.floor(i / SIGNS_PER_ROW);
      const across = Math.min(SIGNS_PER_ROW, needed.length - row * SIGNS_PER_ROW);
      const x = middle + ((i % SIGNS_PER_ROW) - (across - 1) / 2) * (2 * radius + 1);
      return optionSign(instance, o, x, belt - 32 - radius - row * 15, radius);
    });
    return svg(
      "g",
      { class: position < 0 ? "earlier" : null, "data-car": position + 1, "data-class": c },
      carDrawing(instance, c, middle, belt + 1),
      signs,
      svg(
        "text",
        { class: "position", x: middle, y: belt + 21 },
        position < 0 ? "day before" : ordinal(position + 1),
      ),
    );
  }

  #station(o) {
    const { moment, instance } = this;
    const { name, capacity, window } = instance.options[o];
    const station = moment.station(o);
    const behind = station.waiting.length;
    const signs = this.positions.map((position) => {
      const x = this.#x(position) + COLUMN / 2;
      if (!moment.needs(o, position))
        return svg("circle", { class: "none", cx: x, cy: 28, r: 1.5 });
      return optionSign(instance, o, x, 28, 10, station.waiting.includes(position) && "waiting");
    });
    return this.#row(
      { class: `factory-row station${behind ? " behind" : ""}`, "data-option": o },
      [
        inlineSign(instance, o),
        el("strong", { title: name }, name),
        el("span", {}, `at most ${number(capacity)} in ${number(window)} cars`),
      ],
      [
        el("span", { class: "crew" }, behind ? `${counted(behind, "car")} behind` : "keeping up"),
        el("span", { class: "count" }, counted(moment.violations(o), "violation")),
      ],
      ROW,
      [],
      [
        this.#shading(o),
        this.#window(station, capacity),
        signs,
        this.#crew(station),
        this.#marks(o),
      ],
    );
  }

  /** A rule has no crew. Its row shows the cars that it is about, and where it is broken. */
  #rule(r) {
    const { moment } = this;
    const { name, sentence } = moment.rows[r];
    const square = (position) =>
      svg("rect", {
        class: "matches",
        x: this.#x(position) + 25,
        y: 21,
        width: 14,
        height: 14,
        rx: 3,
      });
    return this.#row(
      { class: "factory-row rule", title: sentence },
      [el("strong", {}, name), name !== sentence && el("span", {}, sentence)],
      el("span", { class: "count" }, counted(moment.violations(r), "violation")),
      ROW,
      [],
      [
        this.#shading(r),
        this.positions.filter((at) => moment.needs(r, at)).map(square),
        this.#marks(r),
      ],
    );
  }

  #box(from, to, attributes) {
    const left = this.#x(Math.max(from, this.first - 2));
    const width = this.#x(to + 1) - left - 2;
    return svg("rect", { x: left + 1, y: 9, width, height: ROW - 11, rx: 7, ...attributes });
  }

  #shading(o) {
    return this.#marksInSight(o).map(({ from, position }) =>
      this.#box(from, position, { class: "overloaded" }),
    );
  }

  #marksInSight = (o) => this.moment.marks(o).filter(({ position }) => position >= this.first);

  #window({ first, load }, capacity) {
    const text = `${number(load)} inside`;
    const [right, width] = [this.#x(this.moment.at + 1) - 8, 6 * text.length + 6];
    return svg(
      "g",
      { class: `window${load > capacity ? " over" : ""}`, "data-first": first + 1 },
      this.#box(first, this.moment.at, { class: "frame" }),
      svg("rect", { class: "tag", x: right - width, y: 1, width, height: 14, rx: 7 }),
      svg("text", { x: right - width / 2, y: 12 }, text),
    );
  }

  #crew({ served, waiting, resting }) {
    const worker = (state) => (position) => {
      const drawing = workerDrawing(this.#x(position) + 13, ROW - 5, state);
      if (state !== "missing") drawing.dataset.beside = position;
      return drawing;
    };
    const inSight = (position) => position >= this.first;
    return [
      ...served.filter(inSight).map(worker(waiting.length ? "behind" : "working")),
      ...waiting.filter(inSight).map(worker("missing")),
      ...resting.filter(inSight).map(worker("resting")),
    ];
  }

  #marks(o) {
    return this.#marksInSight(o).map(({ position, count }) => {
      const text = markText(count);
      const [right, width] = [this.#x(position + 1) - 4, 8 + 7 * text.length];
      return svg(
        "g",
        { class: "mark", "data-position": position + 1 },
        svg("rect", { x: right - width, y: 26, width, height: 15, rx: 4 }),
        svg("text", { x: right - width / 2, y: 38 }, text),
      );
    });
  }

  #paintShop() {
    const { moment, instance } = this;
    const limit = instance.day?.batch_limit;
    const over = limit != null && moment.batch > limit;
    const starts = this.positions.filter(
      (position, i) => !i || moment.paintAt(position) !== moment.paintAt(position - 1),
    );
    const stripes = starts.map((start, i) => {
      const end = starts[i + 1] ?? this.positions.at(-1) + 1;
      const [x, width] = [this.#x(start) + 3, (end - start) * COLUMN - 6];
      const fill = carColour(instance, moment.classAt(start));
      return svg("rect", { class: "batch", x, y: 11, width, height: 12, rx: 6, fill });
    });
    const paint = moment.paintAt(moment.at) || "no paint";
    return this.#row(
      { class: `factory-row paint-shop${over ? " behind" : ""}` },
      [el("strong", {}, "Paint"), limit && el("span", {}, `at most ${number(limit)} in a row`)],
      el("span", { class: "crew", title: paint }, `${number(moment.batch)} in a row: ${paint}`),
      34,
      [],
      stripes,
    );
  }
}

/** Where each station's crew stands in a drawn scene. */
export const crewPositions = (element) =>
  $$(".station", element).map((row) =>
    $$("[data-beside]", row).map(({ dataset }) => Number(dataset.beside)),
  );

const fromLeft = (columns) => ({ transform: [`translateX(${-columns * COLUMN}px)`, "none"] });

/** The first half of a step: everything on the conveyor rolls on by one car. */
export const roll = (element, duration) =>
  $$(".moving", element).map((part) =>
    part.animate(fromLeft(1), { duration, direction: "reverse", easing: "ease-in-out" }),
  );

/** The second half: each window slides over the new car, and whoever is free runs to theirs. */
export function slide(element, crewsBefore, duration) {
  const timing = { duration, easing: "ease-out" };
  const crews = crewPositions(element);
  $$(".station", element).forEach((row, i) => {
    $(".window", row).animate(fromLeft(1), timing);
    const left = crewsBefore[i].filter((position) => !crews[i].includes(position));
    for (const position of crews[i].filter((each) => !crewsBefore[i].includes(each))) {
      const distance = position - (left.shift() ?? position);
      $(`[data-beside="${position}"] > g`, row).animate(fromLeft(distance), timing);
    }
  });
}
