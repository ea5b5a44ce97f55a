// An instance as the pages use it, with the evaluation of an order of its cars.
// `evaluate` mirrors solver/evaluation.py, and a browser test holds the two together.

import { CLASS_COLOURS } from "./charts/colours.js";

export class Instance {
  /** `kept` is the start of a sequence that a re-plan holds in place. */
  constructor(data, objective = "windows", kept = []) {
    Object.assign(this, data, { kept });
    this.objective = this.day ? "excess" : objective;
    this.cars = this.classes.reduce((sum, { demand }) => sum + demand, 0);
    /** The classes that have cars, hardest first by η. */
    this.ranked = [...this.classes.keys()]
      .filter((c) => this.classes[c].demand)
      .sort((a, b) => this.classes[b].heuristic - this.classes[a].heuristic);
    this.rank = this.classes.map(() => CLASS_COLOURS.length - 1);
    this.ranked.forEach((c, rank) => (this.rank[c] = rank));
    this.paints = [...new Set(this.classes.map(({ colour }) => colour))];
    this.hasPaint = this.paints.some(Boolean);
    this.needs = this.options.map((_, o) => Uint8Array.from(this.classes, (c) => c.needs[o]));
    // Of the day before, only the cars that share a window with today's matter.
    const reach = Math.max(2, ...this.options.map(({ window }) => window)) - 1;
    this.earlier = this.day?.earlier.slice(-reach) ?? [];
  }

  label = (c) => String(this.classes[c].label);
  colourIndex = (c) => this.rank[c] % CLASS_COLOURS.length;
  colour = (c) => CLASS_COLOURS[this.colourIndex(c)];
  optionLabel = (o) => `${this.options[o].name} ${this.ratio(o)}`;
  ratio = (o) => `(${this.options[o].capacity}/${this.options[o].window})`;
  optionNames = (c) => this.options.filter((_, o) => this.needs[o][c]).map(({ name }) => name);

  /** The class at a position; those of the day before are negative. */
  classAt = (order, position) => (position < 0 ? this.earlier.at(position) : order[position]);

  /** The identifier of the car at a position. Free cars that are alike keep their listed order. */
  identifierAt(order, position) {
    if (!this.identifiers?.length || position < 0) return null;
    if (position < this.kept.length) return this.kept[position];
    const [c, kept] = [order[position], new Set(this.kept)];
    const alike = this.identifiers.filter(
      (name, i) => this.given_order[i] === c && !kept.has(name),
    );
    return alike[order.slice(this.kept.length, position).filter((each) => each === c).length];
  }

  /** An order as the API takes it: identifiers where there are any, else class numbers. */
  sequenceOf(order) {
    return order.map((c, at) => this.identifierAt(order, at) ?? this.classes[c].label);
  }

  /** Call `visit(start, load)` for each counted window of an option that starts in [from, to]. */
  eachWindow(order, o, visit, from = -Infinity, to = Infinity) {
    const { window } = this.options[o];
    const needs = this.needs[o];
    const need = (position) => needs[this.classAt(order, position) ?? -1] ?? 0;
    const first = Math.max(from, this.day ? 1 - window : 0);
    const last = Math.min(to, order.length - (this.day ? 1 : window));
    let load = 0;
    for (let at = first; at < first + window - 1; at++) load += need(at);
    for (let start = first; start <= last; start++) {
      load += need(start + window - 1);
      visit(start, load);
      load -= need(start);
    }
  }

  /** The most loaded of the counted windows that hold a position, or null if none does. */
  fullestWindow(order, o, position) {
    let fullest = null;
    const keep = (start, load) => {
      if (!fullest || load > fullest.load) fullest = { start, load };
    };
    this.eachWindow(order, o, keep, position - this.options[o].window + 1, position);
    return fullest;
  }

  /** An order's cost and its parts. An option's `overloads` are its overloaded windows, merged. */
  evaluate(order) {
    const score = { high: 0, low: 0, colour: 0, overrun: 0 };
    const byOption = this.options.map(({ capacity, window, high_priority }, o) => {
      const option = { violations: 0, overloads: [] };
      this.eachWindow(order, o, (start, load) => {
        if (load <= capacity) return;
        option.violations += this.objective === "excess" ? load - capacity : 1;
        const end = Math.min(start + window, order.length) - 1;
        const previous = option.overloads.at(-1);
        if (previous && start <= previous[1]) previous[1] = end;
        else option.overloads.push([Math.max(start, -this.earlier.length), end]);
      });
      score[high_priority ? "high" : "low"] += option.violations;
      return option;
    });
    if (!this.day) return { ...score, byOption, cost: score.high + score.low, longBatches: [] };
    const { changes, overrun, longBatches } = this.#paintBatches(order);
    Object.assign(score, { colour: changes, overrun });
    const cost = this.day.ranking.reduce(
      (sum, criterion, i) => sum + score[criterion] * 1000 ** (2 - i),
      0,
    );
    return { ...score, byOption, cost, longBatches };
  }

  #paintBatches(order) {
    const paint = (position) => this.classes[this.classAt(order, position)].colour;
    const limit = this.day.batch_limit ?? Infinity;
    const found = { changes: 0, overrun: 0, longBatches: [] };
    if (order.length && this.earlier.length && paint(-1) !== paint(0)) found.changes++;
    for (let start = 0, end = 1; end <= order.length; end++) {
      if (end < order.length && paint(end) === paint(start)) continue;
      if (end < order.length) found.changes++;
      if (end - start > limit) {
        found.overrun += end - start - limit;
        found.longBatches.push([start, end - 1]);
      }
      start = end;
    }
    return found;
  }
}
