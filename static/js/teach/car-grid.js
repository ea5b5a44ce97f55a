// A short stretch of the line as plain elements: a column per car, and a row per option or rule.

import { el } from "../dom.js";
import { carPicture, inlineSign } from "../factory/drawings.js";
import { optionRows } from "../factory/rows.js";
import { counted, number } from "../format.js";
import { markText } from "../marks.js";

const signOf = (instance, { option }) =>
  option === undefined ? el("span", { class: "matches" }) : inlineSign(instance, option);

/** The rows' names and, given an evaluation, their counts of violations and the sum of those. */
export function optionColumn(instance, evaluation = null, rows = optionRows(instance)) {
  const counts = evaluation ? rows.map(({ tally }) => tally(evaluation).violations) : [];
  const badge = (count, style) =>
    el(
      "b",
      { class: `${style}${count ? " some" : ""}`, title: counted(count, "violation") },
      number(count),
    );
  const total = counts.reduce((sum, count) => sum + count, 0);
  return el(
    "div",
    { class: "car-labels" },
    el("span", { class: "place" }, "position"),
    el(
      "div",
      { class: "corner" },
      evaluation ? [el("span", {}, "✕ in all"), badge(total, "total")] : "class",
    ),
    rows.map(({ name, sentence, limit }, i) =>
      el(
        "div",
        { title: sentence ?? `${name}: at most ${limit}` },
        signOf(instance, rows[i]),
        el("span", { class: "name" }, name),
        limit && el("span", { class: "limit" }, limit),
        evaluation && badge(counts[i], "count"),
      ),
    ),
  );
}

const markAt = ({ marks }, position) => marks.find((mark) => mark.position === position);

/**
 * The cells of the car at `position`. An overloaded window is shaded, and marked at its end.
 * Unless it `isDrawn`, a car is only its class's label, which stays legible in a narrow column.
 */
export function carCells(instance, order, evaluation, position, look = {}) {
  const { rows = optionRows(instance), isDrawn = false } = look;
  const c = order[position];
  const cells = rows.map(({ needs, tally }, i) => {
    const span = tally(evaluation).overloads.find(
      ([from, to]) => from <= position && position <= to,
    );
    const mark = markAt(tally(evaluation), position);
    const styles = [
      span && "over",
      span?.[0] === position && "first",
      span?.[1] === position && "last",
    ];
    return el(
      "span",
      { class: ["cell", ...styles.filter(Boolean)].join(" ") },
      needs[c] ? signOf(instance, rows[i]) : null,
      mark && el("b", { class: "mark" }, markText(mark.count)),
    );
  });
  return [
    el("span", { class: "place" }, position + 1),
    el(
      "span",
      { class: "handle", title: instance.label(c), style: `--swatch: ${instance.colour(c)}` },
      isDrawn ? carPicture(instance, c) : instance.label(c),
    ),
    ...cells,
  ];
}

/** The car at `position`, for a screen reader. */
export function describeCar(instance, order, evaluation, position, rows) {
  const c = order[position];
  const needs = rows.filter((row) => row.needs[c]).map(({ name }) => name);
  const marks = rows.flatMap(({ name, tally }) => {
    const mark = markAt(tally(evaluation), position);
    return mark ? [`. ${name}: ${counted(mark.count, "violation")} ending here`] : [];
  });
  return `Position ${position + 1}, class ${instance.label(c)}: ${needs.join(", ") || "no options"}${marks.join("")}`;
}

/** Draw a whole order in a `.car-grid`, and give its evaluation. */
export function showLine(element, instance, order) {
  const evaluation = instance.evaluate(order);
  const cars = order.map((_, at) =>
    el("div", { class: "car" }, carCells(instance, order, evaluation, at, { isDrawn: true })),
  );
  element.replaceChildren(
    optionColumn(instance, evaluation),
    el("div", { class: "cars", tabindex: 0, role: "group", "aria-label": "The cars" }, cars),
  );
  return evaluation;
}
