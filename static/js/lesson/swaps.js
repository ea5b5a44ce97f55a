// Local search by hand: each press tries a real swap, and keeps it unless it does harm.

import { $, $$, pageData, setText } from "../dom.js";
import { counted, ordinal } from "../format.js";
import { Instance } from "../instance.js";
import { showLine } from "../teach/car-grid.js";

const MOST_TRIES = 5000;

const figure = pageData("figure-data");
const instance = new Instance(figure.instance);
let order = figure.orders.careless;

const costOf = (cars) => instance.evaluate(cars).cost;
const anyOf = (items) => items[Math.floor(Math.random() * items.length)];

function trySwap() {
  const first = anyOf([...order.keys()]);
  const second = anyOf([...order.keys()].filter((at) => order[at] !== order[first]));
  const swapped = order.with(first, order[second]).with(second, order[first]);
  const [before, after] = [costOf(order), costOf(swapped)];
  if (after <= before) order = swapped;
  return { positions: [first, second].sort((a, b) => a - b), before, after };
}

function show(text, positions = []) {
  showLine($("#swap-line"), instance, order);
  for (const position of positions) $$("#swap-line .car")[position].classList.add("held");
  setText($("#swap-cost"), counted(costOf(order), "violation"));
  setText($("#swap-outcome"), text);
  $("#swap").disabled = $("#swap-until").disabled = !costOf(order);
}

function report({ positions, before, after }, opening = "") {
  const verdict = ["Better: kept.", "No worse: kept.", "Worse: undone."][
    Math.sign(after - before) + 1
  ];
  const cars = positions.map((position) => ordinal(position + 1)).join(" and ");
  show(
    `${opening}Swapping the ${cars} cars takes the cost from ${before} to ${after}. ${verdict}`,
    positions,
  );
}

$("#swap").addEventListener("click", () => report(trySwap()));
$("#swap-until").addEventListener("click", () => {
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const swap = trySwap();
    if (swap.after < swap.before) return report(swap, `Try ${tries}: `);
  }
  show("No swap helps from here: local search can get stuck too. Start again.");
});
const opening = $("#swap-outcome").textContent;
$("#swap-reset").addEventListener("click", () => {
  order = figure.orders.careless;
  show(opening);
});
show(opening);
