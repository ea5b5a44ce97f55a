// Steps car by car through the next ant of a paused colony.

import { api } from "../api.js";
import { $, onClick, setText, toast } from "../dom.js";
import { counted, number } from "../format.js";
import { choiceTable, formula, explainStep, placedCars, roulette } from "./ant-step.js";

const CHOICES_PER_REQUEST = 20_000;

export class AntFollower {
  #wanted = false;
  #cycle = null;
  #pages = new Map();
  #position = 0;

  constructor(url, view, controls, parameters) {
    Object.assign(this, { url, view, parameters, instance: view.instance });
    this.pageSize = Math.max(
      1,
      Math.min(100, Math.floor(CHOICES_PER_REQUEST / this.instance.classes.length)),
    );
    this.first = this.instance.kept.length;
    const want = (wanted) => {
      this.#wanted = wanted;
      view.update();
    };
    onClick($("#follow"), async () => {
      if (!this.#wanted && view.feed.run.state !== "paused") await controls.send("pause");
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
    this.view.chartsHidden = open;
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
      const ant = await this.#pages.get(first);
      return { ant, step: ant.steps.find((step) => step.position === position) };
    } catch (error) {
      this.#pages.delete(first);
      throw error;
    }
  }

  async #goTo(asked) {
    const position = (this.#position = Math.max(
      this.first,
      Math.min(this.instance.cars - 1, asked),
    ));
    const cycle = this.#cycle;
    try {
      const { ant, step } = await this.#stepAt(position);
      if (position === this.#position && cycle === this.#cycle) this.#draw(ant, step);
    } catch (error) {
      toast(error.message);
    }
  }

  async #skipToStuck() {
    const cycle = this.#cycle;
    for (let position = this.#position + 1; position < this.instance.cars; position++) {
      const { step } = await this.#stepAt(position);
      if (cycle !== this.#cycle) return;
      if (step.stuck) return this.#goTo(position);
    }
    toast("This ant does not get stuck from here on.", "success");
  }

  #draw(ant, step) {
    const { instance } = this;
    const isLast = step.position === instance.cars - 1;
    const ending = isLast
      ? ` The sequence is complete, with ${instance.day ? `the score ${number(ant.cost)}` : counted(ant.cost, "violation")}.`
      : "";
    setText(
      $("#ant-title"),
      `The next ant: car ${number(step.position + 1)} of ${number(instance.cars)}`,
    );
    setText($("#ant-explanation"), explainStep(instance, step) + ending);
    $("#ant-position").value = step.position + 1;
    $("#ant-cars").replaceChildren(...placedCars(instance, ant.order, step.position));
    $("#ant-cars .cars").scrollLeft = $("#ant-cars .cars").scrollWidth;
    $("#ant-roulette").replaceChildren(...roulette(instance, step));
    $("#ant-formula").replaceChildren(...formula(step, this.parameters));
    $("#ant-choices").replaceChildren(choiceTable(instance, step));
  }
}
