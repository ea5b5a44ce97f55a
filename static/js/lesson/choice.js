// One choice of the next car: its candidates with their η, or their chances by τ2 for any α.

import { $, el, pageData, setText } from "../dom.js";
import { carPicture, inlineSign } from "../factory/drawings.js";
import { listed, number } from "../format.js";
import { Instance } from "../instance.js";

const figure = pageData("figure-data");
const instance = new Instance(figure.instance);
const { placed } = figure.orders;
const classes = [...instance.classes.keys()];
const carsLeft = instance.cars - placed.length;

const optionsOf = (c) => [...instance.options.keys()].filter((o) => instance.needs[o][c]);
const needing = (o, cars) => cars.filter((c) => instance.needs[o][c]).length;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

const overloadedBy = (c) =>
  optionsOf(c).filter((o) => {
    const { capacity, window } = instance.options[o];
    return needing(o, [...placed, c].slice(-window)) > capacity;
  });

/** Of the cars that are left, how many need a station, and how many it has time for. */
function workAt(o) {
  const { capacity, window } = instance.options[o];
  const all = classes.flatMap((c) => Array(instance.classes[c].demand).fill(c));
  return [needing(o, all) - needing(o, placed), (carsLeft * capacity) / window];
}

function utilisation(o) {
  const [needed, possible] = workAt(o);
  return needed / possible;
}

function explainEta(o) {
  const [needed, possible] = workAt(o);
  return (
    `${instance.optionLabel(o)}: ${needed} of the ${carsLeft} cars left need it, and its crew has ` +
    `time for ${number(possible)}, so it adds ${needed} / ${number(possible)} = ` +
    `${utilisation(o).toFixed(2)}. The candidate with the highest η is the likeliest pick.`
  );
}

const car = (c) =>
  el(
    "span",
    { class: "car-with-signs", role: "img", "aria-label": describe(c) },
    carPicture(instance, c),
    el(
      "span",
      {},
      optionsOf(c).map((o) => inlineSign(instance, o)),
    ),
  );

const describe = (c) =>
  `Class ${instance.label(c)}: ${listed(instance.optionNames(c)) || "no options"}`;

const row = (c, ...cells) =>
  el(
    "tr",
    { "data-class": c, class: overloadedBy(c).length ? "ruled-out" : "candidate" },
    el("th", { scope: "row" }, car(c)),
    cells.map((cell) => el("td", {}, cell)),
  );

function greedyRow(c) {
  const overloaded = overloadedBy(c).map((o) => instance.optionLabel(o));
  if (overloaded.length) return row(c, `would overload ${listed(overloaded)}`, "");
  const terms = optionsOf(c).map(utilisation);
  const sum = terms.length > 1 ? `${terms.map((term) => term.toFixed(2)).join(" + ")} = ` : "";
  const eta = terms.reduce((total, term) => total + term, 0);
  return row(c, "no violation: a candidate", [sum, el("strong", {}, eta.toFixed(2))]);
}

function showChances() {
  const alpha = $("#alpha").valueAsNumber;
  const candidates = classes.filter((c) => !overloadedBy(c).length);
  const weight = (c) => figure.pheromone[c] ** alpha;
  const total = candidates.reduce((sum, c) => sum + weight(c), 0);
  const rows = candidates.map((c) =>
    row(
      c,
      figure.pheromone[c],
      [figure.pheromone[c], el("sup", {}, alpha), ` = ${number(weight(c))}`],
      [
        `${number(weight(c))} / ${number(total)} = `,
        el("strong", {}, percent(weight(c) / total)),
        el("span", { class: "chance", style: `--share: ${weight(c) / total}` }),
      ],
    ),
  );
  $("#choice tbody").replaceChildren(...rows);
  setText($("#alpha-value"), String(alpha));
  const meaning = [
    "With α = 0 the pheromone is ignored: all candidates are equally likely.",
    "With α = 1 each chance is in proportion to τ2.",
  ];
  setText(
    $("#alpha-meaning"),
    `The weights add up to ${number(total)}. ` +
      (meaning[alpha] ?? "The higher α, the more surely the ant follows the strongest pheromone."),
  );
}

$("#placed").append(...placed.map(car), el("span", { class: "next-car" }, "?"));
$("#sign-names").append(
  ...instance.options.map((_, o) =>
    el("span", {}, inlineSign(instance, o), ` ${instance.optionLabel(o)}`),
  ),
);
if (figure.pheromone) {
  $("#alpha").addEventListener("input", showChances);
  showChances();
} else {
  $("#choice tbody").append(...classes.map(greedyRow));
  setText($("#eta-meaning"), explainEta(instance.options.length - 1));
}
