// An instance as it was read: the reader's notes, its options and its first cars.

import { el } from "../dom.js";
import { counted, number } from "../format.js";
import { bullets } from "../forms/controls.js";
import { percent, scrollingTable } from "./tables.js";

export const sizeOf = ({ cars, class_count: classes }) =>
  `${counted(cars, "car")} in ${counted(classes, "class", "classes")}`;

export function summaryOf(instance) {
  const { name, notes, options, columns, rows } = instance;
  const optionRows = options.map((option) => [
    option.name,
    `${option.capacity} of ${option.window}`,
    number(option.cars),
    percent(option.utilisation),
  ]);
  const figures = ["At most", "Cars", "Utilisation"].map((heading) => [heading, "number"]);
  return el(
    "div",
    { class: "stack reading" },
    el("h3", {}, `${name}: ${sizeOf(instance)}`),
    el(
      "div",
      { class: "two-columns" },
      bullets(notes),
      options.length > 0 && scrollingTable("Options", ["Option", ...figures], optionRows),
    ),
    rows.length > 0 && scrollingTable("The first cars", columns, rows),
  );
}
