// What each step's run showed, worked out from the run itself: the key of the right answer to the
// step's question (carseqweb/pages/lesson.py), and the figures behind it.

import { counted, listed, number } from "../format.js";
import { trend } from "../run/captions.js";

const SOME_CYCLES = 10;
const FIRST_ANTS = 10;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const violations = (count) => counted(count, "violation");

function problem({ run, history }) {
  return {
    answer: run.cost === 0 ? "none" : run.cost <= 2 ? "few" : "many",
    text:
      `The same cars went from ${violations(history.start.score.cost)} to ${run.cost}. ` +
      "Only their order changed." +
      (run.cost ? "" : " Nothing beats 0, so it is “proved optimal”."),
  };
}

function greedy({ run, history: { cycleCosts } }) {
  const half = Math.ceil(cycleCosts.length / 2);
  const [early, late] = [cycleCosts.slice(0, half), cycleCosts.slice(-half)].map(mean);
  const answer = late < 0.9 * early ? "better" : late > 1.1 * early ? "worse" : "same";
  return {
    answer,
    text:
      `The best ant of a cycle averaged ${early.toFixed(1)} violations in the first half and ` +
      `${late.toFixed(1)} in the second. The luckiest of all had ${run.cost}.` +
      (answer === "same" ? " Greedy does not learn." : ""),
  };
}

function criticalCars({ run, history: { ants, greedy, cycleCosts } }) {
  const costs = ants.map(({ cost }) => cost);
  const first = costs.findIndex((cost) => cost < greedy.mean_cost) + 1;
  const level = `greedy's average of ${Math.round(greedy.mean_cost)}`;
  const later = costs.slice(FIRST_ANTS);
  return {
    answer: !first ? "never" : first <= FIRST_ANTS ? "ten" : "dozens",
    text:
      `Ant 1 had ${violations(costs[0])}, and ${first ? `ant ${first}` : "none"} beat ${level}. ` +
      `Ants ${FIRST_ANTS + 1} to ${costs.length} averaged ${Math.round(mean(later))}, ` +
      `and by cycle ${run.cycles} the best had ${run.cost}.` +
      (trend(cycleCosts).differs ? "" : " The grey line is level, as τ2 was learned in cycle 1."),
  };
}

function order({ instance, history: { cycleCosts, snapshots } }) {
  const { first, last } = trend(cycleCosts);
  const [start, soon] = [0, SOME_CYCLES].map((from) =>
    mean(cycleCosts.slice(from, from + SOME_CYCLES)),
  );
  const { pairPheromone, pairClasses } = snapshots.at(-1);
  const trails = pairPheromone.flat();
  const strongest = trails.indexOf(Math.max(...trails));
  const [from, to] = [
    Math.floor(strongest / pairClasses.length),
    strongest % pairClasses.length,
  ].map((i) => instance.label(pairClasses[i]));
  const contrast = Math.max(...trails) / Math.min(...trails);
  return {
    answer: last > start / 2 ? "level" : soon < start / 2 ? "at-once" : "slowly",
    text:
      `A cycle's best went from about ${first.toFixed(1)} violations to ${last.toFixed(1)} over ` +
      `${cycleCosts.length} cycles. The trail “class ${from}, then class ${to}” is now ` +
      `${contrast.toFixed(1)} times the weakest.`,
  };
}

function both({ racers }) {
  const ranked = racers.toSorted(
    (a, b) => a.run.cost - b.run.cost || a.run.sequences_built - b.run.sequences_built,
  );
  const outcome = ({ label, run }) =>
    run.cost
      ? `“${label}” ended at ${run.cost}`
      : `“${label}” reached 0 with ${number(run.sequences_built)} sequences`;
  return { answer: ranked[0].run.algorithm, text: `${listed(ranked.map(outcome))}.` };
}

function localSearch({ run, history }) {
  const before = history.start.score.cost;
  return {
    answer: run.cost === 0 ? "all" : run.cost < 0.8 * before ? "some" : "few",
    text:
      `One greedy ant's sequence had ${violations(before)}. ` +
      `After ${counted(run.moves, "move")} had been tried, it had ${run.cost}.`,
  };
}

function bound({ run, history: { cycleCosts } }) {
  const found = `The search had ${violations(run.cost)} from cycle ${cycleCosts.indexOf(run.cost) + 1}.`;
  const meets = run.lower_bound === run.cost;
  return {
    answer: meets ? "meets" : "below",
    text:
      `${found} By cycle ${number(run.cycles)} the bound had risen to ${run.lower_bound}` +
      (meets ? ": reasoning about the busiest stations had ruled out every lower cost." : "."),
  };
}

export const FINDINGS = {
  problem,
  greedy,
  "critical-cars": criticalCars,
  order,
  both,
  "local-search": localSearch,
  bound,
};
