// An instance as the pages use it. A *car* here is an index into its listed cars.

import { CLASS_COLOURS, paintColours } from "./charts/colours.js";
import { evaluate, reachesBack } from "./evaluation.js";

export class Instance {
  #listing;
  #cars = {};

  /** `kept` is the start of a sequence that a re-plan holds in place. */
  constructor(data, objective = "windows", kept = []) {
    Object.assign(this, { identifiers: [], given_order: [], ...data, kept });
    this.objective = this.day ? "excess" : objective;
    this.cars = this.classes.reduce((sum, { demand }) => sum + demand, 0);
    /** The classes that have cars, hardest first by η. */
    this.ranked = [...this.classes.keys()]
      .filter((c) => this.classes[c].demand)
      .sort((a, b) => this.classes[b].heuristic - this.classes[a].heuristic);
    this.rank = this.classes.map(() => CLASS_COLOURS.length - 1);
    this.ranked.forEach((c, rank) => (this.rank[c] = rank));
    /** Each paint's name, with the colour that it is drawn in. */
    this.paints = paintColours(data.paints ?? []);
    this.hasPaint = this.classes.some(({ colour }) => colour);
    this.needs = this.options.map((_, o) => Uint8Array.from(this.classes, (c) => c.needs[o]));
    /** By class, `matches` says whether it meets a rule's Cars, and `follows` its Before. */
    this.rules = (data.rules ?? []).map((rule) => ({
      ...rule,
      matches: this.#flags(rule.classes),
      follows: this.#flags(rule.before_classes),
    }));
    /** A day's criteria by rank, without those that have nothing to count. */
    this.criteria = this.day ? this.#criteriaInUse() : [];
    // Of the day before, only the cars that share a window with today's matter.
    const windows = [...this.options, ...this.rules.filter(reachesBack)];
    const reach = Math.max(2, ...windows.map((each) => each.window ?? each.in_any)) - 1;
    this.earlier = this.day?.earlier.slice(-reach) ?? [];
    /** Each car's class. */
    this.classOf = this.given_order.length
      ? this.given_order
      : this.classes.flatMap(({ demand }, c) => Array(demand).fill(c));
    this.listAs(kept);
  }

  #criteriaInUse() {
    const present = new Set([
      ...this.options.map(({ high_priority: isHigh }) => (isHigh ? "high" : "low")),
      ...this.rules.map(({ priority }) => priority),
      this.hasPaint && "colour",
    ]);
    const used = this.day.ranking.filter((criterion) => present.has(criterion));
    return used.length ? used : this.day.ranking.slice(0, 1);
  }

  #flags(classes) {
    const flags = new Uint8Array(this.classes.length);
    for (const c of classes) flags[c] = 1;
    return flags;
  }

  label = (c) => String(this.classes[c].label);
  colourIndex = (c) => this.rank[c] % CLASS_COLOURS.length;
  colour = (c) => CLASS_COLOURS[this.colourIndex(c)];
  paintColour = (c) => this.paints.get(this.classes[c].colour);
  optionLabel = (o) => `${this.options[o].name} ${this.ratio(o)}`;
  ratio = (o) => `(${this.options[o].capacity}/${this.options[o].window})`;
  optionNames = (c) => this.options.filter((_, o) => this.needs[o][c]).map(({ name }) => name);
  evaluate = (order, waived) => evaluate(this, order, waived);

  /** The class at a position; those of the day before are negative. */
  classAt = (order, position) => (position < 0 ? this.earlier.at(position) : order[position]);

  /** An order says only which class stands where. Let cars that are alike stand as in `sequence`. */
  listAs(sequence) {
    const index = new Map(this.identifiers.map((name, car) => [String(name), car]));
    const first = sequence.map((name) => index.get(String(name))).filter((car) => car >= 0);
    this.#listing = [...new Set([...first, ...this.classOf.keys()])];
    this.#cars = {};
  }

  /** The car at each position of an order. */
  carsOf(order) {
    if (order !== this.#cars.order) {
      const waiting = this.classes.map(() => []);
      for (const car of this.#listing.toReversed()) waiting[this.classOf[car]].push(car);
      this.#cars = { order, cars: Array.from(order, (c) => waiting[c].pop()) };
    }
    return this.#cars.cars;
  }

  /** A car as the API takes it: its identifier where there are any, else its class number. */
  nameOf = (car) => this.identifiers[car] ?? this.classes[this.classOf[car]].label;
  sequenceOf = (order) => this.carsOf(order).map(this.nameOf);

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
}
