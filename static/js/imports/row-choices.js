// Which sheet, code page, header and rows of a file are read.

import { el } from "../dom.js";
import { counted } from "../format.js";
import { button, field, fill, menu, setChoices } from "../forms/controls.js";
import { scrollingTable } from "./tables.js";

const USES = Object.entries({ car: "Car", "left out": "Left out", header: "Header" });
const MOST_LINES = 5000;

/** Line numbers, typed as in "4, 10-12". */
class LineField {
  input = el("input", { placeholder: "Such as 4, 10-12" });

  constructor(label) {
    this.label = label;
    this.element = field(label, this.input);
  }

  get lines() {
    const parts = this.input.value.replace(/\s*[-–]\s*/g, "-").split(/[\s,;]+/);
    return parts.filter(Boolean).flatMap((part) => {
      const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(part) ?? [];
      const length = last - first + 1;
      if (!(first > 0 && length > 0 && length <= MOST_LINES))
        throw new Error(
          `${this.label}: “${part}” is not a line, or a range of up to ${counted(MOST_LINES, "line")}.`,
        );
      return Array.from({ length }, (_, i) => Number(first) + i);
    });
  }

  set lines(lines) {
    const ranges = [];
    for (const line of [...new Set(lines)].sort((a, b) => a - b)) {
      if (ranges.at(-1)?.[1] === line - 1) ranges.at(-1)[1] = line;
      else ranges.push([line, line]);
    }
    this.input.value = ranges.map(([a, b]) => (a === b ? a : `${a}-${b}`)).join(", ");
  }
}

export class RowChoices {
  #sheet = menu([], { oninput: () => this.#forgetLines() });
  #encoding = menu([]);
  #header = el("input", { type: "number", min: 1 });
  #leaveOut = new LineField("Lines to leave out");
  #takeIn = new LineField("Lines to count as cars");
  #table = el("div");
  #list = null;

