// The sentence above each chart of the search. It is worked out from the figures that the chart
// draws, so it claims learning only where the picture shows some.

import { mean, meanPlace } from "../charts/first-ants.js";
import { counted, number, rounded } from "../format.js";
import { costText } from "./summary.js";

const LEARNING_ANTS = 10;
const FEWEST_CYCLES = 10;
const MOST_CYCLES_AVERAGED = 50;
// A change is called one only if it is this large a share, and stands out from the scatter.
const CLEAR_CHANGE = 0.2;
const STANDARD_ERRORS = 2.5;
const EVEN_TRAILS = 1.25;

function about(value) {
  if (value >= 1e6) return `${rounded(value / 1e6)} million`;
  return number(value < 10 ? Number(value.toFixed(1)) : Math.round(value));
}

const costsOf = (ants) => ants.map(({ cost }) => cost);

function antsText(ants) {
  const average = about(mean(costsOf(ants)));
  if (ants.length === 1) return `ant ${ants[0].ant} had ${average}`;
  return `ants ${ants[0].ant}–${ants.at(-1).ant} average ${average}`;
}

/** `ants` are those so far, and `learns` says whether they have τ2. */
export function antsCaption(instance, ants, { greedy, learns }) {
  const [first] = ants;
  if (first.before) {
    const built = about(mean(ants.map(({ before }) => before.score.cost)));
    return `Each ant builds a sequence, costing ${built} on average. Local search mends it to ${about(mean(costsOf(ants)))}.`;
  }
  const level = greedy ? ` Greedy averages ${about(greedy.mean_cost)}.` : "";
  const opening = `Ant 1 had ${instance.day ? `a score of ${about(first.cost)}` : costText(instance, first.cost)}`;
  if (ants.length === 1) return `Each ant builds a whole sequence. ${opening}.${level}`;
  if (!learns) {
    const half = Math.ceil(ants.length / 2);
    return `Each ant builds a whole sequence: ${antsText(ants.slice(0, half))}, and ${antsText(ants.slice(half))}.`;
  }
  const later = ants.slice(ants.length >= 2 * LEARNING_ANTS ? LEARNING_ANTS : 1);
  const hasLearned = ants.length > 2 && mean(costsOf(later)) < (1 - 2 * CLEAR_CHANGE) * first.cost;
  return `${opening}; ${antsText(later)}${hasLearned ? ": they have learned" : ""}.${level}`;
}

export function placesCaption(ants, critical) {
  if (!critical.size) return "No class stands out as hard to place yet.";
  const [first, ...later] = ants.map((ant) => Math.round(meanPlace(ant, critical)));
  const opening = `Ant 1 put the cars that now have most τ2 around position ${number(first)}`;
  if (!later.length) return `${opening}, and was stuck ${counted(ants[0].stuck.length, "time")}.`;
  const now = Math.round(mean(later));
  const moved = now < 0.9 * first ? "move them forward to" : "put them around";
  return `${opening}. Later ants ${moved} ${number(now)}, on average.`;
}

/** The means of the first and the last cycles, and whether they clearly differ. */
export function trend(costs) {
  const count = Math.min(MOST_CYCLES_AVERAGED, Math.max(5, Math.floor(costs.length / 10)));
  const ends = [costs.slice(0, count), costs.slice(-count)].map((part) => [...part]);
  const [first, last] = ends.map(mean);
  const variances = ends.map((part, i) => mean(part.map((c) => (c - [first, last][i]) ** 2)));
  const scatter = STANDARD_ERRORS * Math.sqrt((variances[0] + variances[1]) / (count - 1));
  const differs = Math.abs(first - last) > Math.max(scatter, CLEAR_CHANGE * first);
  return { first, last, differs };
}

/** For a colony. `costs` are its cycles' so far, and `learns` says whether it has a pheromone. */
export function cyclesCaption(costs, { antsPerCycle, greedy, learns }) {
  const opening = `Grey: the best of each cycle of ${counted(antsPerCycle, "ant")}.`;
  if (!costs.length) return `${opening} The first cycle is not over yet.`;
  if (costs.length < FEWEST_CYCLES) return `${opening} Lower is better.`;
  const { first, last, differs } = trend(costs);
  const level = learns ? greedy?.mean_cycle_best : null;
  const ending = level == null ? "." : `; greedy's is about ${about(level)}.`;
  if (differs) {
    const change = `from ${about(first)} to ${about(last)}`;
    if (last > first) return `${opening} It rises ${change}.`;
    return `${opening} It sinks ${change}${learns ? " as the ants learn" : ", by luck"}${ending}`;
  }
  const steady = `${opening} It stays near ${about(mean(costs.slice(-1000)))}`;
  return learns ? steady + ending : `${steady}: greedy learns nothing.`;
}

export function boundCaption(instance, { cost, bound, hard }, showsGap) {
  if (showsGap)
    return "How far the weighted score is above its lower bound. At 0, nothing better exists.";
  if (instance.day || hard)
    return "Lower is better. When the best cost meets the bound, nothing better exists.";
  const outcome = cost === bound ? "They meet, so nothing better exists" : "A better one may exist";
  return `The best order found has ${costText(instance, cost)} (solid). It is proved that none has fewer than ${number(bound)} (dotted). ${outcome}.`;
}

/** `start` is the first order's cost, where that is known. */
export function localSearchCaption(instance, start, cost) {
  if (start === undefined) return "Local search moves a few cars at a time. Lower is better.";
  const opening = `Local search moves a few cars at a time. It starts with ${costText(instance, start)}`;
  return cost < start ? `${opening}, and has mended that to ${number(cost)}.` : `${opening}.`;
}

/** `contrast` is the strongest trail over the weakest. */
export function trailsCaption(contrast) {
  if (contrast < EVEN_TRAILS)
    return "The trails from one class to the next are still even: no order is favoured yet.";
  return `Strong colours: pairs that did well one after the other, up to ${about(contrast)}× the weakest trail.`;
}
