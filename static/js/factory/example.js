// The factory on the twelve cars. Buttons with `data-order` switch from one order to another.

import { $, $$, pageData } from "../dom.js";
import { Instance } from "../instance.js";
import { Factory } from "./factory.js";

const { instance, orders } = pageData("figure-data");
const factory = new Factory($("#factory"), new Instance(instance));
const buttons = $$("[data-order]");

function choose(name) {
  for (const button of buttons) button.ariaPressed = String(button.dataset.order === name);
  factory.show(orders[name]);
}

for (const button of buttons) button.addEventListener("click", () => choose(button.dataset.order));
choose("careless");
