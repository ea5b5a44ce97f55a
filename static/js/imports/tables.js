// Tables built from rows of cells.

import { el } from "../dom.js";

/** A table's head and body. A column is a heading, or a heading and the class of its cells. */
export function tableParts(columns, rows) {
  const described = columns.map((column) => (Array.isArray(column) ? column : [column]));
  const headings = described.map(([text, kind]) => el("th", { scope: "col", class: kind }, text));
  const cells = (row) => row.map((cell, c) => el("td", { class: described[c][1] }, cell));
  return [
    el("thead", {}, el("tr", {}, headings)),
    el(
      "tbody",
      {},
      rows.map((row) => el("tr", {}, cells(row))),
    ),
  ];
}

export const percent = (fraction) =>
  Number.isFinite(fraction) ? `${Math.round(100 * fraction)}%` : "–";

export const scrollingTable = (caption, columns, rows) =>
  el(
    "div",
    { class: "table-wrap", tabindex: 0, role: "region", "aria-label": caption },
    el("table", {}, el("caption", {}, caption), tableParts(columns, rows)),
  );
