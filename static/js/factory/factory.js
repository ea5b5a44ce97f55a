// The factory: an order's cars roll past the stations, one at a time. It works only while in sight.

import { el, setText } from "../dom.js";
import { caption } from "./caption.js";
import { Moment } from "./moment.js";
import { optionRows, ruleRows } from "./rows.js";
import { crewPositions, roll, Scene, slide } from "./scene.js";

// Milliseconds. An overload stays for longer, so that it can be read.
const [ROLL, SLIDE, REST, OVERLOAD_REST] = [600, 350, 800, 1900];
const ROWS_AT_ONCE = 8;
const FEWEST_COLUMNS = 6;
const COLUMN_EMS = 4.4;

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Factory {
  #order = null;
  #evaluation = null;
  #at = null;
  #group = 0;
  #columns = FEWEST_COLUMNS;
  #playing = !reducedMotion.matches;
  #inSight = false;
  #wasSeen = false;
  #timer = null;
  #rolling = [];

  constructor(element, instance) {
    Object.assign(this, {
      element,
      instance,
      rows: [...optionRows(instance), ...ruleRows(instance)],
    });
    this.scene = el("div", { class: "factory-scene" });
    this.caption = el("p", { class: "factory-caption" });
    element.classList.add("factory");
    element.replaceChildren(this.scene, this.caption, this.#controls());
    new IntersectionObserver((entries) => {
      this.#inSight = entries.at(-1).isIntersecting;
      this.#update();
    }).observe(element);
    new ResizeObserver(() => this.#fit()).observe(this.scene);
    document.addEventListener("visibilitychange", () => this.#update());
    reducedMotion.addEventListener("change", ({ matches }) => matches && this.#play(false));
  }

  /** Show another order of the cars, from the same place. One not yet seen opens anew on the last. */
  show(order, isFinal = false) {
    if (order === this.#order) return;
    if (isFinal && !this.#wasSeen) this.#at = null;
    [this.#order, this.#evaluation] = [order, null];
    // A live run brings orders faster than the cars roll, and must not hold them up.
    if (this.#timer === null) this.#update();
    else this.#draw();
  }

  #controls() {
    const [{ cars }, rows] = [this.instance, this.rows.length];
    const button = (text, onclick, label) =>
      el("button", { type: "button", onclick, "aria-label": label }, text);
    this.toggle = button("", () => this.#play(!this.#playing));
    this.skip = button("Skip to a violation", () => this.#skip());
    this.place = el("input", {
      type: "range",
      min: 1,
      max: cars,
      "aria-label": "Stretch of the line",
      oninput: ({ target }) => this.#stopAt(target.valueAsNumber - 1),
    });
    const groups = Array.from({ length: Math.ceil(rows / ROWS_AT_ONCE) }, (_, group) => {
      const shown = this.#rowsOf(group);
      return el(
        "option",
        { value: group },
        `Rows ${shown[0] + 1} to ${shown.at(-1) + 1} of ${rows}`,
      );
    });
    const onchange = ({ target }) => {
      this.#group = Number(target.value);
      this.#update();
    };
    if (groups.length > 1)
      this.groups = el("select", { "aria-label": "Stations and rules shown", onchange }, groups);
    return el(
      "div",
      { class: "row factory-controls" },
      this.toggle,
      el(
        "div",
        { class: "row" },
        button("‹", () => this.#stopAt(this.#at - 1), "One car back"),
        this.place,
        button("›", () => this.#stopAt(this.#at + 1), "One car on"),
      ),
      rows > 0 && this.skip,
      this.groups,
    );
  }

  /** The last group overlaps the one before, so that all are of one height. */
  #rowsOf = (group) =>
    [...this.rows.keys()].slice(0, (group + 1) * ROWS_AT_ONCE).slice(-ROWS_AT_ONCE);

  #fit() {
    const drawing = this.scene.querySelector(".conveyor > svg");
    if (!drawing?.clientWidth) return;
    const width = COLUMN_EMS * parseFloat(getComputedStyle(this.element).fontSize);
    const columns = Math.max(FEWEST_COLUMNS, Math.round(drawing.clientWidth / width));
    if (columns === this.#columns) return;
    this.#columns = columns;
    this.#draw();
  }

  #play(playing) {
    this.#playing = playing;
    this.#update();
  }

  #stopAt(position) {
    this.#at = Math.max(0, Math.min(this.instance.cars - 1, position));
    this.#play(false);
  }

  /** The first mark after a position, as {position, o}, or undefined. */
  #markAfter(after) {
    const firsts = this.rows.flatMap(({ tally }, o) => {
      const mark = tally(this.#evaluation).marks.find(({ position }) => position > after);
      return mark ? [{ position: mark.position, o }] : [];
    });
    return firsts.sort((a, b) => a.position - b.position)[0];
  }

  #skip() {
    const { position, o } = this.#markAfter(this.#at) ?? this.#markAfter(-1);
    this.#group = Math.floor(o / ROWS_AT_ONCE);
    this.#stopAt(position);
  }

  get #isSeen() {
    return this.#inSight && !document.hidden && this.#order !== null;
  }

  #update() {
    clearTimeout(this.#timer);
    this.#timer = null;
    for (const animation of this.#rolling) animation.cancel();
    // It is drawn once even out of sight, so that the page does not jump when it comes into view.
    if (!this.#isSeen && (this.#order === null || this.#at !== null)) return;
    this.#wasSeen ||= this.#isSeen;
    this.#draw();
    this.#fit();
    if (this.#playing && this.#isSeen) this.#rest();
  }

  #rest() {
    const overloaded = this.scene.querySelector(".behind");
    this.#timer = setTimeout(() => this.#roll(), SLIDE + (overloaded ? OVERLOAD_REST : REST));
  }

  #roll() {
    const next = (this.#at + 1) % this.instance.cars;
    const smooth = next > 0 && !reducedMotion.matches;
    if (smooth) this.#rolling = roll(this.scene, ROLL);
    this.#timer = setTimeout(() => {
      const crews = crewPositions(this.scene);
      this.#at = next;
      this.#draw();
      if (smooth) slide(this.scene, crews, SLIDE);
      this.#rest();
    }, ROLL);
  }

  #draw() {
    const { instance } = this;
    this.#evaluation ??= instance.evaluate(this.#order);
    // It opens at the first violation, or else with the conveyor full of cars.
    this.#at ??= this.#markAfter(-1)?.position ?? Math.min(instance.cars, FEWEST_COLUMNS) - 1;
    const moment = new Moment(instance, this.rows, this.#order, this.#evaluation, this.#at);
    const shown = this.#rowsOf(this.#group);
    this.scene.replaceChildren(...new Scene(moment, shown, this.#columns).rows);
    // Read aloud only when a person has stepped here.
    this.caption.ariaLive = this.#playing ? "off" : "polite";
    setText(this.caption, caption(moment, shown));
    setText(this.toggle, this.#playing ? "Pause the line" : "Run the line");
    this.place.value = this.#at + 1;
    this.skip.disabled = !this.#markAfter(-1);
    if (this.groups) this.groups.value = this.#group;
  }
}
