// A short stretch of the line as plain elements: a column per car, a row per option.

import { el } from "../dom.js";

const overloadAt = (overloads, position) =>
  overloads.find(([from, to]) => from <= position && position <= to);

export const optionColumn = (instance) =>
  el(
    "div",
    { class: "car-labels" },
    el("span", {}, "position"),
    el("span", {}, "class"),
    instance.options.map(({ name }, o) => el("div", {}, el("span", {}, name), instance.ratio(o))),
  );

/** The cells of the car at `position`. Those in an overloaded window are boxed and crossed. */
export function carCells(instance, order, evaluation, position) {
  const c = order[position];
  const cells = evaluation.byOption.map(({ overloads }, o) => {
    const overload = overloadAt(overloads, position);
    const needed = instance.needs[o][c];
    const styles = [
      needed && "needs",
      overload && "over",
      overload?.[0] === position && "first",
      overload?.[1] === position && "last",
    ];
    return el(
      "span",
      { class: ["cell", ...styles.filter(Boolean)].join(" ") },
      overload && needed ? "✕" : "",
    );
  });
  return [
    el("span", { class: "place" }, position + 1),
    el(
      "span",
      { class: "handle", style: `--swatch: ${instance.colour(c)}`, title: instance.label(c) },
      instance.label(c),
    ),
    ...cells,
  ];
}

/** The car at `position`, for a screen reader. */
export function describeCar(instance, order, evaluation, position) {
  const c = order[position];
  const needs = instance.options.flatMap(({ name }, o) =>
    instance.needs[o][c]
      ? [overloadAt(evaluation.byOption[o].overloads, position) ? `${name} (overloaded)` : name]
      : [],
  );
  return `Position ${position + 1}, class ${instance.label(c)}: ${needs.join(", ") || "no options"}`;
}
