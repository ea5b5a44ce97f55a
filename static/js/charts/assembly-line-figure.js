// The assembly line's traces and layout, for the page or for a saved picture. Only the cars in view
// are drawn, at most one column to a pixel, so 50,000 cars cost little more than 1,000.

import { counted, number } from "../format.js";
import { markText } from "../marks.js";
import { palette, rowCells, violationBoxes, violationMarks } from "./assembly-line-cells.js";
import { axis, escapeLabel, fontSize, themeColour } from "./plot.js";

const MOST_COLUMNS = 1500;
const MOST_CELLS = 80_000;
const MOST_MARKS = 1200;
export const MOST_PAINTS = 40;
/** With more rows than this, the chart is higher than a screen. */
const TALL = 40;

function shortened(label, longest) {
  const end = Math.floor(0.4 * longest);
  return label.length > longest
    ? `${label.slice(0, longest - end - 1)}…${label.slice(-end)}`
    : label;
}

/** What a row adds to the result: "3", or "3 high" where priorities differ. */
function countText(row, evaluation, isRanked, isNarrow) {
  if (!row.tally) return "";
  const { violations } = row.tally(evaluation);
  if (row.isPaint) {
    const count = evaluation.colour_changes;
    const changes = isNarrow ? number(count) : counted(count, "change");
    return violations ? `${changes} <b>${markText(violations)}</b>` : changes;
  }
  return violations
    ? `<b>${number(violations)}${isRanked && !isNarrow ? ` ${row.priority}` : ""}</b>`
    : "0";
}

function rowAxes({ rows, top, evaluation }, width, size) {
  const isRanked = rows.some(({ priority }) => priority && priority !== "high");
  const longest = width < 500 ? 18 : width < 1100 ? 26 : 36;
  const label = ({ label, priority }) => {
    const text = escapeLabel(shortened(label, longest));
    return isRanked && priority && priority !== "low" ? `<b>${text}</b>` : text;
  };
  const shared = {
    range: [rows.length - 0.5, top],
    fixedrange: true,
    showgrid: false,
    ticks: "",
    tickvals: [...rows.keys()],
    tickfont: { size },
  };
  return {
    yaxis: axis("", { ...shared, ticklabelstandoff: 4, ticktext: rows.map(label) }),
    yaxis2: axis(width < 500 ? "" : "violations", {
      ...shared,
      overlaying: "y",
      side: "right",
      ticklabelstandoff: 8,
      ticktext: rows.map((row) => countText(row, evaluation, isRanked, width < 500)),
    }),
  };
}

/** Dotted lines where the day before and the kept cars end, and frames. */
function outlines({ instance, order, rows, top, range: [from, to], chosen }) {
  const keep = instance.kept.length < instance.cars ? instance.kept.length : 0;
  const borders = [
    instance.earlier.length && { x: 0.5, text: "◂ day before" },
    keep && { x: keep + 0.5, text: `◂ ${counted(keep, "car")} kept` },
  ].filter((border) => border && border.x >= from && border.x <= to);
  const across = { y0: 0, y1: 1, yref: "paper" };
  const dotted = { color: themeColour("text"), width: 1.5, dash: "dot" };
  const shapes = borders.map(({ x }) => ({ type: "line", x0: x, x1: x, ...across, line: dotted }));
  const frame = (x0, x1, colour, width) => ({
    x0,
    x1,
    line: { color: themeColour(colour), width },
  });
  // White paint on a light page, and black on a dark one, show only within a frame.
  if (rows[0]?.isPaint)
    shapes.push({ ...frame(from, Math.min(to, order.length + 0.5), "edge", 1), y0: top, y1: 0.5 });
  if (chosen !== null)
    shapes.push({ ...frame(chosen + 0.5, chosen + 1.5, "accent", 2), ...across });
  const label = { y: 1, yref: "paper", xanchor: "left", yanchor: "bottom", showarrow: false };
  return { shapes, annotations: borders.map((border) => ({ ...border, ...label, borderpad: 0 })) };
}

