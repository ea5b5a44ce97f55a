// A day's objectives and batch limit, and the settings of its search.

import { el } from "../dom.js";
import { counted, CRITERIA } from "../format.js";
import { field, menu, setChoices } from "../forms/controls.js";
import { valuesOf } from "../forms/form.js";

export const RANKINGS = [
  "high,colour,low",
  "high,low,colour",
  "colour,high,low",
  "colour,low,high",
  "high,colour",
  "colour,high",
  "high,low",
  "high",
  "colour",
];

/** Offer the usual rankings and this one, and choose it. */
export function showRanking(select, ranking) {
  const inWords = (text) => text.replace(/\w+/g, (word) => CRITERIA[word]).replaceAll(",", ", ");
  const all = [...new Set([...RANKINGS, ranking])];
  setChoices(
    select,
    all.map((each) => [each, inWords(each)]),
  );
  select.value = ranking;
}

export class PlantSettings {
  #typed = new Set();
  #objectives = menu([]);
  #batchLimit = el("input", { inputmode: "numeric", name: "batch_limit", placeholder: "None" });
  #search = [
    el("input", { inputmode: "decimal", name: "time_limit", placeholder: "10" }),
    el("input", { inputmode: "numeric", name: "threads", placeholder: "1" }),
    el("input", { inputmode: "numeric", name: "seed", placeholder: "0" }),
  ];

  constructor() {
    const [seconds, threads, seed] = this.#search;
    this.day = el(
      "div",
      { class: "fields wide" },
      field("Objectives, most important first", this.#objectives),
      field("Paint batch limit", this.#batchLimit, "The most cars of one colour in a row."),
    );
    this.searching = el(
      "div",
      { class: "fields" },
      field("Time limit (s)", seconds),
      field("Threads", threads),
      field("Seed", seed),
    );
    const oninput = ({ target }) => this.#typed.add(target);
    this.element = el("div", { class: "stack", oninput }, this.day, this.searching);
  }

  /** What the user has changed, as the API's `choices`. */
  get choices() {
    const choices = {};
    if (this.#typed.has(this.#objectives)) choices.objectives = this.#objectives.value.split(",");
    if (this.#typed.has(this.#batchLimit))
      choices.batch_limit = valuesOf([this.#batchLimit]).batch_limit ?? 0;
    return choices;
  }

  get search() {
    return valuesOf(this.#search);
  }

  get gist() {
    const { time_limit: seconds = 10, threads = 1 } = this.search;
    const parts = [
      !this.day.hidden && this.#batchLimit.value && `batches of at most ${this.#batchLimit.value}`,
      `${seconds} s`,
      threads > 1 && counted(threads, "thread"),
    ];
    return parts.filter(Boolean).join(" · ");
  }

  /** Fill in the fields that the user has left alone. */
  show({ objectives, batch_limit: batchLimit }, search, hasColours) {
    const isFree = (control) => !this.#typed.has(control);
    // What was typed stays in view, since it still applies.
    this.day.hidden = !hasColours && !Object.keys(this.choices).length;
    if (isFree(this.#objectives)) showRanking(this.#objectives, objectives?.join() ?? RANKINGS[0]);
    if (isFree(this.#batchLimit)) this.#batchLimit.value = batchLimit || "";
    for (const input of this.#search.filter(isFree)) input.value = search[input.name] ?? "";
  }
}
