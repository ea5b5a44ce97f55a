// The factory on a run's page, with the order that its assembly line shows.

import { $ } from "../dom.js";
import { Factory } from "./factory.js";

let factory = null;

document.addEventListener("run-shown", ({ detail: { instance, order, isFinal } }) => {
  $("#factory-panel").hidden = false;
  factory ??= new Factory($("#factory"), instance);
  factory.show(order, isFinal);
});