/** `line` is an AssemblyLineChart. `font` is the size of its type, in pixels. */
export function lineFigure(line, width, height, font) {
  const { instance, order, evaluation, rows, top, range } = line;
  const cars = range[1] - range[0];
  const view = {
    first: Math.max(-instance.earlier.length, Math.floor(range[0]) - 1),
    last: Math.min(order.length - 1, Math.ceil(range[1])),
    size: Math.ceil(cars / Math.min(MOST_COLUMNS, MOST_CELLS / rows.length, 1.25 * width)),
  };
  const rowHeight = (height - 4 * font) / (rows.length - 0.5 - top);
  const size = Math.min(font, 0.92 * rowHeight);
  // The labels and the counts take the rest of the width.
  const pixelsPerCar = Math.max(0.45 * width, width - 24 * font) / cars;
  const colours = palette(instance);
  const cells = {
    type: "heatmap",
    z: rows.map((row) => rowCells(instance, order, evaluation, row, view)),
    x0: view.first + 0.5 + view.size / 2,
    dx: view.size,
    y: [top, ...rows.map((_, y) => y + 0.5)],
    zmin: 0,
    zmax: colours.length - 1,
    colorscale: colours.map((colour, i) => [i / (colours.length - 1), colour]),
    showscale: false,
    xgap: pixelsPerCar > 7 ? 1 : 0,
    ygap: rowHeight > 16 ? 3 : 1,
    hoverinfo: "none",
  };
  const brokenRows = rows.filter((row) => row.tally?.(evaluation).violations).length;
  const leastGap = (cars * brokenRows) / MOST_MARKS;
  const widthOf = (text) => Math.max((size * (0.4 + 0.62 * text.length)) / pixelsPerCar, leastGap);
  const overlay = { type: "scatter", hoverinfo: "skip", showlegend: false };
  const boxes = {
    ...overlay,
    ...violationBoxes(rows, evaluation, view, Math.max(3 / pixelsPerCar, leastGap / 4) - 1),
    mode: "lines",
    line: { color: themeColour("text"), width: rowHeight > 16 ? 1.3 : 0.8, simplify: false },
  };
  const halo = ["1px 0", "-1px 0", "0 1px", "0 -1px"].map(
    (at) => `${at} 1px ${themeColour("card")}`,
  );
  const marks = {
    ...overlay,
    ...violationMarks(rows, evaluation, range, widthOf),
    yaxis: "y2",
    mode: "text",
    // A mark that is wider than its car ends there, and so stays on its window.
    textposition: pixelsPerCar < 0.8 * size ? "middle left" : "middle center",
    cliponaxis: false,
    textfont: { size, color: themeColour("text"), weight: "bold", shadow: halo.join(", ") },
  };
  const { shapes, annotations } = outlines(line);
  const layout = {
    shapes,
    annotations,
    margin: { l: 40, r: 10, t: annotations.length ? 1.4 * font : 2, b: 34 },
    xaxis: axis("position on the line", {
      range: [...range],
      uirevision: String(range),
      showgrid: false,
      tickformat: ",d",
      ...(rows.length > TALL && { side: "top", ticklabelstandoff: font }),
    }),
    ...rowAxes(line, width, size),
  };
  return { data: [cells, boxes, marks], layout };
}

/** The figure with its own legend of paints, in the page's theme. */
export function slideFigure(line, width, height) {
  const font = fontSize();
  const { instance, order, evaluation, rows, top, range, element } = line;
  const shown = { instance, order, evaluation, rows, top, range, chosen: null };
  const { data, layout } = lineFigure(shown, width, height - 9 * font, font);
  // Plotly's legend has an entry for each trace, so each paint gets an empty one.
  const paints = [...instance.paints].slice(0, MOST_PAINTS).map(([name, color]) => ({
    type: "scatter",
    mode: "markers",
    name: escapeLabel(shortened(name, 26)),
    x: [null],
    y: [null],
    marker: { symbol: "square", size: font, color, line: { color: themeColour("edge"), width: 1 } },
  }));
  const legend = { orientation: "h", x: 0.02, xref: "container", y: 0, yref: "container" };
  return {
    data: [...data, ...paints],
    layout: { ...element.layout, ...layout, showlegend: paints.length > 0, legend },
  };
}
