// A finished plan with the edits made to it on the page. It is rebuilt from the list of edits at
// each change, so undoing is dropping the last one.

export class Draft {
  /** Each is {type, ...}, where `type` names one of the methods in `#apply`. */
  edits = [];

  /** `planned` is the car at each position of the result. */
  constructor(cars, planned) {
    Object.assign(this, { cars, planned });
    this.setEdits([]);
  }

  setEdits(edits) {
    const { cars } = this;
    const blocked = cars.table.blocked.map((_, i) => cars.listed + i);
    this.edits = edits;
    /** Every car of the table. A blocked one keeps its place, so that it can come back to it. */
    this.rows = [...this.planned, ...blocked];
    this.blocked = new Set(blocked);
    this.added = new Map();
    /** By kind, each car's position. `asked` has those that were set or removed (null) here. */
    this.placed = { pin: new Map(), due: new Map() };
    this.asked = { pin: new Map(), due: new Map() };
    for (const { car, kind, position } of cars.table.placements)
      this.placed[kind].set(car, position);
    for (const edit of edits) this.#apply[edit.type](edit);
    /** The cars that stand on the line. */
    this.line = this.rows.filter((car) => this.isOnLine(car));
    this.order = this.line.map((car) => cars.instance.classOf[car]);
  }

  isOnLine = (car) => car < this.cars.listed && !this.blocked.has(car);

  /** How many cars a re-plan would sequence. */
  get size() {
    return this.rows.length - this.blocked.size;
  }

  /** The indices of the rules that are pins and due positions which no longer apply. */
  get waived() {
    const gone = new Set([...this.blocked].map((car) => this.cars.name(car)));
    const isWaived = ({ car, kind }) => gone.has(car) || this.asked[kind].has(car);
    return new Set(this.cars.table.placements.filter(isWaived).map(({ rule }) => rule));
  }

  /** How many of the pins and due positions set here are not met by the line as it stands. */
  get unmet() {
    const { pin, due } = this.asked;
    if (!pin.size && !due.size) return 0;
    return this.line.filter((car, at) => {
      const name = this.cars.name(car);
      return (pin.get(name) ?? at + 1) !== at + 1 || (due.get(name) ?? Infinity) <= at;
    }).length;
  }

  #apply = {
    block: ({ car }) => this.blocked.add(car),
    unblock: ({ car }) => this.blocked.delete(car),
    place: ({ car, kind, position }) => {
      const name = this.cars.name(car);
      this.asked[kind].set(name, position);
      if (position === null) this.placed[kind].delete(name);
      else this.placed[kind].set(name, position);
    },
    move: ({ car, position }) => {
      this.rows.splice(this.rows.indexOf(car), 1);
      const before = this.rows.filter((other) => this.isOnLine(other))[position - 2];
      this.rows.splice(before === undefined ? 0 : this.rows.indexOf(before) + 1, 0, car);
      if (this.placed.pin.has(this.cars.name(car)))
        this.#apply.place({ car, kind: "pin", position });
    },
    add: ({ cells, row, due }) => {
      const car = this.cars.include(row);
      this.rows.push(car);
      this.added.set(car, cells);
      if (due) this.#apply.place({ car, kind: "due", position: due });
    },
    remove: ({ name }) => {
      const car = [...this.added.keys()].find((each) => this.cars.name(each) === name);
      for (const kind of ["pin", "due"]) this.#apply.place({ car, kind, position: null });
      this.rows.splice(this.rows.indexOf(car), 1);
      this.added.delete(car);
    },
  };

  /** The edits as POST /api/runs/{id}/replan takes them, keeping the first `keep` on the line. */
  request(keep) {
    const { cars } = this;
    const names = (some) => some.map((car) => cars.name(car));
    const listed = this.rows.filter((car) => car < cars.listed);
    const gone = new Set(names([...this.blocked]));
    const asked = (kind) =>
      Object.fromEntries([...this.asked[kind]].filter(([name]) => !gone.has(name)));
    const isBack = (car) => car >= cars.listed && !this.blocked.has(car) && !this.added.has(car);
    return {
      sequence: names(listed),
      // The server counts the blocked cars among the first of the earlier plan.
      keep: keep >= this.line.length ? listed.length : listed.indexOf(this.line[keep - 1]) + 1,
      block: names(listed.filter((car) => this.blocked.has(car))),
      unblock: names(this.rows.filter(isBack)),
      add: [...this.added.values()],
      pin: asked("pin"),
      due: asked("due"),
    };
  }
}
