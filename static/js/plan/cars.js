// The cars of a run's table: the instance's own, then the blocked ones, then those being added.

export class Cars {
  #texts = [];
  #positions = null;

  /** `table` comes from carseqweb/pages/run_data.py. */
  constructor(instance, table) {
    Object.assign(this, { instance, table, listed: instance.cars });
    const own = table.columns.indexOf(table.identifier);
    this.hasOwnKey = own >= 0;
    /** The columns that a new order fills in. Those of a list without identifiers gain one. */
    this.orderColumns = this.hasOwnKey ? table.columns : [table.identifier, ...table.columns];
    this.key = Math.max(own, 0);
    this.showsKey = this.hasOwnKey || instance.identifiers.length > 0;
    this.columns = this.showsKey ? this.orderColumns : table.columns;
    /** Rows under `orderColumns`, for the cars from `listed` on. */
    this.others = [...table.blocked];
  }

  /** Cars that have no identifiers are named by their positions in the result. */
  nameByPosition(cars) {
    this.#positions = new Int32Array(cars.length);
    cars.forEach((car, position) => (this.#positions[car] = position + 1));
  }

  /** Put a new order's row among the others, and give its car. */
  include(row) {
    const known = this.others.findIndex((other) => other.every((cell, c) => cell === row[c]));
    return this.listed + (known < 0 ? this.others.push(row) - 1 : known);
  }

  name(car) {
    if (car >= this.listed) return this.others[car - this.listed][this.key];
    return String(this.instance.identifiers[car] ?? this.#positions?.[car] ?? "");
  }

  /** Its cells under `orderColumns`. */
  row(car) {
    if (car >= this.listed) return this.others[car - this.listed];
    const own = this.table.rows[this.table.is_by_class ? this.instance.classOf[car] : car];
    return this.hasOwnKey ? own : [this.name(car), ...own];
  }

  cells = (car) => (this.showsKey ? this.row(car) : this.row(car).slice(1));

  /** Whether its cells hold each of these lower-case words. */
  matches(car, words) {
    const text = (this.#texts[car] ??= this.cells(car).join("\n").toLowerCase());
    return words.every((word) => text.includes(word));
  }
}
