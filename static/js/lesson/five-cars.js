// The lower bound on five cars: wherever the plain car goes, the cost does not get below it.

import { $, $$, pageData, setText } from "../dom.js";
import { counted } from "../format.js";
import { Instance } from "../instance.js";
import { showLine } from "../teach/car-grid.js";

const instance = new Instance(pageData("figure-data").instance);
const costs = $$("#costs-scale li");

function show() {
  const plain = $("#plain").valueAsNumber - 1;
  const order = Array.from({ length: instance.cars }, (_, position) => Number(position === plain));
  const { cost } = showLine($("#five-cars"), instance, order);
  costs.forEach((item, value) => (item.ariaCurrent = value === cost ? "true" : null));
  const verdict = costs[cost].matches(".bound")
    ? "It meets the bound, so it is proved optimal."
    : "That is above the bound, so a better one may exist.";
  setText($("#five-outcome"), `This order has ${counted(cost, "violation")}. ${verdict}`);
}

$("#plain").addEventListener("input", show);
show();
