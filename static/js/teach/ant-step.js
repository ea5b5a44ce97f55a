// One decision of one ant, as a table, a roulette wheel and a sentence. The figures are the
// solver's.

import { el } from "../dom.js";
import { counted, listed, rounded } from "../format.js";
import { windowText } from "./ant-line.js";

const MOST_ROWS = 60;
const FACTORS = [
  { key: "pair_pheromone", symbol: "τ1", exponent: "alpha1" },
  { key: "class_pheromone", symbol: "τ2", exponent: "alpha2" },
  { key: "heuristic", symbol: "η", exponent: "beta" },
];

const precise = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 5 });

function percent(fraction) {
  if (fraction > 0 && fraction < 0.0001) return "< 0.01%";
  return fraction > 0.9999 && fraction < 1 ? "> 99.99%" : `${(100 * fraction).toFixed(2)}%`;
}

const factorsOf = (step) =>
  FACTORS.filter(({ key }) => step.choices.some((choice) => choice[key] != null));

export function standing(step, choice) {
  if (choice.class_index === step.chosen) return "chosen";
  return choice.candidate ? "candidate" : "ruled-out";
}

/** The likeliest classes first, as many as a page can list, and always the chosen one. */
export const shownChoices = (step) =>
  [...step.choices]
    .sort((a, b) => b.candidate - a.candidate || b.probability - a.probability)
    .filter((choice, i) => i < MOST_ROWS || choice.class_index === step.chosen);

function choiceStatus(instance, order, step, choice) {
  if (choice.blocked_by_paint && !choice.candidate) return "ruled out by the paint batch limit";
  const names = listed(choice.overloads.map((o) => windowText(instance, order, step.position, o)));
  if (!choice.candidate) return `ruled out by ${names || "a colour change"}`;
  const status = choice.class_index === step.chosen ? "✔ chosen" : "candidate";
  return names ? `${status}, overloads ${names}` : status;
}

export function choiceTable(instance, order, step) {
  const factors = factorsOf(step);
  const deposits = step.choices.some(({ deposit }) => deposit);
  const figure = (text, name) => el("td", { class: "number", "data-figure": name }, text);
  const heading = (text) => el("th", { class: "number", scope: "col" }, text);
  const shown = shownChoices(step);
  const row = (choice) =>
    el(
      "tr",
      { class: standing(step, choice) },
      el(
        "th",
        { scope: "row" },
        el("span", { class: "swatch", style: `--swatch: ${instance.colour(choice.class_index)}` }),
        instance.label(choice.class_index),
      ),
      figure(choice.cars_left, "cars_left"),
      factors.map(({ key }) => figure(choice[key] == null ? "" : precise.format(choice[key]), key)),
      figure(choice.candidate ? percent(choice.probability) : "", "probability"),
      deposits && figure(choice.deposit ? `+${rounded(choice.deposit)}` : "", "deposit"),
      el("td", { class: "status" }, choiceStatus(instance, order, step, choice)),
    );
  const rest = step.choices.length - shown.length;
  return el(
    "table",
    {},
    el(
      "thead",
      {},
      el(
        "tr",
        {},
        el("th", { scope: "col" }, "Class"),
        heading("Left"),
        factors.map(({ symbol }) => heading(symbol)),
        heading("Probability"),
        deposits && heading("τ2 deposit"),
        el("th", { scope: "col" }, "Standing"),
      ),
    ),
    el(
      "tbody",
      {},
      shown.map(row),
      rest > 0 &&
        el(
          "tr",
          {},
          el(
            "td",
            { colspan: 7 },
            `and ${counted(rest, "less likely class", "less likely classes")}`,
          ),
        ),
    ),
  );
}

/** The candidates' probabilities laid end to end from 0 to 1, with a marker where the draw fell. */
export function roulette(instance, step) {
  const slices = step.choices
    .filter(({ probability }) => probability > 0)
    .map(({ class_index: c, probability }) =>
      el(
        "span",
        {
          style: `width: ${100 * probability}%; --swatch: ${instance.colour(c)}`,
          title: `Class ${instance.label(c)}: ${percent(probability)}`,
        },
        instance.label(c),
      ),
    );
  const marker = el("span", { class: "marker", style: `left: ${100 * step.draw}%` }, "▼");
  return [marker, el("div", { class: "slices" }, slices)];
}

export function formula(step, parameters) {
  const powers = factorsOf(step).map(({ symbol, exponent }) => [
    symbol,
    el("sup", {}, parameters[exponent]),
  ]);
  if (!powers.length) return ["Every candidate is equally likely."];
  const product = powers.flatMap((power, i) => (i ? [" · ", ...power] : power));
  return [
    "A candidate's probability is its ",
    el("strong", {}, product),
    " over the sum for all candidates.",
  ];
}

export function explainStep(instance, step) {
  const candidates = step.choices.filter(({ candidate }) => candidate).length;
  const out = step.choices.length - candidates;
  const chosen = step.choices.find(({ class_index: c }) => c === step.chosen);
  const situation = step.stuck
    ? `The ant is stuck: every car left adds a violation. It keeps the ${counted(candidates, "class", "classes")} that would add least.`
    : `${counted(candidates, "class is a candidate", "classes are candidates")}; ${out ? counted(out, "is", "are") : "none is"} ruled out.`;
  const deposit = step.choices.some((choice) => choice.deposit)
    ? " Each class gains τ2 for the violations that it would add, so later ants place it sooner."
    : "";
  return `${situation} The draw, ${step.draw.toFixed(4)}, picks class ${instance.label(step.chosen)}, which had ${percent(chosen.probability)}.${deposit}`;
}
