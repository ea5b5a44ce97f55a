// What everyone sees below the assembly line: the table of cars, a re-plan's changes, the rules.

import { api } from "../api.js";
import { $, el } from "../dom.js";
import { number } from "../format.js";
import { isActive } from "../run/feed.js";
import { CarTable } from "./car-table.js";
import { Cars } from "./cars.js";
import { showChanges } from "./changes.js";
import { Draft } from "./draft.js";
import { RuleList } from "./rule-list.js";

const RETRY_MILLISECONDS = 3000;

export class PlanView {
  /** Called whenever the table has been brought up to date. */
  onShow = () => {};
  /** Called once `draft` is there. */
  onSettled = () => {};
  /** The result with the user's edits, once the run has ended. */
  draft = null;
  #hasAsked = false;

  /** `line` is the page's LinePanel. */
  constructor(page, instance, line) {
    Object.assign(this, { page, instance, line, cars: new Cars(instance, page.table) });
    this.table = new CarTable(this.cars, line.chart);
    const rules = instance.rules.length > 0 && new RuleList(instance, line.chart);
    line.onShow = () => {
      $("#plan").hidden = false;
      if (rules) rules.show();
      this.table.draft = line.showsResult ? this.draft : null;
      this.table.show();
      this.onShow();
    };
    instance.listAs(page.result.sequence ?? page.start ?? []);
    const onclick = () => line.chart.showNextViolation(({ priority }) => priority === "hard");
    this.whereButton = el(
      "button",
      { type: "button", class: "small", hidden: true, onclick },
      "Show where",
    );
    $("#why").append(this.whereButton);
  }

  /** The websocket leaves the sequence out, so it is fetched when the run ends. */
  async show(run) {
    const { page } = this;
    this.whereButton.hidden = !run.score?.hard;
    if (this.#hasAsked || isActive(run) || run.cost == null) return;
    this.#hasAsked = true;
    if (!isActive(page.run) && page.result.sequence) return this.#settle(page.result);
    const query = page.share ? `?${new URLSearchParams({ share: page.share })}` : "";
    const result = await api("GET", `api/runs/${run.id}${query}`).catch(({ status }) => {
      if (status && status < 500) return;
      this.#hasAsked = false;
      setTimeout(() => this.show(run), RETRY_MILLISECONDS);
    });
    if (result?.sequence) this.#settle(result);
  }

  #settle({ sequence, order, changes }) {
    const { instance, cars, table } = this;
    instance.listAs(sequence);
    const planned = instance.carsOf(order);
    cars.nameByPosition(planned);
    this.draft = new Draft(cars, planned);
    if (changes && instance.kept.length < instance.cars) {
      for (const { from, to } of [...changes.moved, ...changes.added])
        table.changes.set(cars.name(planned[to - 1]), from ? `moved from ${number(from)}` : "new");
      showChanges(changes, (position) => table.reveal(planned[position - 1]));
    }
    this.onSettled();
    this.line.refresh();
  }
}
