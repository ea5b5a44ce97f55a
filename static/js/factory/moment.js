// What the stations face at the moment when the car at position `at` has come in.

const range = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i);

export class Moment {
  /** `rows` are as in rows.js, the options first, so that an option's index is its row's. */
  constructor(instance, rows, order, evaluation, at) {
    Object.assign(this, { instance, rows, order, evaluation, at });
  }

  /** The positions between these two that hold a car. Those of the day before are negative. */
  positions(from, to) {
    return range(
      Math.max(from, -this.instance.earlier.length),
      Math.min(to, this.order.length - 1),
    );
  }

  classAt = (position) => this.instance.classAt(this.order, position);
  needs = (o, position) => this.rows[o].needs[this.classAt(position)] === 1;

  /** The marks of the windows that have ended by now. */
  marks = (o) =>
    this.rows[o].tally(this.evaluation).marks.filter(({ position }) => position <= this.at);
  violations = (o) => this.marks(o).reduce((sum, { count }) => sum + count, 0);

  /**
   * A ratio p/q is a crew of p, each of whom stays with one car while q cars come in. So the first
   * p cars of the window are `served`, and just where it is overloaded, others are `waiting`.
   */
  station(o) {
    const { capacity, window } = this.instance.options[o];
    const inside = this.positions(this.at - window + 1, this.at);
    const needing = inside.filter((position) => this.needs(o, position));
    const served = needing.slice(0, capacity);
    const resting = inside.filter((position) => !this.needs(o, position));
    return {
      first: inside[0],
      load: needing.length,
      served,
      waiting: needing.slice(capacity),
      resting: resting.slice(0, capacity - served.length),
    };
  }

  paintAt = (position) => this.instance.classes[this.classAt(position)]?.colour;

  /** How many cars of today have now had the same paint in a row. */
  get batch() {
    let first = this.at;
    while (first > 0 && this.paintAt(first - 1) === this.paintAt(this.at)) first--;
    return this.at - first + 1;
  }
}
