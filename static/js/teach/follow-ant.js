// Steps or plays car by car through one ant: the next of a paused colony, or any past one.

import { api } from "../api.js";
import { $, onClick, setText, toast } from "../dom.js";
import { number } from "../format.js";
import { isActive } from "../run/feed.js";
import { costText } from "../run/summary.js";
import { choiceColumns, placedCars } from "./ant-line.js";
import { choiceTable, explainStep, formula, roulette, shownChoices, standing } from "./ant-step.js";

const CHOICES_PER_REQUEST = 20_000;
const RETRY_MILLISECONDS = 100;
const [STEP_MILLISECONDS, STUCK_MILLISECONDS] = [1000, 2200];

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const clamped = (value, low, high) => Math.max(low, Math.min(high, Math.round(value)));

export class AntFollower {
  /** The ant on show as `{number, pages}`, with its steps by page; null while closed. */
  #ant = null;
  /** Set while the ant on show is the next one of a live run, and moves on with that run. */
  #isNext = false;
  #position = 0;
  /** An object that stands for the autoplay under way, or null. */
  #playing = null;

  constructor(url, view, controls, parameters) {
    Object.assign(this, { url, view, controls, parameters, instance: view.instance });
    this.pageSize = clamped(CHOICES_PER_REQUEST / this.instance.classes.length, 1, 100);
    this.first = this.instance.kept.length;
    onClick($("#follow"), () => (this.#ant ? this.#close() : this.#open()));
    $("#ant-close").addEventListener("click", () => {
      this.#close();
      $("#follow").focus();
    });
    $("#resume").addEventListener("click", () => this.#close());
    const on = (id, event, action) =>
      $(id).addEventListener(event, ({ target }) => {
        this.#setPlaying(null);
        action(Number(target.value));
      });
    on("#ant-back", "click", () => this.#goTo(this.#position - 1));
    on("#ant-next", "click", () => this.#goTo(this.#position + 1));
    on("#ant-position", "change", (car) => this.#goTo(car - 1));
    on("#ant-number", "change", (ant) => this.#choose(ant));
    on("#ant-cycle", "change", (cycle) => this.#choose(this.#firstAntOf(cycle)));
    onClick($("#ant-stuck"), () => this.#skipToStuck());
    $("#ant-play").addEventListener("click", () =>
      this.#playing ? this.#setPlaying(null) : this.#play(),
    );
  }

  show(run) {
    $("#follow").hidden = run.cost == null;
    if (this.#isNext && run.state === "paused" && this.#builtIn(run) >= this.#ant.number)
      this.#follow(this.#builtIn(run) + 1, true);
    const isOpen = Boolean(this.#ant);
    $("#follow").ariaPressed = String(isOpen);
    $("#ant").hidden = !isOpen;
    // While the ant is shown, the arrow keys are its own.
    $("#step").dataset.key = isOpen ? "" : "arrowright";
    $("#timeline").hidden ||= isOpen;
  }

  /** The ants of the first colony so far. */
  #builtIn = (run) => Math.floor(run.sequences_built / run.settings.threads);
  #firstAntOf = (cycle) => (Math.round(cycle) - 1) * this.parameters.ants + 1;

  async #open() {
    const { feed, timeline, moment } = this.view;
    const isLive = isActive(feed.run) && timeline.chosen === null;
    const run =
      isLive && feed.run.state !== "paused" ? await this.controls.send("pause") : feed.run;
    timeline.stop();
    if (isLive && run.state === "paused") this.#follow(this.#builtIn(run) + 1, true);
    else this.#choose(moment?.ant ?? this.#firstAntOf(moment?.cycles ?? run.cycles));
    this.view.hideCharts(true);
  }

  #close() {
    [this.#ant, this.#isNext] = [null, false];
    this.#setPlaying(null);
    this.view.hideCharts(false);
  }

  #choose(asked) {
    const { run } = this.view.feed;
    const built = this.#builtIn(run);
    const ant = clamped(asked, 1, built + (run.state === "paused" ? 1 : 0));
    this.#follow(ant, ant > built);
  }

  #follow(ant, isNext) {
    [this.#ant, this.#isNext] = [{ number: ant, pages: new Map() }, isNext];
    this.#setPlaying(null);
    $("#ant-number").value = ant;
    $("#ant-cycle").value = Math.ceil(ant / this.parameters.ants);
    $("#ant-step").hidden = true;
    setText($("#ant-title"), `Ant ${number(ant)}: fetching…`);
    this.#goTo(this.first);
  }

  /** The server may need several requests to repeat the search as far as the ant. */
  async #fetch(ant, first) {
    while (ant === this.#ant) {
      const query = new URLSearchParams({ ant: ant.number, first, count: this.pageSize });
      const walk = await api("GET", `${this.url}/ant?${query}`);
      if (walk.steps) return walk;
      const share = walk.progress == null ? "" : ` ${Math.floor(100 * walk.progress)}%`;
      if (ant === this.#ant)
        setText($("#ant-title"), `Repeating the search up to ant ${number(ant.number)}…${share}`);
      await pause(RETRY_MILLISECONDS);
    }
    return null;
  }

  /** Resolves to `{walk, step}`, or to null if another ant has been chosen meanwhile. */
  async #stepAt(position) {
    const ant = this.#ant;
    const first = position - ((position - this.first) % this.pageSize);
    if (!ant.pages.has(first)) ant.pages.set(first, this.#fetch(ant, first));
    try {
      const walk = await ant.pages.get(first);
      if (ant !== this.#ant) return null;
      return { walk, step: walk.steps.find((step) => step.position === position) };
    } catch (error) {
      ant.pages.delete(first);
      if (ant === this.#ant) setText($("#ant-title"), error.message);
      return null;
    }
  }

  /** Resolves to the step, if it was drawn. */
  async #goTo(asked) {
    const position = (this.#position = clamped(asked, this.first, this.instance.cars - 1));
    const found = await this.#stepAt(position);
    if (!found || position !== this.#position) return null;
    this.#draw(found.walk, found.step);
    return found.step;
  }

  async #skipToStuck() {
    this.#setPlaying(null);
    for (let position = this.#position + 1; position < this.instance.cars; position++) {
      const found = await this.#stepAt(position);
      if (!found) return;
      if (found.step.stuck) return this.#goTo(position);
    }
    toast("This ant does not get stuck from here on.", "success");
  }

  #setPlaying(playing) {
    this.#playing = playing;
    setText($("#ant-play"), playing ? "Hold" : "Autoplay");
    // A screen reader could not keep up.
    $("#ant-explanation").ariaLive = playing ? "off" : null;
  }

  async #play() {
    const [playing, last] = [{}, this.instance.cars - 1];
    this.#setPlaying(playing);
    let step = await this.#goTo(this.#position === last ? this.first : this.#position + 1);
    while (step && step.position < last) {
      await pause(step.stuck ? STUCK_MILLISECONDS : STEP_MILLISECONDS);
      step = playing === this.#playing && (await this.#goTo(step.position + 1));
    }
    if (playing === this.#playing) this.#setPlaying(null);
  }

  #draw(walk, step) {
    const { instance } = this;
    const isLast = step.position === instance.cars - 1;
    const ending = isLast ? ` The sequence is complete: ${costText(instance, walk.cost)}.` : "";
    const car = `car ${number(step.position + 1)} of ${number(instance.cars)}`;
    $("#ant-step").hidden = false;
    setText($("#ant-title"), `Ant ${number(walk.ant)}: ${car}`);
    setText($("#ant-explanation"), explainStep(instance, step) + ending);
    $("#ant-position").value = step.position + 1;
    $("#ant-cars").replaceChildren(...placedCars(instance, walk.order, step));
    $("#ant-cars .cars").scrollLeft = $("#ant-cars .cars").scrollWidth;
    $("#ant-options").replaceChildren(
      choiceColumns(instance, shownChoices(step), (choice) => standing(step, choice)),
    );
    $("#ant-roulette").replaceChildren(...roulette(instance, step));
    $("#ant-formula").replaceChildren(...formula(step, this.parameters));
    $("#ant-choices").replaceChildren(choiceTable(instance, walk.order, step));
  }
}
