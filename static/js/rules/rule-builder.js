// A list of rules in words, with the means to add, edit, remove and load them.

import { api, formOf } from "../api.js";
import { el } from "../dom.js";
import { capitalised } from "../format.js";
import { bullets, button, fileButton, fill, notice } from "../forms/controls.js";
import { matchingText, RuleForm } from "./rule-form.js";

export const readRules = (file) => api("POST", "api/imports/rules", formOf([file]));

export class RuleBuilder {
  #shown = { rules: [], impossible: [], cars: null };
  #form = null;
  #editing = null;
  #turn = 0;
  #places = new Map();
  #list = el("div", { class: "stack" });
  #formBox = el("div");
  #error = el("p", { class: "field-error", role: "alert" });
  #add = button("Add a rule", () => this.open());
  #buttons = el(
    "div",
    { class: "row" },
    this.#add,
    fileButton("Load a rules file", (file) => this.load(readRules(file), file.name)),
  );

  /**
   * `check(rules)` resolves to the server's { rules, impossible, cars }. `onChange(rules)` is told
   * of each change. `columns` are as ConditionFields takes them, and may be set later.
   */
  constructor({ columns = [], check, onChange }) {
    Object.assign(this, { columns, check, onChange });
    const parts = [this.#list, this.#formBox, this.#buttons, this.#error];
    this.element = el("div", { class: "rule-builder stack" }, parts);
  }

  get rules() {
    return this.#shown.rules.map(({ rule }) => rule);
  }

  get hasDraft() {
    return Boolean(this.#form?.isTouched);
  }

  /** Throws if a rule is half built, since going on would lose it. */
  refuseDraft() {
    if (!this.hasDraft) return;
    this.element.closest("details")?.setAttribute("open", "");
    this.#form.focus();
    throw new Error("A rule is still open. Add it or cancel it first.");
  }

  show(checked) {
    const focused = this.#list.contains(document.activeElement) && document.activeElement.ariaLabel;
    const { rules, impossible } = (this.#shown = checked);
    fill(
      this.#list,
      rules.length > 0 && el("ol", { class: "rules" }, rules.map(this.#item, this)),
      impossible.length > 0 && !this.#form && notice("warning", bullets(impossible)),
    );
    this.#list.hidden = !rules.length;
    this.#formBox.hidden = !this.#form;
    this.#add.hidden = Boolean(this.#form);
    [...this.#list.querySelectorAll("button")].find((b) => b.ariaLabel === focused)?.focus();
  }

  /** Open the form, on the rule of that index or on a new one. */
  open(edited = null, { focus = true } = {}) {
    if (this.#form) return;
    // A file's rules may be loaded while the form is open.
    const place = () => edited ?? this.#shown.rules.length;
    const check = async (rule) => {
      const index = place();
      const { rules, ...rest } = await this.check(this.rules.toSpliced(index, 1, rule));
      return { checked: rules[index], ...rest };
    };
    const save = (checked) => {
      this.close();
      this.#change(this.#shown.rules.toSpliced(place(), 1, checked));
    };
    const editing = this.#shown.rules[place()];
    const cancel = () => this.close();
    this.#form = new RuleForm({ columns: this.columns, editing, check, save, cancel });
    this.#editing = edited;
    this.#error.textContent = "";
    this.#formBox.replaceChildren(this.#form.element);
    this.show(this.#shown);
    if (focus) this.#form.focus();
  }

  close() {
    const hadFocus = this.#formBox.contains(document.activeElement);
    this.#form = this.#editing = null;
    this.#formBox.replaceChildren();
    this.show(this.#shown);
    if (hadFocus) this.#add.focus();
  }

  /** Check the rules again. For `onChange` to call, unless it gets the answer by other means. */
  async refresh() {
    const turn = ++this.#turn;
    try {
      const checked = await this.check(this.rules);
      if (turn === this.#turn) this.show(checked);
    } catch (error) {
      this.#error.textContent = error.message;
    }
  }

  #change(rules) {
    this.#error.textContent = "";
    this.show({ ...this.#shown, rules, impossible: [] });
    this.onChange(this.rules);
  }

  /** The rules that `readRules` found join those that are there. A wrong one is listed too, to be mended. */
  async load(reading, name) {
    try {
      const { rules: rows } = await reading;
      const present = new Set(this.rules.map((rule) => JSON.stringify(rule)));
      const fresh = rows.filter(({ rule }) => !present.has(JSON.stringify(rule)));
      if (!fresh.length) throw new Error(`${name} holds no rule that is not here already.`);
      for (const { rule, line } of fresh)
        this.#places.set(JSON.stringify(rule), line ? `${name}, line ${line}` : name);
      const { rules } = await this.check([...this.rules, ...fresh.map(({ rule }) => rule)]);
      if (!this.hasDraft) this.close();
      this.#change(rules);
    } catch (error) {
      this.#error.textContent = error.message;
    }
  }

  #item({ rule, sentence, error, warnings, matching }, index) {
    const action = (verb, onclick, style = "") =>
      button(verb, onclick, {
        class: `small quiet ${style}`,
        "aria-label": `${verb} rule ${index + 1}`,
        disabled: Boolean(this.#form),
      });
    const remove = () => {
      this.#change(this.#shown.rules.toSpliced(index, 1));
      this.#add.focus({ preventScroll: true });
    };
    const cells = Object.entries(rule).map(([key, cell]) => `${key.replace("_", " ")}: ${cell}`);
    const place = this.#places.get(JSON.stringify(rule));
    const facts = [
      sentence && `${capitalised(rule.priority)}${rule.priority === "hard" ? "" : " priority"}`,
      // A list that was waiting for ratios has no number of cars until it is read again.
      matching != null && this.#shown.cars != null && matchingText(matching, this.#shown.cars),
    ];
    return el(
      "li",
      { "aria-current": index === this.#editing && "true" },
      el(
        "div",
        {},
        el("p", {}, rule.name && el("strong", {}, `${rule.name}: `), sentence || cells.join(", ")),
        el("p", { class: "help" }, facts.filter(Boolean).join(" · ")),
        warnings.map((text) => el("p", { class: "doubt" }, `${capitalised(text)}.`)),
        error &&
          el("p", { class: "field-error" }, place ? `${place}: ${error}` : capitalised(error)),
      ),
      action("Edit", () => this.open(index)),
      action("Remove", remove, "danger"),
    );
  }
}
