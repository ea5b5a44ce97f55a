// A run's result and state, as the sentences at the top of its page.

import { capitalised, counted, duration, CRITERIA, number } from "../format.js";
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

export function costText(instance, cost) {
  if (instance.day) return `score ${number(cost)}`;
  return counted(cost, "violation") + (instance.objective === "excess" ? " (excess)" : "");
}

function costSummary(run, instance) {
  if (!instance.day || !run.score) return capitalised(costText(instance, run.cost));
  const { day, given_score: given } = instance;
  const change = (criterion) => {
    const values = [given, run.score]
      .filter(Boolean)
      .map((score) => number(criterionValue(score, criterion)));
    return `${CRITERIA[criterion]} ${values.join(" → ")}`;
  };
  // Where the first criterion was 0 all along, the second is given too.
  const [first, second] = day.ranking;
  const alwaysZero = !criterionValue(run.score, first) && !(given && criterionValue(given, first));
  return capitalised((alwaysZero && second ? [first, second] : [first]).map(change).join(", "));
}

function optimalityText(run, instance) {
  if (run.score?.batch_overrun) return "paint batch limit not met";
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
  const found = costSummary(run, instance) + (isActive(run) ? " so far" : "");
  return [found, optimalityText(run, instance), duration(run.seconds)].filter(Boolean).join(", ");
}

export const stateName = (run) =>
  run.state === "queued" && run.waiting === "compiling" ? "compiling" : run.state;

/** The line under the result: seed, work done and why the run ended. */
export function detailsText(run, instance, startCost) {
  const parts = [`seed ${run.seed}`];
  if (run.cost != null) parts.push(counted(run.cycles, "cycle"));
  if (run.sequences_built) parts.push(`${counted(run.sequences_built, "sequence")} built`);
  if (run.moves) parts.push(counted(run.moves, "move"));
  if (instance.day && run.cost != null) {
    const gap = `, lower bound ${number(run.lower_bound)}, gap ${number(run.cost - run.lower_bound)}`;
    parts.push(
      costText(instance, run.cost) + (run.lower_bound && run.status !== "optimal" ? gap : ""),
    );
  }
  if (startCost != null)
    parts.push(`continued from an order with ${costText(instance, startCost)}`);
  if (run.state !== "interrupted" && STOP_REASONS[run.status]) parts.push(STOP_REASONS[run.status]);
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
