// A run's result and state, as the sentences at the top of its page.

import { capitalised, counted, duration, number } from "../format.js";
import { isActive } from "./feed.js";

const STOP_REASONS = {
  target: "reached its target",
  time_limit: "reached its time limit",
  max_cycles: "used all its cycles",
  stopped: "was stopped",
};

const WAITING_MESSAGES = {
  compiling:
    "The solver is being compiled for this machine. That happens only once; the run then starts by itself.",
  no_worker:
    "No worker is running. The run starts as soon as someone starts one with “carseq worker”.",
};

export const criterionValue = (score, criterion) =>
  score[criterion === "colour" ? "colour_changes" : criterion];

const UNITS = {
  high: "high-priority violation",
  low: "low-priority violation",
  colour: "colour change",
};

/** Negative if run `a`'s result is better. Hard rules outrank the batch limit, and that the cost. */
export function compareResults(a, b) {
  const more = (part) => (a.score?.[part] ?? 0) - (b.score?.[part] ?? 0);
  return more("hard") || more("batch_overrun") || a.cost - b.cost;
}

export function costText(instance, cost) {
  if (instance.day) return `score ${number(cost)}`;
  return counted(cost, "violation") + (instance.objective === "excess" ? " (excess)" : "");
}

/** A score in its own units, such as "2 hard violations, 68 colour changes". */
export function scoreText(instance, score) {
  const parts = instance.day
    ? instance.criteria.map((each) => counted(criterionValue(score, each), UNITS[each]))
    : [score.hard ? counted(score.cost, "other violation") : costText(instance, score.cost)];
  return [
    score.hard && counted(score.hard, "hard violation"),
    score.batch_overrun && `${counted(score.batch_overrun, "car")} past the paint batch limit`,
    ...parts,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The parts in which two scores differ, such as "18 → 20 colour changes", or "" for none. */
export function changeText(instance, before, after) {
  const change = (valueOf, ...unit) =>
    valueOf(before) !== valueOf(after) &&
    `${number(valueOf(before))} → ${counted(valueOf(after), ...unit)}`;
  const past = ["car", "cars"].map((cars) => `${cars} past the paint batch limit`);
  const costs = instance.day
    ? instance.criteria.map((each) => change((score) => criterionValue(score, each), UNITS[each]))
    : [change(({ cost }) => cost, before.hard || after.hard ? "other violation" : "violation")];
  return [
    change(({ hard }) => hard, "hard violation"),
    change((score) => score.batch_overrun, ...past),
    ...costs,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The first criterion and, where there is room, the next that may still improve. */
function dayText(run, instance) {
  const { criteria, score } = run;
  // An order that breaks hard rules may cost less than any that keeps them, so it is no yardstick.
  const isComparable = run.moved == null && !score.hard && !instance.given_score?.hard;
  const given = isComparable && instance.given_score;
  const open = criteria.find(({ value, least }) => value > least);
  const phrase = (each) => {
    const { criterion, value, least } = each;
    const before = given ? criterionValue(given, criterion) : value;
    const found =
      (before === value ? "" : `${number(before)} → `) + counted(value, UNITS[criterion]);
    if (each !== open || !least || score.hard) return found;
    return `${found}, at least ${number(least)} ${least === 1 ? "is" : "are"} needed`;
  };
  const [first, second] = criteria;
  const next = open === first ? !first.least && !score.hard && second : (open ?? second);
  return [first, next].filter(Boolean).map(phrase).join(", ");
}

function optimalityText(run, instance) {
  if (run.score?.batch_overrun) return "paint batch limit not met";
  if (run.score?.hard) return null;
  if (run.status === "optimal") return "proved optimal";
  if (instance.day) return null;
  if (run.lower_bound > 0)
    return `gap ${number(run.cost - run.lower_bound)} to the bound of ${number(run.lower_bound)}`;
  return isActive(run) ? null : "not proved optimal";
}

/** Such as "3 violations, proved optimal, 1.2 s". */
export function resultText(run, instance) {
  if (run.cost == null) {
    if (!isActive(run)) return run.state === "failed" ? "The run failed" : "No sequence was built";
    return run.waiting === "compiling" ? "Compiling the solver…" : "Waiting to start…";
  }
  const { hard } = run.score ?? {};
  const plain = hard ? counted(run.cost, "other violation") : costText(instance, run.cost);
  const parts = [
    hard && `Hard rules broken: ${counted(hard, "hard violation")}`,
    instance.day ? dayText(run, instance) : plain,
    optimalityText(run, instance),
  ].filter(Boolean);
  if (!isActive(run)) return [...parts, duration(run.seconds)].join(", ");
  // "So far" would read as part of a bound that it followed.
  if (instance.day) return `${parts.join(", ")}, ${duration(run.seconds)} so far`;
  return [`${parts[0]} so far`, ...parts.slice(1), duration(run.seconds)].join(", ");
}

/** The headline of a past moment, such as "Cycle 12: 10 violations, best so far 7". */
export function momentText({ cycles, current, best }, instance, label = `Cycle ${number(cycles)}`) {
  const [now, least] = [current, best].map(({ score }) => scoreText(instance, score));
  if (now === least) return `${label}: ${now}`;
  if (instance.day || best.score.hard) return `${label}: ${now} (not the best so far)`;
  return `${label}: ${now}, best so far ${number(best.score.cost)}`;
}

export const stateName = (run) =>
  run.state === "queued" && run.waiting === "compiling" ? "compiling" : run.state;

/** The line under the result: seed, work done and why the run ended. */
export function detailsText(run, instance, startScore) {
  const isHandMade = instance.kept.length === instance.cars;
  const parts = [];
  if (run.score && !run.score.hard && instance.rules.some(({ priority }) => priority === "hard"))
    parts.push("every hard rule kept");
  if (isHandMade) parts.push("kept as it was edited, with no search");
  else {
    if (run.moved != null) parts.push(`at most ${number(run.settings.max_moved)} may move`);
    parts.push(`seed ${run.seed}`);
    if (run.cost != null) parts.push(counted(run.cycles, "cycle"));
    if (run.sequences_built) parts.push(`${counted(run.sequences_built, "sequence")} built`);
    if (run.moves) parts.push(counted(run.moves, "move"));
    if (startScore) parts.push(`continued from an order with ${scoreText(instance, startScore)}`);
    if (run.state !== "interrupted" && STOP_REASONS[run.status])
      parts.push(STOP_REASONS[run.status]);
  }
  return parts.map((part) => ` · ${part}`).join("");
}

/** What needs saying about a run that is not simply searching or done: {kind, text}, or null. */
export function stateNotice(run) {
  const error = run.error ? `${run.error.replace(/\.$/, "")}. ` : "";
  const kept = run.cost == null ? "" : "Its best sequence and its history are kept.";
  if (run.state === "queued") {
    const place = run.queue_position ? `number ${run.queue_position} in the queue` : "in the queue";
    const queue = `This run is ${place}. It starts by itself when a solver is free; stopping another run frees one.`;
    return {
      kind: "",
      text: WAITING_MESSAGES[run.waiting] ?? (run.waiting ? queue : "The run is starting."),
    };
  }
  if (run.compiling)
    return {
      kind: "",
      text: "The search needs one more part of the solver, which is being compiled.",
    };
  if (run.state === "failed") return { kind: "error", text: capitalised(error) + kept };
  if (run.state === "interrupted")
    return { kind: "warning", text: `This run was interrupted. ${capitalised(error)}${kept}` };
  if (error) return { kind: "warning", text: capitalised(error) };
  if (run.cost == null && !isActive(run))
    return { kind: "", text: "The run was stopped before it began." };
  return run.pruned
    ? { kind: "", text: "This run is old, so only its result is kept and not its history." }
    : null;
}
