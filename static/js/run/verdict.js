// A run's answer and situation, in words.

import { capitalised, counted, duration, GOALS, number } from "../words.js";
import { isActive } from "./feed.js";

const ENDINGS = {
  target: "reached its target",
  time_limit: "reached its time limit",
  max_cycles: "used all its cycles",
  stopped: "was stopped",
};

const WAITS = {
  compiling:
    "The solver is being compiled for this machine. That happens once and takes about a minute; the run then starts by itself.",
  no_worker:
    "No worker is running. The run starts as soon as someone starts one with “carseq worker”.",
};

export const goalValue = (score, goal) => score[goal === "colour" ? "colour_changes" : goal];

export function costText(problem, cost) {
  if (problem.day) return `score ${number(cost)}`;
  return counted(cost, "violation") + (problem.objective === "excess" ? " (excess)" : "");
}

function achievement(run, problem) {
  if (!problem.day || !run.score) return capitalised(costText(problem, run.cost));
  const { day, given_score: given } = problem;
  const change = (goal) => {
    const values = [given, run.score]
      .filter(Boolean)
      .map((score) => number(goalValue(score, goal)));
    return `${GOALS[goal]} ${values.join(" → ")}`;
  };
  // Where the first objective was 0 all along, the next one is the news.
  const [first, second] = day.ranking;
  const quiet = !goalValue(run.score, first) && !(given && goalValue(given, first));
  return capitalised((quiet && second ? [first, second] : [first]).map(change).join(", "));
}

function proof(run, problem) {
  if (run.score?.batch_overrun) return "paint batch limit not met";
  if (run.status === "optimal") return "proved optimal";
  if (problem.day) return null;
  if (run.lower_bound > 0)
    return `gap ${number(run.cost - run.lower_bound)} to the bound of ${number(run.lower_bound)}`;
  return isActive(run) ? null : "not proved optimal";
}

/** Such as "3 violations, proved optimal, 1.2 s". */
export function answer(run, problem) {
  if (run.cost == null) {
    if (!isActive(run)) return run.state === "failed" ? "The run failed" : "No sequence was built";
    return run.waiting === "compiling" ? "Compiling the solver…" : "Waiting to start…";
  }
  const found = achievement(run, problem) + (isActive(run) ? " so far" : "");
  return [found, proof(run, problem), duration(run.seconds)].filter(Boolean).join(", ");
}

export const stateName = (run) =>
  run.state === "queued" && run.waiting === "compiling" ? "compiling" : run.state;

/** The small print under the answer. */
export function effort(run, problem, startCost) {
  const parts = [`seed ${run.seed}`];
  if (run.cost != null) parts.push(counted(run.cycles, "cycle"));
  if (run.sequences_built) parts.push(`${counted(run.sequences_built, "sequence")} built`);
  if (run.moves) parts.push(counted(run.moves, "move"));
  if (problem.day && run.cost != null) {
    const gap = `, lower bound ${number(run.lower_bound)}, gap ${number(run.cost - run.lower_bound)}`;
    parts.push(
      costText(problem, run.cost) + (run.lower_bound && run.status !== "optimal" ? gap : ""),
    );
  }
  if (startCost != null) parts.push(`continued from an order with ${costText(problem, startCost)}`);
  if (run.state !== "interrupted" && ENDINGS[run.status]) parts.push(ENDINGS[run.status]);
  return parts.map((part) => ` · ${part}`).join("");
}

/** What needs saying about a run that is not simply searching or done: {kind, text}, or null. */
export function situation(run) {
  const error = run.error ? `${run.error.replace(/\.$/, "")}. ` : "";
  const kept = run.cost == null ? "" : "Its best sequence and its history are kept.";
  if (run.state === "queued") {
    const place = run.queue_position ? `number ${run.queue_position} in the queue` : "in the queue";
    const queue = `This run is ${place}. It starts by itself when a solver is free; stopping another run frees one.`;
    return { kind: "", text: WAITS[run.waiting] ?? (run.waiting ? queue : "The run is starting.") };
  }
  if (run.state === "failed") return { kind: "error", text: `The solver failed: ${error}${kept}` };
  if (run.state === "interrupted")
    return { kind: "warning", text: `This run was interrupted. ${capitalised(error)}${kept}` };
  if (error) return { kind: "warning", text: capitalised(error) };
  if (run.cost == null && !isActive(run))
    return { kind: "", text: "The run was stopped before it began." };
  return run.pruned
    ? { kind: "", text: "This run is old, so only its result is kept and not its history." }
    : null;
}
