// What the assembly-line heatmap shows: its rows, the colour of each cell, and its marks.

import { blend, CLASS_COLOURS } from "./colours.js";
import { themeColour } from "./plot.js";

// A cell's value is an index into `palette()`. Where one column stands for several cars, its
// shade says how many of them need the option.
const SHADES = 5;
const [WITHIN, OVERLOADED, EARLIER, CLASSES] = [0, SHADES, 2 * SHADES, 3 * SHADES];
const MOST_CROSSES = 150;

export function palette() {
  const ramp = (from, to) =>
    Array.from({ length: SHADES }, (_, i) =>
      blend(themeColour(from), themeColour(to), i / (SHADES - 1)),
    );
  return [
    ...ramp("sunken", "car"),
    ...ramp("overload-soft", "overload"),
    ...ramp("line", "car-earlier"),
    ...CLASS_COLOURS,
  ];
}

/** The rows from the top: strips for class and paint, then the options, high priority first. */
export function lineRows(instance) {
  const options = [...instance.options.keys()].sort(
    (a, b) => instance.options[b].high_priority - instance.options[a].high_priority,
  );
  const paintIndex = new Map(instance.paints.map((paint, i) => [paint, i % CLASS_COLOURS.length]));
  const paint = {
    label: "paint",
    strip: (c) => paintIndex.get(instance.classes[c].colour),
    isPaint: true,
  };
  return [
    ...(instance.hasPaint ? [paint] : []),
    ...(instance.day ? [] : [{ label: "class", strip: instance.colourIndex }]),
    ...options.map((option) => ({ label: instance.optionLabel(option), option })),
  ];
}

const overloadsOf = (row, evaluation) =>
  row.strip
    ? row.isPaint
      ? evaluation.longBatches
      : []
    : evaluation.byOption[row.option].overloads;

/** One row's cells for the positions `first` to `last`, `size` cars to a column. */
export function rowCells(instance, order, evaluation, row, { first, last, size }) {
  const cells = new Array(Math.ceil((last - first + 1) / size));
  const needs = instance.needs[row.option];
  const overloads = overloadsOf(row, evaluation);
  let overload = 0;
  for (let column = 0, start = first; start <= last; column++, start += size) {
    if (row.strip) {
      cells[column] = CLASSES + row.strip(instance.classAt(order, start));
      continue;
    }
    const end = Math.min(start + size - 1, last);
    let needing = 0;
    for (let at = start; at <= end; at++) needing += needs[instance.classAt(order, at)];
    while (overloads[overload]?.[1] < start) overload++;
    const ramp = overloads[overload]?.[0] <= end ? OVERLOADED : start < 0 ? EARLIER : WITHIN;
    cells[column] = ramp + Math.ceil(((SHADES - 1) * needing) / (end - start + 1));
  }
  return cells;
}

/**
 * A box around each overloaded stretch, and a cross in it while they are few, so that a
 * violation does not rest on hue. Boxes closer than `gap` cars are merged.
 */
export function violationMarks(rows, evaluation, { first, last }, gap) {
  const boxes = { x: [], y: [] };
  const crosses = { x: [], y: [] };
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
      crosses.x.push((left + right) / 2);
      crosses.y.push(y);
    }
  });
  return { boxes, crosses: crosses.x.length <= MOST_CROSSES ? crosses : { x: [], y: [] } };
}
