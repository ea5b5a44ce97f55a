// What the assembly-line heatmap shows: its rows, the colour of each cell, and its marks.

import { reachesBack, ruleRange } from "../evaluation.js";
import { fittedMarks, markText } from "../marks.js";
import { blend, CLASS_COLOURS } from "./colours.js";
import { themeColour } from "./plot.js";

// A cell's value is an index into `palette()`. Where one column stands for several cars, its
// shade says how many of them need the option.
const SHADES = 5;
const [WITHIN, OVERLOADED, UNCOUNTED, STRIP] = [0, SHADES, 2 * SHADES, 3 * SHADES];

export function palette(instance) {
  const ramp = (from, to) =>
    Array.from({ length: SHADES }, (_, i) =>
      blend(themeColour(from), themeColour(to), i / (SHADES - 1)),
    );
  return [
    ...ramp("sunken", "car"),
    ...ramp("overload-soft", "overload"),
    ...ramp("line", "car-earlier"),
    ...(instance.hasPaint ? instance.paints.values() : CLASS_COLOURS),
  ];
}

function stripRows(instance) {
  if (!instance.hasPaint)
    return instance.day ? [] : [{ label: "class", strip: instance.colourIndex }];
  const index = new Map([...instance.paints.keys()].map((paint, i) => [paint, i]));
  const strip = (c) => index.get(instance.classes[c].colour);
  return [{ label: "paint", strip, isPaint: true, tally: ({ batches }) => batches }];
}

/**
 * The rows from the top: a strip for the paint or the class, then the options and the rules by
 * priority. `rule` is a rule's index, and `tally` picks the row's part of an evaluation.
 */
export function lineRows(instance) {
  const options = instance.options.map(({ high_priority: isHigh }, option) => {
    const rule = instance.rules.findIndex((each) => each.option === option);
    return {
      label: (rule < 0 ? "" : `${rule + 1}. `) + instance.optionLabel(option),
      option,
      rule: rule < 0 ? undefined : rule,
      priority: isHigh ? "high" : "low",
      matches: instance.needs[option],
      tally: ({ byOption }) => byOption[option],
    };
  });
  const rules = instance.rules.flatMap(({ option, name, cars, priority, matches }, rule) => {
    const label = `${rule + 1}. ${name ?? cars}`;
    const tally = ({ byRule }) => byRule[rule];
    return option === null ? [{ label, rule, priority, matches, tally }] : [];
  });
  const rank = ({ priority }) => ["hard", "high", "low"].indexOf(priority);
  return [...stripRows(instance), ...[...options, ...rules].sort((a, b) => rank(a) - rank(b))];
}

export const overloadsOf = (row, evaluation) => row.tally?.(evaluation).overloads ?? [];

/** One row's cells for the positions `first` to `last`, `size` cars to a column. */
export function rowCells(instance, order, evaluation, row, { first, last, size }) {
  const cells = new Array(Math.ceil((last - first + 1) / size));
  const overloads = overloadsOf(row, evaluation);
  const rule = instance.rules[row.rule];
  const [from, to] = rule && !reachesBack(rule) ? ruleRange(rule, order.length) : [0, Infinity];
  let overload = 0;
  for (let column = 0, start = first; start <= last; column++, start += size) {
    if (row.strip) {
      cells[column] = STRIP + row.strip(instance.classAt(order, start));
      continue;
    }
    const end = Math.min(start + size - 1, last);
    let [matching, following] = [0, 0];
    for (let at = start; at <= end; at++) {
      const c = instance.classAt(order, at);
      matching += row.matches[c];
      if (rule) following += rule.follows[c];
    }
    while (overloads[overload]?.[1] < start) overload++;
    const isCounted = end >= from && start <= to && (matching || !following);
    const ramp = overloads[overload]?.[0] <= end ? OVERLOADED : isCounted ? WITHIN : UNCOUNTED;
    cells[column] = ramp + Math.ceil(((SHADES - 1) * (matching || following)) / (end - start + 1));
  }
  return cells;
}

/** A box around each broken stretch, so that it does not rest on hue. Those within `gap` join. */
export function violationBoxes(rows, evaluation, { first, last }, gap) {
  const boxes = { x: [], y: [] };
  rows.forEach((row, y) => {
    const merged = [];
    for (const [from, to] of overloadsOf(row, evaluation)) {
      if (to < first || from > last) continue;
      if (merged.length && from - merged.at(-1)[1] - 1 < gap) merged.at(-1)[1] = to;
      else merged.push([from, to]);
    }
    for (const [from, to] of merged) {
      const [left, right, top, bottom] = [from + 0.5, to + 1.5, y - 0.45, y + 0.45];
      boxes.x.push(left, right, right, left, left, null);
      boxes.y.push(top, top, bottom, bottom, top, null);
    }
  });
  return boxes;
}

/** The marks between two values of the position axis. `widthOf(text)` is in positions. */
export function violationMarks(rows, evaluation, [left, right], widthOf) {
  const drawn = { x: [], y: [], text: [] };
  const isInView = ({ position }) => position + 1 >= left && position + 1 <= right;
  rows.forEach((row, y) => {
    const marks = row.tally?.(evaluation).marks.filter(isInView) ?? [];
    for (const { position, count } of fittedMarks(marks, widthOf)) {
      drawn.x.push(position + 1);
      drawn.y.push(y);
      drawn.text.push(markText(count));
    }
  });
  return drawn;
}
