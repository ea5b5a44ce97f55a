// The scrubber: it picks one of a search's moments, follows the newest, or plays them in turn.

import { $, setText } from "../dom.js";

const REPLAY_MILLISECONDS = 10_000;
const [SHORTEST_INTERVAL, LONGEST_INTERVAL] = [90, 600];

export class Timeline {
  /** The chosen moment, or null while following the newest. */
  chosen = null;
  #moments = [];
  #timer = null;

  constructor(onChange) {
    this.onChange = onChange;
    $("#scrubber").addEventListener("input", ({ target }) => this.#pick(target.valueAsNumber));
    $("#back").addEventListener("click", () => this.#pick(this.#index - 1));
    $("#forward").addEventListener("click", () => this.#pick(this.#index + 1));
    $("#live").addEventListener("click", () => this.follow());
    $("#play").addEventListener("click", () =>
      this.#timer ? this.#pick(this.#index) : this.#play(),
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

  /** `moments` are rising numbers, and `text` describes the one that is shown. */
  show(moments, { live, text }) {
    this.#moments = moments;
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
    clearInterval(this.#timer);
    this.#timer = null;
  }

  #pick(index) {
    this.#stopPlaying();
    this.#moveTo(index);
  }

  #play() {
    const even = REPLAY_MILLISECONDS / this.#moments.length;
    const interval = Math.max(SHORTEST_INTERVAL, Math.min(LONGEST_INTERVAL, even));
    this.#timer = setInterval(() => this.#moveTo(this.#index + 1), interval);
    this.#moveTo(this.chosen === null ? 0 : this.#index);
  }
}
