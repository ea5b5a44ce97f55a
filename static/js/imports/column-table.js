// A row of choices for each column of an order list: its role and, for an option, its ratio,
// priority and marks. Rows are kept and updated, so that an answer never disturbs typing.

import { el } from "../dom.js";
import { number } from "../format.js";
import { fill, menu, setChoices } from "../forms/controls.js";

const ROLES = Object.entries({
  identifier: "Identifier",
  colour: "Paint colour",
  option: "Option with a ratio",
  quantity: "Number of cars",
  class: "Class",
  position: "Planned position",
  carried: "Carried along",
  ignored: "Left out",
});
export const SINGLE_ROLES = ["identifier", "colour", "quantity", "class", "position"];
const PRIORITIES = Object.entries({ high: "high priority", low: "low priority" });
const SHOWN_VALUES = 4;
const MOST_MARKS = 24;

class ColumnRow {
  /** What the user has said: any of role, ratio, priority and yes_marks. */
  answer = {};
  #marks = el("div", { class: "row marks" });
  #values = el("div", { class: "help" });
  #shownValues = null;

  constructor(key, takeRole) {
    const named = (what) => ({ "aria-label": `${what} of ${key}` });
    const answering = (name) => ({
      oninput: ({ target }) => {
        // To give a ratio is to say that the column is an option.
        this.answer = { ...this.answer, role: "option", [name]: target.value };
      },
    });
    this.key = key;
    this.role = menu(ROLES, { ...named("Role"), oninput: () => takeRole(this, this.role.value) });
    this.ratio = el("input", { ...named("Ratio"), ...answering("ratio"), placeholder: "2 of 5" });
    this.priority = menu(PRIORITIES, { ...named("Priority"), ...answering("priority") });
    this.option = el(
      "div",
      { class: "row option-fields" },
      el("span", { class: "row" }, "At most", this.ratio, this.priority),
      this.#marks,
    );
    const heading = el("div", {}, el("strong", {}, key), this.#values);
    this.element = el("div", { class: "column" }, heading, this.role, this.option);
  }

  /** `asked` is the kind of the open question about this column, if there is one. */
  show(column, { asked, hasColours }) {
    const { role, ratio, priority } = { ...column, ...this.answer };
    const isOpen = asked && !this.answer.role;
    setChoices(this.role, isOpen && asked === "role" ? [["", "Choose…"], ...ROLES] : ROLES);
    this.role.value = !isOpen ? role : ({ role: "", ratios: "option" }[asked] ?? role);
    this.role.hidden = Boolean(column.hasOnlyRatio);
    this.option.hidden = this.role.value !== "option";
    if (this.ratio !== document.activeElement) this.ratio.value = ratio ?? "";
    this.priority.value = priority ?? "high";
    this.priority.hidden = !hasColours;
    const { values = [], value_count: count } = column;
    const first = values.slice(0, SHOWN_VALUES).map(([text]) => text || "blank");
    this.#values.textContent = first.join(", ") + (count > SHOWN_VALUES ? ", …" : "");
    if (!column.hasOnlyRatio) this.#showMarks(column);
  }

  #showMarks({ values, yes_marks: guessed }) {
    const yes = this.answer.yes_marks ?? guessed ?? [];
    if (JSON.stringify(values) !== this.#shownValues) {
      this.#shownValues = JSON.stringify(values);
      fill(this.#marks, "Yes is", values ? this.#markBoxes(values) : this.#markField(yes));
    }
    for (const box of this.#marks.querySelectorAll("[type=checkbox]"))
      box.checked = yes.includes(box.value);
  }

  #markBoxes(values) {
    const oninput = () => {
      this.answer.yes_marks = [...this.#marks.querySelectorAll(":checked")].map((box) => box.value);
    };
    return values.slice(0, MOST_MARKS).map(([value, cars]) => {
      const text = value || "blank";
      const label = `${text} means yes in ${this.key}`;
      const box = el("input", { type: "checkbox", value, oninput, "aria-label": label });
      return el("label", {}, box, ` ${text} `, el("span", { class: "muted" }, `(${number(cars)})`));
    });
  }

  /** A saved plant has no cars whose marks could be offered. */
  #markField(yes) {
    return el("input", {
      "aria-label": `Marks for yes in ${this.key}`,
      placeholder: "the usual marks",
      title: "Put | between several marks",
      value: yes.map((mark) => mark || '""').join(" | "),
      oninput: ({ target }) => {
        const marks = target.value.split("|").map((mark) => mark.trim());
        const typed = marks.filter(Boolean).map((mark) => (mark === '""' ? "" : mark));
        this.answer.yes_marks = typed.length ? typed : undefined;
      },
    });
  }
}

export class ColumnTable {
  /** The columns that a question or a warning is about. Once there, they stay. */
  doubted = el("div", { class: "columns" });
  others = el("div", { class: "columns" });
  #rows = new Map();
  #doubtedKeys = new Set();

  rowOf(key) {
    if (!this.#rows.has(key))
      this.#rows.set(key, new ColumnRow(key, (row, role) => this.#takeRole(row, role)));
    return this.#rows.get(key);
  }

  /** The answers about these columns, as the API's `choices`. */
  choices(keys) {
    const answers = keys.map((key) => [key, this.rowOf(key).answer]);
    const options = answers.filter(([, { role = "option" }]) => role === "option");
    const byKey = (entries, name) =>
      Object.fromEntries(entries.filter(([, a]) => a[name]).map(([key, a]) => [key, a[name]]));
    return {
      roles: byKey(answers, "role"),
      ratios: byKey(options, "ratio"),
      priorities: byKey(options, "priority"),
      yes_marks: byKey(options, "yes_marks"),
    };
  }

  show(columns, { question, doubted = [] } = {}) {
    const asked = question?.kind === "rule" ? [] : (question?.columns ?? []);
    // A row that moved would take the focus with it, out from under the user.
    const isInUse = (key) => this.rowOf(key).element.contains(document.activeElement);
    for (const key of [...asked, ...doubted]) if (!isInUse(key)) this.#doubtedKeys.add(key);
    const hasColours = columns.some(({ role }) => role === "colour");
    for (const column of columns) {
      const kind = asked.includes(column.key) && question.kind;
      this.rowOf(column.key).show(column, { asked: kind, hasColours });
    }
    for (const box of [this.doubted, this.others]) {
      const rows = columns
        .filter(({ key }) => this.#doubtedKeys.has(key) === (box === this.doubted))
        .map(({ key }) => this.rowOf(key).element);
      for (const row of [...box.children]) if (!rows.includes(row)) row.remove();
      rows.forEach((row, i) => box.children[i] === row || box.insertBefore(row, box.children[i]));
      box.hidden = !rows.length;
    }
  }

  /** The column that had a single role gives it up. */
  #takeRole(row, role) {
    for (const { answer } of SINGLE_ROLES.includes(role) ? this.#rows.values() : [])
      if (answer.role === role) answer.role = "carried";
    row.answer.role = role;
    row.option.hidden = role !== "option";
  }
}
