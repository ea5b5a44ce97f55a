// Pause, resume, step, stop and speed, for a run or a race.

import { api } from "../api.js";
import { $, onClick, setText, toast } from "../dom.js";
import { counted } from "../format.js";
import { isActive } from "./feed.js";

/** Cycles a second at each step of the slider. The first pauses; the last is flat out. */
const PACES = [0, 1, 2, 4, 10, 20, 50, 200, 1000, Infinity];

function paceText(pace, byAnt) {
  if (pace === 0) return `one ${byAnt ? "ant" : "cycle"} at a time`;
  if (pace === Infinity) return "flat out";
  return byAnt ? "ant by ant" : `${counted(pace, "cycle")}/s`;
}

export class RunControls {
  #slider = $("#speed");
  #sliding = false;
  #stepping = false;
  #byAnt = false;
  #sent = Promise.resolve();

  /** `url` is the API address of the run or race. `onCommand` is called on every command. */
  constructor(url, onCommand) {
    Object.assign(this, { url, onCommand });
    for (const verb of ["pause", "resume", "stop"]) onClick($(`#${verb}`), () => this.send(verb));
    onClick($("#skip-ants"), () => this.send("pace", { pace: this.pace, ant_by_ant: false }));
    // Every press counts, however soon it follows the last.
    $("#step").addEventListener("click", () =>
      this.send("step").catch((error) => toast(error.message)),
    );
    const slider = this.#slider;
    slider.max = PACES.length - 1;
    slider.addEventListener("input", () => {
      this.#sliding = true;
      this.#describe(PACES[slider.value]);
    });
    slider.addEventListener("change", () => this.#changeSpeed());
    for (const [button, steps] of [
      ["#slower", -1],
      ["#faster", 1],
    ]) {
      $(button).addEventListener("click", () => {
        slider.stepUp(steps);
        this.#changeSpeed();
      });
    }
  }

  /** Commands go one after another, so that the last one given is the one that holds. */
  send(verb, data) {
    if (verb === "resume") this.#stepping = false;
    this.onCommand();
    const reply = this.#sent.then(() => api("POST", `${this.url}/${verb}`, data));
    this.#sent = reply.catch(() => {});
    return reply;
  }

  async #changeSpeed() {
    const pace = PACES[this.#slider.value];
    const wasStepping = this.#stepping;
    this.#sliding = true;
    this.#stepping = pace === 0;
    this.#describe(pace);
    const commands = [
      pace === 0
        ? this.send("pause")
        : this.send("pace", { pace: pace === Infinity ? null : pace }),
      pace > 0 && wasStepping && this.send("resume"),
    ];
    const last = this.#sent;
    try {
      await Promise.all(commands);
    } catch (error) {
      // At a higher speed the run may simply have ended first.
      if (error.status !== 409) toast(error.message);
    }
    if (last === this.#sent) this.#sliding = false;
  }

  #describe(pace) {
    this.#slider.ariaValueText = paceText(pace, this.#byAnt);
    setText($("#speed-text"), paceText(pace, this.#byAnt));
  }

  /** `byAnt` says that the next step is one ant. */
  show(run, byAnt = false) {
    this.pace = run.pace;
    setText($("#step"), byAnt ? "One ant" : "One cycle");
    if ($("#skip-ants")) $("#skip-ants").hidden = !byAnt;
    if (byAnt !== this.#byAnt) [this.#byAnt, this.shownPace] = [byAnt, null];
    $("#run-controls").hidden = !isActive(run);
    const [shown, other] =
      run.state === "paused" ? [$("#resume"), $("#pause")] : [$("#pause"), $("#resume")];
    const focused = document.activeElement === other;
    [shown.hidden, other.hidden] = [false, true];
    if (focused) shown.focus();
    const pace = this.#stepping ? 0 : (run.pace ?? Infinity);
    // An older message must not pull the slider back from where it was just put.
    if (this.#sliding || pace === this.shownPace) return;
    this.shownPace = pace;
    this.#slider.value = PACES.findIndex((each) => each >= pace);
    this.#describe(pace);
  }
}
