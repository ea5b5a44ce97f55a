// What a run's frames add up to. Live view, reconnection and replay all draw from it.

import { CycleCosts } from "./cycle-costs.js";

const BUCKETS = 350;
const MOST_STEPS = 700;
const FIRST_SNAPSHOTS = 10;
const MOST_SNAPSHOTS = 600;
const MOST_STORED_NUMBERS = 12_000_000;

const scoredOrder = ({ order, score }) => ({ order: Uint16Array.from(order), score });

/** A value that holds from one step to the next, as {x, y} along `axis` up to the moment `until`. */
function stepCurve(steps, axis, until, range) {
  const [from, to] = range ?? [-Infinity, Infinity];
  const past = steps.filter((step) => step.number <= until.number);
  const seen = past.filter((step, i) => !(past[i + 1]?.[axis] < from || past[i - 1]?.[axis] > to));
  const stride = Math.ceil(seen.length / MOST_STEPS);
  const kept = seen.filter((_, i) => i % stride === 0 || i === seen.length - 1);
  if (kept.length && kept.at(-1) === past.at(-1) && kept.at(-1)[axis] < until[axis]) {
    kept.push({ ...until, value: kept.at(-1).value });
  }
  return { x: kept.map((step) => step[axis]), y: kept.map(({ value }) => value) };
}

export class History {
  /** The totals of the last frame: `number`, `cycles`, `seconds`, `built`, `cost`, `bound`. */
  latest = null;
  /** The moments that can be drawn in full: totals, `current`, `best` and the pheromones. */
  snapshots = [];
  /** A colony's first ants: `ant`, `cost`, `order`, `stuck`, τ2, and `before` any local search. */
  ants = [];
  /** How many ants are recorded so, if the run lasts. */
  firstAnts = 0;
  /** Greedy's level on the same cars, for a colony. */
  greedy = null;
  /** The scored order from which a local search started. */
  start = null;
  #openingMoments = [];
  #costs = new CycleCosts();
  #improvements = [];
  #bounds = [];

  get lastNumber() {
    return this.latest?.number ?? 0;
  }

  get cycleCosts() {
    return this.#costs.all;
  }

