// Builds a rule's condition, such as `Engine = EV | Hybrid and Sunroof`, from menus.
// A column is { heading, is_flag, values, value_count, codes }; values and codes are [text, cars].

import { el } from "../dom.js";
import { number } from "../format.js";
import { button, fill, menu, setChoices } from "../forms/controls.js";

const OPERATORS = [
  ["", "is yes"],
  ["=", "is"],
  ["!=", "is not"],
  ["has", "has the code"],
];
const LONGEST_MENU = 60;
const TYPED = "typed";

let made = 0;

/** Quotes keep a heading or value whole where it holds one of a condition's own signs or words. */
const quoted = (text) =>
  /^$|["|=≠]|<>|(^|\s)(and|has)(\s|$)/i.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

const sameText = (a, b) => a.trim().toLowerCase() === b.trim().toLowerCase();

const changed = (element) => element.dispatchEvent(new Event("input", { bubbles: true }));

/** A cell such as "S1 S2" counts as a code too, but is not worth offering beside its parts. */
function singleCodes({ codes = [] }) {
  const all = new Set(codes.map(([code]) => code));
  const isCompound = (parts) => parts.length > 1 && parts.every((part) => all.has(part));
  return codes.filter(([code]) => !isCompound(code.split(/[\s/+]+/)));
}

/** A menu of a few values, or else a text field that suggests the commonest. */
function valueField(known, isComplete, initial, label) {
  const element = el("span");
  const typed = el("input", { "aria-label": label, required: true, value: initial });
  const chosen = initial == null ? 0 : known.findIndex(([text]) => sameText(text, initial));
  if (!isComplete || !known.length || known.length > LONGEST_MENU || chosen < 0) {
    const options = known.map(([text]) => new Option(text));
    const suggestions = el("datalist", { id: `values-${++made}` }, options);
    typed.setAttribute("list", suggestions.id);
    typed.required = initial !== "";
    element.append(typed, suggestions);
    return { element, read: () => (typed.checkValidity() ? typed.value.trim() : null) };
  }
  const choices = known.map(([text, cars], i) => [`${i}`, `${text || "blank"} (${number(cars)})`]);
  const select = menu([...choices, [TYPED, "another value…"]], { "aria-label": label });
  select.selectedIndex = chosen;
  select.addEventListener("input", () => {
    if (select.value !== TYPED) return;
    element.append(typed);
    typed.focus();
    select.hidden = true;
  });
  element.append(select);
  const read = () => (select.hidden ? typed.value.trim() || null : known[select.value][0]);
  return { element, read };
}

class ClauseFields {
  #values = [];
  #valueBox = el("span", { class: "row" });

  constructor(columns, clause) {
    const at = clause ? columns.findIndex(({ heading }) => sameText(heading, clause.heading)) : -1;
    this.columns = clause && at < 0 ? [...columns, { heading: clause.heading }] : columns;
    const headings = this.columns.map(({ heading }, c) => [`${c}`, heading]);
    this.heading = menu([["", "Choose a column…"], ...headings], {
      "aria-label": "Column",
      required: true,
      oninput: () => this.#showOperators(),
    });
    this.operator = menu([], { "aria-label": "Comparison", oninput: () => this.#showValues() });
    if (clause) this.heading.value = at < 0 ? columns.length : at;
    this.element = el("span", { class: "row" }, this.heading, this.operator, this.#valueBox);
    this.#showOperators(clause);
  }

  /** Null until every choice is made. */
  get text() {
    const [column, operator] = [this.#column, this.operator.value];
    const values = this.#values.map((value) => value.read());
    if (!column || values.includes(null)) return null;
    const heading = quoted(column.heading);
    return operator ? `${heading} ${operator} ${values.map(quoted).join(" | ")}` : heading;
  }

  get #column() {
    return this.columns[this.heading.value];
  }

  #showOperators(clause) {
    const column = this.#column ?? {};
    const isOffered = ([operator]) =>
      operator || column.is_flag || !column.values || clause?.operator === "";
    setChoices(this.operator, OPERATORS.filter(isOffered));
    const codes = singleCodes(column).length;
    const listsCodes = codes > 0 && codes < column.value_count;
    this.operator.value = clause?.operator ?? (column.is_flag ? "" : listsCodes ? "has" : "=");
    this.operator.hidden = !this.#column;
    this.#showValues(clause?.values);
  }

  #showValues(initial = [null]) {
    this.#values = [];
    if (this.#column && this.operator.value) initial.forEach((value) => this.#addValue(value));
    this.#drawValues();
  }

  #addValue(initial) {
    const { values = [], value_count: count } = this.#column;
    const codes = singleCodes(this.#column);
    const known = this.operator.value === "has" && codes.length ? codes : values;
    const label = this.#values.length ? `Value ${this.#values.length + 1}` : "Value";
    this.#values.push(valueField(known, known === codes || known.length === count, initial, label));
  }

  #drawValues() {
    const edit = (change) => () => {
      change();
      this.#drawValues();
      this.#values.at(-1).element.querySelector(":not([hidden])").focus();
      changed(this.element);
    };
    const small = { class: "small quiet link" };
    const more = edit(() => this.#addValue(null));
    const fewer = edit(() => this.#values.pop());
    fill(
      this.#valueBox,
      this.#values.flatMap(({ element }, i) => [i > 0 && el("span", {}, "or"), element]),
      this.#values.length > 0 && button("or…", more, { ...small, title: "Add another value" }),
      this.#values.length > 1 && button("Remove the last value", fewer, small),
    );
  }
}

export class ConditionFields {
  #clauses = [];
  #typed = null;

  /** A condition whose `clauses` are not known, since it is wrong, is offered as its `text`. */
  constructor(legend, columns, { clauses, text } = {}) {
    this.columns = columns;
    this.rows = el("div", { class: "clauses" });
    this.element = el("fieldset", {}, el("legend", {}, legend), this.rows);
    if (text && !clauses) this.#typed = el("input", { "aria-label": legend, value: text });
    else this.#clauses = (clauses ?? [null]).map((clause) => new ClauseFields(columns, clause));
    this.#draw();
  }

  /** The condition as a rule's table has it, or null until every choice is made. */
  get text() {
    if (this.#typed) return this.#typed.value.trim() || null;
    const texts = this.#clauses.map((clause) => clause.text);
    return texts.includes(null) ? null : texts.join(" and ");
  }

  #edit(clauses) {
    [this.#clauses, this.#typed] = [clauses, null];
    this.#draw();
    clauses.at(-1).heading.focus();
    changed(this.element);
  }

  #draw() {
    const small = { class: "small quiet link" };
    const add = () => this.#edit([...this.#clauses, new ClauseFields(this.columns)]);
    if (this.#typed) return fill(this.rows, this.#typed, button("Choose from menus", add, small));
    const row = (clause, i) => {
      const remove = () => this.#edit(this.#clauses.filter((each) => each !== clause));
      const label = { ...small, "aria-label": `Remove condition ${i + 1}` };
      return el(
        "div",
        { class: "row", role: "group", "aria-label": `Condition ${i + 1}` },
        i > 0 && el("span", {}, "and"),
        clause.element,
        this.#clauses.length > 1 && button("Remove", remove, label),
      );
    };
    fill(this.rows, this.#clauses.map(row), button("Add a condition", add, small));
  }
}
