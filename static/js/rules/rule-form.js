// The form for one rule. It reads the rule back as a sentence while the choices are made.

import { el } from "../dom.js";
import { capitalised, counted, number } from "../format.js";
import { button, field, fill, menu } from "../forms/controls.js";
import { LatestAnswer } from "../forms/latest-answer.js";
import { ConditionFields } from "./condition-fields.js";
import { evenSpread, kindOf, KINDS } from "./kinds.js";

const LIMITS = Object.entries({
  most: "At most",
  least: "At least",
  exactly: "Exactly",
  between: "Between",
});
const PRIORITIES = Object.entries({
  hard: "Hard: must be kept",
  high: "High: broken only if need be",
  low: "Low: kept if it can be",
});

export const matchingText = (matching, cars) =>
  `${number(matching)} of ${counted(cars, "car")} ${matching === 1 ? "matches" : "match"}`;

const whole = (label, attributes) =>
  el("input", { type: "number", "aria-label": label, required: true, ...attributes });

export class RuleForm {
  /** Whether the user has made any choice. */
  isTouched = false;
  #typedFields = new Set();
  #checked = null;
  #fields = {
    limit: menu(LIMITS, { "aria-label": "Limit" }),
    count: whole("Number of cars", { min: 0, value: 1 }),
    upTo: whole("Greatest number of cars", { min: 0 }),
    length: whole("Length", { min: 1, value: 3 }),
    from: whole("From position", { required: false, placeholder: "first" }),
    to: whole("To position", { required: false, placeholder: "last" }),
    due: whole("Position", { min: 1 }),
  };
  #upTo = el("span", { class: "row" }, "and", this.#fields.upTo);
  #words = el("div", { class: "stack" });
  #readBack = el("div", { class: "read-back", role: "status" });

  /**
   * `check(rule)` resolves to { checked, cars, impossible }, and `save(checked)` takes a rule that
   * has passed. `editing` is a checked rule to start from.
   */
  constructor({ columns, editing, check, save, cancel }) {
    const { rule = {}, clauses = {} } = editing ?? {};
    const condition = (legend, key) =>
      new ConditionFields(legend, columns, { clauses: clauses[key], text: rule[key] });
    this.cars = condition("Which cars", "cars");
    this.before = condition("The cars that come later", "before");
    const kinds = Object.entries(KINDS).map(([kind, { title }]) => [kind, title]);
    this.kind = menu(kinds, { oninput: () => this.#showKind() });
    this.priority = menu(PRIORITIES);
    this.priority.value = PRIORITIES.some(([p]) => p === rule.priority) ? rule.priority : "high";
    this.name = el("input", { maxlength: 200, placeholder: "Optional", value: rule.name });
    this.element = el(
      "form",
      {
        class: "rule-form stack",
        novalidate: true,
        "aria-label": editing ? "Edit the rule" : "New rule",
      },
      this.cars.element,
      el("div", { class: "field-row" }, field("Kind of rule", this.kind)),
      this.#words,
      el(
        "div",
        { class: "field-row" },
        field("Priority", this.priority),
        field("Name of the rule", this.name),
      ),
      this.#readBack,
      el(
        "div",
        { class: "row" },
        el("button", { class: "primary" }, editing ? "Change the rule" : "Add the rule"),
        button("Cancel", cancel),
      ),
    );
    this.answer = new LatestAnswer({
      ask: () => this.#ask(check),
      show: (answer) => this.#show(answer),
      fail: ({ message }) => this.#show({ checked: { error: message } }),
      busy: this.#readBack,
    });
    this.element.addEventListener("input", (event) => {
      this.isTouched = true;
      this.#typedFields.add(event.target);
      this.#showAmount();
      this.answer.after(event);
    });
    this.element.addEventListener("submit", async (event) => {
      event.preventDefault();
      await (this.#checked?.error ? this.answer.now() : this.answer.settled());
      // Only now, since an answer may fill in the limits of an even spread.
      if (!this.element.reportValidity()) return;
      if (this.#checked && !this.#checked.error && this.element.isConnected) save(this.#checked);
    });
    if (editing) {
      const [kind, values] = kindOf(rule);
      this.kind.value = kind;
      this.#setValues(values);
      this.#typedFields = new Set(Object.values(this.#fields));
    }
    this.#showKind();
    this.answer.now();
  }

  focus() {
    this.element.scrollIntoView({ block: "nearest" });
    this.element.querySelector("select, input").focus();
  }

  /** The rule as a row of the table, or null until every choice is made. */
  get rule() {
    const [cars, isBefore] = [this.cars.text, this.kind.value === "before"];
    const before = isBefore ? this.before.text : "";
    if (cars == null || before == null || this.#words.querySelector("input:invalid")) return null;
    const values = Object.entries(this.#fields).map(([name, { value, type }]) => [
      name,
      type !== "number" ? value : value === "" ? null : Number(value),
    ]);
    const cells = KINDS[this.kind.value].cells(Object.fromEntries(values));
    return { cars, ...cells, before, priority: this.priority.value, name: this.name.value };
  }

  async #ask(check) {
    if (this.cars.text == null) return {};
    // Any rule will do to count the cars.
    const counting = () => check({ cars: this.cars.text, at_least: 0 });
    const { limit, count, upTo, length } = this.#fields;
    const isTyped = (each) => this.#typedFields.has(each);
    if (this.kind.value === "spread" && ![limit, count, upTo].some(isTyped)) {
      const { checked, cars } = await counting();
      const block = isTyped(length) ? Number(length.value) : null;
      if (checked.matching && block !== 0 && ![limit, count, upTo].some(isTyped))
        this.#setValues(evenSpread(checked.matching, cars, block));
    }
    return this.rule ? check(this.rule) : { ...(await counting()), isPartial: true };
  }

  #show({ checked, cars, impossible = [], isPartial }) {
    this.#checked = isPartial ? null : checked;
    const { sentence, error, matching, warnings = [] } = checked ?? {};
    const missing = checked
      ? "Fill in the rest of the rule."
      : "Choose which cars the rule is about.";
    const doubts = [...warnings.map((text) => `${capitalised(text)}.`), ...impossible];
    fill(
      this.#readBack,
      error
        ? el("p", { class: "field-error" }, capitalised(error))
        : el("p", {}, this.#checked ? el("strong", {}, `${sentence}.`) : missing),
      matching != null && el("p", { class: "muted" }, `${matchingText(matching, cars)}.`),
      doubts.map((text) => el("p", { class: "doubt" }, text)),
    );
  }

  #setValues(values) {
    for (const [name, value] of Object.entries(values)) this.#fields[name].value = value ?? "";
    this.#showAmount();
  }

  #showAmount() {
    this.#upTo.hidden = this.#fields.upTo.disabled = this.#fields.limit.value !== "between";
  }

  #showKind() {
    const [fields, { words, help }] = [this.#fields, KINDS[this.kind.value]];
    const slots = { ...fields, amount: [fields.limit, fields.count, this.#upTo] };
    const line = (text) =>
      el(
        "div",
        { class: "row" },
        text.split(/[{}]/).flatMap((part, i) => (i % 2 ? slots[part] : part)),
      );
    const takesRange = words.includes("{length}") || words.includes("{count}");
    if (!this.#typedFields.has(fields.length))
      fields.length.value = this.kind.value === "window" ? 3 : "";
    fill(
      this.#words,
      line(words),
      help && el("p", { class: "help" }, help),
      this.kind.value === "before" && this.before.element,
      takesRange &&
        el(
          "details",
          { class: "small", open: Boolean(fields.from.value || fields.to.value) },
          el("summary", {}, "Only on a part of the line"),
          line("From position {from} to {to}"),
        ),
    );
    this.#showAmount();
  }
}
