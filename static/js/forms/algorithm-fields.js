// A menu of the registry's algorithms, and a field for each parameter of the chosen one.

import { $$, el } from "../dom.js";
import { number } from "../format.js";
import { valuesOf } from "./form.js";

let made = 0;

export class AlgorithmFields {
  #id = `algorithm${++made}`;
  #prefix = "";
  #typed = {};

  constructor(algorithms, chosen) {
    this.algorithms = algorithms;
    const options = algorithms.map(({ name, title }) =>
      el("option", { value: name }, `${name}: ${title}`),
    );
    this.menu = el(
      "select",
      { id: this.#id, name: "algorithm", onchange: () => this.#show() },
      options,
    );
    this.summary = el("p", { class: "help" });
    this.choice = el(
      "div",
      { class: "field" },
      el("label", { for: this.#id }, "Algorithm"),
      this.menu,
      this.summary,
    );
    this.fields = el("div", { class: "fields" });
    this.load(chosen, {});
  }

  get algorithm() {
    return this.algorithms.find(({ name }) => name === this.menu.value);
  }

  get values() {
    return { algorithm: this.menu.value, parameters: valuesOf($$("input", this.fields)) };
  }

  /** Such as ["alpha1 = 4"]: the parameters that are not at their defaults. */
  get changes() {
    const { parameters } = this.values;
    return this.algorithm.parameters
      .filter((info) => (parameters[info.name] ?? info.default) !== info.default)
      .map(({ name }) => `${name} = ${parameters[name]}`);
  }

  /** The API names a racer's fields `racers.0.alpha1`. */
  set prefix(prefix) {
    this.#prefix = prefix;
    this.menu.name = `${prefix}algorithm`;
    this.#show();
  }

  /** Choose an algorithm, or the first if there is none of that name, and fill in its fields. */
  load(name, parameters) {
    this.menu.selectedIndex = Math.max(
      0,
      this.algorithms.findIndex((each) => each.name === name),
    );
    this.#typed = { ...parameters };
    this.#show();
  }

  #show() {
    const field = (info) => {
      const id = `${this.#id}-${info.name}`;
      const input = el("input", {
        id,
        name: this.#prefix + info.name,
        "data-parameter": info.name,
        inputmode: info.kind === "int" ? "numeric" : "decimal",
        value: String(this.#typed[info.name] ?? info.default),
        placeholder: info.default,
        title: `From ${info.minimum} to ${number(info.maximum)}; the default is ${info.default}`,
        oninput: () => (this.#typed[info.name] = input.value),
      });
      return el(
        "div",
        { class: "field" },
        el("label", { for: id }, info.label),
        input,
        el("p", { class: "help" }, info.help),
      );
    };
    this.summary.textContent = this.algorithm.summary;
    this.fields.replaceChildren(...this.algorithm.parameters.map(field));
    this.fields.hidden = !this.algorithm.parameters.length;
  }
}
