// What a colony learns, drawn for one moment: its first ants, and its two pheromones.

import { criticalClasses, drawAntCosts, drawCriticalPlaces } from "../charts/first-ants.js";
import { drawClassHistory, drawClassWeights, drawPairTrails } from "../charts/pheromones.js";
import { $, setText } from "../dom.js";
import { number } from "../format.js";
import { antsCaption, placesCaption, trailsCaption } from "./captions.js";

export class ColonyCharts {
  #drawnAnts = "";
  #drawnTrails = null;

  constructor(instance, parameters) {
    Object.assign(this, { instance, parameters });
    addEventListener("restyle", () => ([this.#drawnAnts, this.#drawnTrails] = ["", null]));
  }

  /** Give each panel its place, before any chart is measured. */
  arrange(history, hasEnded) {
    const hasAnts = history.ants.length > 0;
    $("#ants-panel").hidden = !hasAnts;
    if ($("#places-panel")) $("#places-panel").hidden = !hasAnts;
    // A run that ended in its first cycle would show one dot.
    const isBrief = hasAnts && history.latest.cycles <= 1;
    $("#convergence-panel").hidden = isBrief && hasEnded;
    // The top row then tells how τ2 is learned, and has no room for the cycles.
    if (hasAnts && $("#places-panel") && $("#line-panel").matches(":first-child"))
      $("#line-panel").before($("#convergence-panel"));
  }

  draw(history, moment) {
    const past = history.snapshots.filter(({ number }) => number <= moment.number);
    const ants = history.antsUntil(moment);
    if (ants.length) this.#drawAnts(ants, history.greedy, Boolean(moment.ant));
    if (moment.classPheromone) this.#drawWeights(history, moment, ants, past);
    if ($("#trails")) this.#drawTrails(past.at(-1), history.snapshots[0]);
  }

  #drawAnts(ants, greedy, newest) {
    // Once the first ants are past, these two charts stay as they are.
    const drawing = `${ants.length} ${newest}`;
    if (drawing === this.#drawnAnts) return;
    this.#drawnAnts = drawing;
    const { instance } = this;
    const weights = ants.at(-1).classPheromone;
    setText($("#ants-caption"), antsCaption(instance, ants, { greedy, learns: Boolean(weights) }));
    drawAntCosts($("#ant-costs"), instance, ants, { greedy, newest });
    if (!$("#places")) return;
    const critical = criticalClasses(instance, weights);
    setText($("#places-caption"), placesCaption(ants, critical));
    drawCriticalPlaces($("#places"), instance, ants, critical);
  }

  #drawWeights(history, moment, ants, past) {
    const { instance } = this;
    const weights = moment.classPheromone;
    // The lesson is about the first ants, also once they are past.
    if (moment.ant || (ants.length && (moment.cycles <= 1 || $(".lesson-panel")))) {
      const start = { ant: 0, classPheromone: weights.map(() => this.parameters.tau2_min) };
      drawClassHistory($("#weights-history"), instance, [start, ...ants], "ant");
    } else drawClassHistory($("#weights-history"), instance, past, "cycle");
    // On an axis that followed them, the bars would not be seen to grow from ant to ant.
    const tallest = () => Math.max(...history.ants.map((ant) => Math.max(...ant.classPheromone)));
    const top = moment.ant && 2 ** Math.ceil(Math.log2(tallest()));
    drawClassWeights($("#weights"), instance, weights, top);
  }

  /** Before the first snapshot no cycle has ended, so every trail is as it began. */
  #drawTrails(snapshot, { pairPheromone, pairClasses }) {
    if (snapshot === this.#drawnTrails) return;
    const initial = pairPheromone.map((row) => row.map(() => this.parameters.tau1_max));
    const draw = (element, trails, look) =>
      drawPairTrails(element, this.instance, trails, pairClasses, look);
    const first = $("#first-trails");
    if (first && this.#drawnTrails === null)
      draw(first, initial, { title: "At the start", isSmall: true });
    this.#drawnTrails = snapshot;
    const title = first && snapshot && `After cycle ${number(snapshot.cycles)}`;
    const contrast = draw($("#trails"), snapshot?.pairPheromone ?? initial, { title });
    setText($("#trails-caption"), trailsCaption(contrast));
  }
}