  /** `onChange` is for changes that no input event tells of. */
  constructor(onChange) {
    this.onChange = onChange;
    this.sheetField = field("Sheet", this.#sheet);
    this.encodingField = field("Code page", this.#encoding);
    this.lineFields = [
      field("Header line", this.#header),
      this.#leaveOut.element,
      this.#takeIn.element,
    ];
    const fields = [this.sheetField, this.encodingField, ...this.lineFields];
    this.element = el(
      "div",
      { class: "stack" },
      el("div", { class: "fields" }, fields),
      this.#table,
    );
  }

  /** As the API's `choices`. Throws if a field cannot be understood. */
  get choices() {
    return {
      sheet: this.#sheet.value || null,
      encoding: this.#encoding.value || null,
      header_row: this.#header.value === "" ? null : Number(this.#header.value),
      leave_out: this.#leaveOut.lines,
      take_in: this.#takeIn.lines,
    };
  }

  get gist() {
    const { sheet, header_row: header, left_out_count: leftOut } = this.#list;
    const parts = [
      sheet && `sheet ${sheet}`,
      header && `header on line ${header}`,
      leftOut && `${counted(leftOut, "row")} left out`,
    ];
    return parts.filter(Boolean).join(" · ");
  }

  /** Line numbers are offered only for a list that `isAlone`, since they would apply to all. */
  show(list, encodings, isAlone) {
    this.#list = list;
    const keepChoice = (select, guess, choices) => {
      const { value } = select;
      setChoices(select, [["", guess], ...choices]);
      select.value = value;
    };
    const sheets = list.sheets.map(({ name, hidden }) => [
      name,
      hidden ? `${name} (hidden)` : name,
    ]);
    const pages = Object.entries(encodings).map(([page, title]) => [page, `${title} (${page})`]);
    keepChoice(this.#sheet, "As carseq finds it", sheets);
    keepChoice(this.#encoding, "As carseq finds it", pages);
    this.sheetField.hidden = sheets.length < 2;
    this.encodingField.hidden = !list.encoding;
    this.#header.placeholder = list.header_row ?? "";
    for (const each of [...this.lineFields, this.#table]) each.hidden = !isAlone;
    this.#drawTable();
  }

  /** Buttons that answer the warnings about rows, sheets and the code page. */
  quickAnswers(warnings) {
    const small = { class: "small" };
    const opener = (text, select) => {
      const open = () => {
        select.closest("details").open = true;
        select.focus();
      };
      return button(text, open, small);
    };
    const overrule = ({ lines, are_cars: areCars, where }) => {
      const [first, isOne] = [lines[0], lines.length === 1];
      const which = where ? `where ${where}` : `from line ${first}`;
      const rows = isOne ? `line ${first}` : `the ${counted(lines.length, "row")} ${which}`;
      const text = areCars ? `Leave out ${rows}` : `Count ${rows} as ${isOne ? "a car" : "cars"}`;
      const answer = () => {
        this.#use(lines, areCars ? "left out" : "car");
        this.onChange();
      };
      return button(text, answer, small);
    };
    const isDoubted = (shown, pattern) => !shown.hidden && warnings.some((w) => pattern.test(w));
    return [
      ...(this.#table.hidden ? [] : this.#list.row_doubts.map(overrule)),
      isDoubted(this.encodingField, /code page/) && opener("Choose the code page", this.#encoding),
      isDoubted(this.sheetField, /sheets/i) && opener("Choose the sheet", this.#sheet),
    ].filter(Boolean);
  }

  /** For another file, whose sheets and lines are its own. */
  reset() {
    this.#sheet.value = this.#encoding.value = "";
    this.#forgetLines();
  }

  #forgetLines() {
    this.#header.value = "";
    this.#leaveOut.lines = this.#takeIn.lines = [];
  }

  #use(lines, use) {
    const changing = new Set(lines);
    for (const [list, purpose] of [
      [this.#leaveOut, "left out"],
      [this.#takeIn, "car"],
    ]) {
      try {
        const others = list.lines.filter((line) => !changing.has(line));
        list.lines = use === purpose ? [...others, ...lines] : others;
      } catch {
        // What was typed there stays, and the next reading says what is wrong with it.
      }
    }
    if (use === "header") this.#header.value = lines[0];
  }

  #drawTable() {
    const { rows, left_out: leftOut, doubtful, row_count: count } = this.#list;
    const byLine = new Map();
    for (const row of leftOut) byLine.set(row.line, { ...row, use: "left out" });
    for (const row of rows) byLine.set(row.line, row);
    for (const row of doubtful) byLine.set(row.line, { ...row, use: "car" });
    const shown = [...byLine.values()].sort((a, b) => a.line - b.line);
    const width = Math.max(0, ...shown.map(({ cells }) => cells.length));
    const tableRow = ({ line, cells, use, why }) => {
      const select = menu(use === "setting" ? [...USES, [use, "Setting"]] : USES, {
        id: `use-of-${line}`,
        "aria-label": `Use of line ${line}`,
        "data-use": use,
        disabled: use === "header",
        oninput: () => this.#use([line], select.value),
      });
      select.value = use;
      const padded = Array.from({ length: width }, (_, c) => cells[c] ?? "");
      return [`${line}`, [select, why && el("div", { class: "help" }, why)], ...padded];
    };
    const columns = Array.from({ length: width }, (_, c) => `Column ${c + 1}`);
    const caption =
      shown.length < count
        ? `The first, the last and the doubtful of ${counted(count, "row")}`
        : "The file's rows";
    const { scrollTop = 0, scrollLeft = 0 } = this.#table.firstChild ?? {};
    const focused = this.#table.contains(document.activeElement) && document.activeElement.id;
    const table = scrollingTable(
      caption,
      [["Line", "number"], "Use", ...columns],
      shown.map(tableRow),
    );
    table.classList.add("tall", "file-rows");
    fill(this.#table, table);
    table.scrollTo(scrollLeft, scrollTop);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }
}
