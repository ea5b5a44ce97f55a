// The cost of an order, and where it arises. This mirrors solver/evaluation.py, and a browser test
// holds the two together. Positions count from 0; those of the day before are negative.

/** The violations of one option or rule, or of the paint batch limit. */
class Tally {
  violations = 0;
  /** The broken spans as [from, to], with those that overlap joined. */
  overloads = [];
  /** As in marks.js. Each also has its span's first position, `from`, and its `load`. */
  marks = [];

  add(from, to, load, count) {
    if (count <= 0) return;
    this.violations += count;
    const [stretch, mark] = [this.overloads.at(-1), this.marks.at(-1)];
    if (stretch && from <= stretch[1]) stretch[1] = to;
    else this.overloads.push([from, to]);
    // A day's last windows are cut short, so several end at its last car.
    if (mark?.position === to) mark.count += count;
    else this.marks.push({ position: to, count, from, load });
  }
}

function tallyOption(instance, order, o) {
  const { capacity, window } = instance.options[o];
  const most = instance.objective === "excess" ? Infinity : 1;
  const tally = new Tally();
  instance.eachWindow(order, o, (start, load) => {
    const from = Math.max(start, -instance.earlier.length);
    const to = Math.min(start + window, order.length) - 1;
    tally.add(from, to, load, Math.min(load - capacity, most));
  });
  return tally;
}

/** A rule's first and last position on a line of `cars`, which blocked cars may have shortened. */
export function ruleRange(rule, cars) {
  const index = (position) => (position < 0 ? cars + position : position - 1);
  return [Math.max(index(rule.from ?? 1), 0), Math.min(index(rule.to ?? -1), cars - 1)];
}

export const reachesBack = (rule) => Boolean(rule.in_any && !rule.from && !rule.to);

function tallyCounts(instance, order, rule) {
  const [first, last] = ruleRange(rule, order.length);
  const length = rule.in_any ?? rule.in_each ?? last - first + 1;
  const start = reachesBack(rule) ? -Math.min(instance.earlier.length, length - 1) : first;
  const tally = new Tally();
  if (last < first) return tally;
  const running = new Int32Array(last - start + 2);
  for (let at = start; at <= last; at++)
    running[at - start + 1] = running[at - start] + rule.matches[instance.classAt(order, at)];
  for (let from = start; from + length - 1 <= last; from += rule.in_any ? 1 : length) {
    const load = running[from - start + length] - running[from - start];
    const count = Math.max(load - (rule.at_most ?? load), (rule.at_least ?? 0) - load);
    tally.add(from, from + length - 1, load, count);
  }
  return tally;
}

function tallyPrecedence(order, rule) {
  const tally = new Tally();
  let isLate = false;
  order.forEach((c, at) => {
    isLate ||= rule.follows[c];
    if (isLate) tally.add(at, at, 1, rule.matches[c]);
  });
  return tally;
}

function tallyPaint(instance, order) {
  const paint = (position) => instance.classes[instance.classAt(order, position)].colour;
  const limit = instance.day.batch_limit ?? Infinity;
  const batches = new Tally();
  let changes = Number(order.length > 0 && instance.earlier.length > 0 && paint(-1) !== paint(0));
  for (let start = 0, end = 1; end <= order.length; end++) {
    if (end < order.length && paint(end) === paint(start)) continue;
    if (end < order.length) changes++;
    batches.add(start, end - 1, end - start, end - start - limit);
    start = end;
  }
  return { changes, batches };
}

/**
 * A score as the API gives it, with a tally in `byOption`, `byRule` and `batches`.
 * The rules whose indices are in `waived` count for nothing.
 */
export function evaluate(instance, order, waived = new Set()) {
  const totals = { hard: 0, high: 0, low: 0 };
  const byOption = instance.options.map(({ high_priority: isHigh }, o) => {
    const tally = tallyOption(instance, order, o);
    totals[isHigh ? "high" : "low"] += tally.violations;
    return tally;
  });
  const byRule = instance.rules.map((rule, r) => {
    if (rule.option !== null) return byOption[rule.option];
    if (waived.has(r)) return new Tally();
    const tally = rule.before ? tallyPrecedence(order, rule) : tallyCounts(instance, order, rule);
    totals[rule.priority] += tally.violations;
    return tally;
  });
  const { day } = instance;
  const { changes = 0, batches = new Tally() } = day ? tallyPaint(instance, order) : {};
  const weighted = (sum, criterion, i) => sum + (totals[criterion] ?? changes) * 1000 ** (2 - i);
  return {
    ...totals,
    cost: day ? day.ranking.reduce(weighted, 0) : totals.high + totals.low,
    colour_changes: changes,
    batch_overrun: batches.violations,
    overrun: batches.violations,
    byOption,
    byRule,
    batches,
  };
}
