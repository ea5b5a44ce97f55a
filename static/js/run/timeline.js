// The scrubber: it picks one of a search's moments, follows the newest, or plays them in turn.

import { $, setText } from "../dom.js";

const REPLAY_MILLISECONDS = 10_000;
const [SHORTEST_INTERVAL, LONGEST_INTERVAL] = [90, 600];
// As in a live run that goes ant by ant, ant n stays for this long divided by n + 1.
const FIRST_ANTS_MILLISECONDS = 4000;

export class Timeline {
  /** The chosen moment, or null while following the newest. */
  chosen = null;
  #moments = [];
  #ants = new Map();
  #timer = null;

  constructor(onChange) {
    this.onChange = onChange;
    $("#scrubber").addEventListener("input", ({ target }) => this.#pick(target.valueAsNumber));
    $("#back").addEventListener("click", () => this.#pick(this.#index - 1));
    $("#forward").addEventListener("click", () => this.#pick(this.#index + 1));
    $("#live").addEventListener("click", () => this.follow());
    $("#play").addEventListener("click", () =>
      this.#timer ? this.stop() : this.#playFrom(this.chosen === null ? 0 : this.#index),
    );
  }

  get #index() {
    const limit = this.chosen ?? Infinity;
    return Math.max(
      0,
      this.#moments.findLastIndex((moment) => moment <= limit),
    );
  }

  follow() {
    this.#pick(Infinity);
  }

  /** Stop playing, and stay at the moment that is shown. */
  stop() {
    this.#pick(this.#index);
  }

  /**
   * `moments` are rising numbers, and `text` describes the one that is shown.
   * `ants` maps the moments that show a single ant to that ant's number.
   */
  show(moments, { live, text, ants = this.#ants }) {
    [this.#moments, this.#ants] = [moments, ants];
    const scrubber = $("#scrubber");
    $("#timeline").hidden = !moments.length;
    scrubber.max = Math.max(0, moments.length - 1);
    scrubber.value = this.#index;
    scrubber.ariaValueText = text;
    setText($("#moment"), text);
    setText($("#play"), this.#timer ? "Pause" : this.chosen === null ? "Replay" : "Play");
    $("#play").hidden = live;
    $("#play").disabled = moments.length < 2;
    $("#live").hidden = !live || this.chosen === null;
  }

  #moveTo(index) {
    this.chosen = index >= this.#moments.length - 1 ? null : this.#moments[Math.max(0, index)];
    if (this.chosen === null) this.#stopPlaying();
    this.onChange();
  }

  #stopPlaying() {
    clearTimeout(this.#timer);
    this.#timer = null;
  }

  #pick(index) {
    this.#stopPlaying();
    this.#moveTo(index);
  }

  #playFrom(index) {
    const even = Math.min(LONGEST_INTERVAL, REPLAY_MILLISECONDS / this.#moments.length);
    const ant = this.#ants.get(this.#moments[index]);
    const wait = Math.max(SHORTEST_INTERVAL, ant ? FIRST_ANTS_MILLISECONDS / (ant + 1) : even);
    this.#timer = setTimeout(() => this.#playFrom(this.#index + 1), wait);
    this.#moveTo(index);
  }
}
