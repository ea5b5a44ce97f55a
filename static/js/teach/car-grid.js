// A short stretch of the line as plain elements: a column per car, a row per option.

import { el } from "../dom.js";

const inSpan = (spans, position) => spans.find(([from, to]) => from <= position && position <= to);

export const optionColumn = (problem) =>
  el(
    "div",
    { class: "car-labels" },
    el("span", {}, "position"),
    el("span", {}, "class"),
    problem.options.map(({ name }, o) => el("div", {}, el("span", {}, name), problem.ratio(o))),
  );

/** The cells of the car at `position`. Those in an overloaded window are boxed and crossed. */
export function carCells(problem, order, survey, position) {
  const c = order[position];
  const cells = survey.stations.map(({ spans }, o) => {
    const span = inSpan(spans, position);
    const needed = problem.needs[o][c];
    const looks = [
      needed && "needs",
      span && "over",
      span?.[0] === position && "first",
      span?.[1] === position && "last",
    ];
    return el(
      "span",
      { class: ["cell", ...looks.filter(Boolean)].join(" ") },
      span && needed ? "✕" : "",
    );
  });
  return [
    el("span", { class: "place" }, position + 1),
    el(
      "span",
      { class: "handle", style: `--swatch: ${problem.colour(c)}`, title: problem.label(c) },
      problem.label(c),
    ),
    ...cells,
  ];
}

/** The car at `position`, for a screen reader. */
export function describeCar(problem, order, survey, position) {
  const c = order[position];
  const needs = problem.options.flatMap(({ name }, o) =>
    problem.needs[o][c]
      ? [inSpan(survey.stations[o].spans, position) ? `${name} (overloaded)` : name]
      : [],
  );
  return `Position ${position + 1}, class ${problem.label(c)}: ${needs.join(", ") || "no options"}`;
}