  /** What a replay steps through: the start or the first ants, and the snapshots. */
  get moments() {
    const snapshots = this.snapshots.filter(({ showsOnlyAnts }) => !showsOnlyAnts);
    return [...this.#openingMoments, ...snapshots].sort((a, b) => a.number - b.number);
  }

  /** The recorded ants that had built by a moment. */
  antsUntil({ number }) {
    const count = this.#openingMoments.filter((each) => each.ant && each.number <= number).length;
    return this.ants.slice(0, count);
  }

  /** The moment of the latest ant, while the run has got no further than the recorded ones. */
  get latestAnt() {
    const moment = this.#openingMoments.at(-1);
    return moment?.ant && moment.seconds === this.latest.seconds ? moment : null;
  }

  /** The search time at which the best cost was first reached. */
  get bestFoundAt() {
    return this.#improvements.at(-1)?.seconds;
  }

  add(frame) {
    if (frame.number <= this.lastNumber) return;
    const { number, cycles, seconds, cost, costs, snapshot } = frame;
    const now = {
      number,
      cycles,
      seconds,
      cost,
      built: frame.sequences_built,
      bound: frame.lower_bound,
      hard: frame.hard ?? 0,
    };
    if (number === 1) this.#addBeginning(frame, now);
    frame.ants?.forEach((ant, i, all) => this.#addAnt(ant, now, (i + 1) / (all.length + 1)));
    this.#addCosts(costs, this.latest ?? { seconds: 0, built: 0 }, now);
    if (now.bound !== this.#bounds.at(-1)?.value) this.#bounds.push({ ...now, value: now.bound });
    if (snapshot) this.#addSnapshot(now, snapshot, Boolean(frame.ants) && !costs.length);
    this.latest = now;
  }

  /** Moments before a frame's own are numbered between it and the frame before. */
  #addBeginning({ first_ants: firstAnts = 0, greedy = null, start }, now) {
    Object.assign(this, { firstAnts, greedy });
    if (!start) return;
    const current = (this.start = scoredOrder(start));
    const totals = { number: 0.5, cycles: 0, seconds: 0, cost: start.score.cost };
    this.#openingMoments.push({ ...now, ...totals, current, best: current, isStart: true });
  }

  #addAnt({ number: ant, cycles, seconds, built, improved, best, stuck, ...rest }, now, share) {
    // A pruned run has lost the ants of its first frames.
    if (ant !== this.ants.length + 1) return;
    const current = scoredOrder(improved ?? built);
    const classPheromone = rest.class_pheromone;
    const before = improved && scoredOrder(built);
    const { order, score } = current;
    this.ants.push({ ant, cost: score.cost, order, stuck, classPheromone, before });
    const leader = best ? scoredOrder(best) : this.#openingMoments.at(-1).best;
    const totals = { number: now.number - 1 + share, cycles, seconds, cost: leader.score.cost };
    this.#openingMoments.push({ ...now, ...totals, ant, current, best: leader, classPheromone });
  }

  #addCosts(costs, before, now) {
    // While hard rules are broken, a cheaper cycle need not be a better one.
    const isByCost = !before.hard && !now.hard;
    const best = () => this.#improvements.at(-1)?.value ?? Infinity;
    costs.forEach((cost, i) => {
      this.#costs.push(cost);
      if (!isByCost || cost >= best() || cost < now.cost) return;
      // Only a frame's end is timed; its cycles are taken to last equally long.
      const along = (axis) => before[axis] + ((now[axis] - before[axis]) * (i + 1)) / costs.length;
      this.#improvements.push({
        number: now.number,
        cycles: now.cycles - costs.length + i + 1,
        seconds: along("seconds"),
        built: Math.round(along("built")),
        value: cost,
      });
    });
    if (now.cost !== best()) this.#improvements.push({ ...now, value: now.cost });
  }

  #addSnapshot(now, snapshot, showsOnlyAnts) {
    this.snapshots.push({
      ...now,
      showsOnlyAnts,
      current: scoredOrder(snapshot.current),
      best: scoredOrder(snapshot.best),
      classPheromone: snapshot.class_pheromone,
      pairPheromone: snapshot.pair_pheromone,
      pairClasses: snapshot.pair_classes,
    });
    const numbers =
      snapshot.best.order.length +
      (snapshot.class_pheromone?.length ?? 0) +
      (snapshot.pair_classes?.length ?? 0) ** 2;
    if (this.snapshots.length > Math.min(MOST_SNAPSHOTS, MOST_STORED_NUMBERS / numbers))
      this.#thin();
  }

  /** Drop the snapshot that leaves the smallest gap, but never the first few or the last. */
  #thin() {
    const { snapshots } = this;
    const gap = (i) => snapshots[i + 1].number - snapshots[i - 1].number;
    let smallest = FIRST_SNAPSHOTS;
    for (let i = smallest; i < snapshots.length - 1; i++) if (gap(i) < gap(smallest)) smallest = i;
    snapshots.splice(smallest, 1);
  }

  /** The last snapshot at or before `value` along an axis such as "number" or "seconds". */
  snapshotAt(axis, value) {
    return this.snapshots.findLast((snapshot) => snapshot[axis] <= value) ?? this.snapshots[0];
  }

  /** Each cycle's cost up to the moment `until`, thinned to what fits in `range`. */
  cycleCurve(until, range) {
    // A pruned run holds only its last cycles.
    const firstCycle = this.latest.cycles - this.#costs.length + 1;
    const [from, to] = range ?? [0, Infinity];
    const { x, y } = this.#costs.curve(
      Math.max(0, Math.floor(from) - firstCycle),
      Math.min(until.cycles, Math.ceil(to)) - firstCycle + 1,
      BUCKETS,
    );
    return { x: x.map((index) => index + firstCycle), y };
  }

  bestCurve = (axis, until, range) => stepCurve(this.#improvements, axis, until, range);
  boundCurve = (axis, until, range) => stepCurve(this.#bounds, axis, until, range);
}
