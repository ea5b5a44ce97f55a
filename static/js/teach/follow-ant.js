// Steps car by car through the next ant of a paused colony.

import { api } from "../api.js";
import { $, onClick, setText, toast } from "../dom.js";
import { counted, number } from "../words.js";
import { choiceTable, formula, narrate, placedCars, roulette } from "./ant-step.js";

const CHOICES_PER_REQUEST = 20_000;

export class AntFollower {
  #wanted = false;
  #cycle = null;
  #pages = new Map();
  #position = 0;

  constructor(url, view, steering, parameters) {
    Object.assign(this, { url, view, parameters, problem: view.problem });
    this.pageSize = Math.max(
      1,
      Math.min(100, Math.floor(CHOICES_PER_REQUEST / this.problem.classes.length)),
    );
    this.first = this.problem.kept.length;
    const want = (wanted) => {
      this.#wanted = wanted;
      view.update();
    };
    onClick($("#follow"), async () => {
      if (!this.#wanted && view.feed.run.state !== "paused") await steering.send("pause");
      want(!this.#wanted);
    });
    $("#ant-close").addEventListener("click", () => {
      want(false);
      $("#follow").focus();
    });
    $("#resume").addEventListener("click", () => want(false));
    $("#ant-back").addEventListener("click", () => this.#goTo(this.#position - 1));
    $("#ant-next").addEventListener("click", () => this.#goTo(this.#position + 1));
    $("#ant-position").addEventListener("change", ({ target }) =>
      this.#goTo(Math.round(target.value) - 1),
    );
    onClick($("#ant-stuck"), () => this.#skipToStuck());
  }

  show(run) {
    const open =
      this.#wanted && (run.state === "paused" || (run.state === "running" && this.#cycle !== null));
    $("#follow").ariaPressed = String(open);
    $("#ant").hidden = !open;
    this.view.covered = open;
    // While the ant is shown, the arrow keys are its own.
    $("#step").dataset.key = open ? "" : "arrowright";
    $("#timeline").hidden ||= open;
    if (!open) this.#cycle = null;
    if (!open || run.state !== "paused" || run.cycles === this.#cycle) return;
    this.#cycle = run.cycles;
    this.#pages.clear();
    this.#goTo(this.first);
  }

  async #stepAt(position) {
    const first = position - ((position - this.first) % this.pageSize);
    if (!this.#pages.has(first)) {
      this.#pages.set(first, api("GET", `${this.url}/ant?first=${first}&count=${this.pageSize}`));
    }
    try {
      const walk = await this.#pages.get(first);
      return { walk, step: walk.steps.find((step) => step.position === position) };
    } catch (error) {
      this.#pages.delete(first);
      throw error;
    }
  }

  async #goTo(asked) {
    const position = (this.#position = Math.max(
      this.first,
      Math.min(this.problem.cars - 1, asked),
    ));
    const cycle = this.#cycle;
    try {
      const { walk, step } = await this.#stepAt(position);
      if (position === this.#position && cycle === this.#cycle) this.#draw(walk, step);
    } catch (error) {
      toast(error.message);
    }
  }

  async #skipToStuck() {
    const cycle = this.#cycle;
    for (let position = this.#position + 1; position < this.problem.cars; position++) {
      const { step } = await this.#stepAt(position);
      if (cycle !== this.#cycle) return;
      if (step.stuck) return this.#goTo(position);
    }
    toast("This ant does not get stuck from here on.", "success");
  }

  #draw(walk, step) {
    const { problem } = this;
    const isLast = step.position === problem.cars - 1;
    const ending = isLast
      ? ` The sequence is complete, with ${problem.day ? `the score ${number(walk.cost)}` : counted(walk.cost, "violation")}.`
      : "";
    setText(
      $("#ant-title"),
      `The next ant: car ${number(step.position + 1)} of ${number(problem.cars)}`,
    );
    setText($("#ant-story"), narrate(problem, step) + ending);
    $("#ant-position").value = step.position + 1;
    $("#ant-cars").replaceChildren(...placedCars(problem, walk.order, step.position));
    $("#ant-cars .cars").scrollLeft = $("#ant-cars .cars").scrollWidth;
    $("#ant-roulette").replaceChildren(...roulette(problem, step));
    $("#ant-formula").replaceChildren(...formula(step, this.parameters));
    $("#ant-choices").replaceChildren(choiceTable(problem, step));
  }
}
