// The charts of one run, drawn for one moment of its history.

import { SERIES_COLOURS } from "../charts/colours.js";
import { CostChart } from "../charts/cost-chart.js";
import { AssemblyLineChart } from "../charts/assembly-line.js";
import { drawClassHistory, drawClassWeights, drawPairTrails } from "../charts/pheromones.js";
import { themeColour } from "../charts/plot.js";
import { $, el, setText } from "../dom.js";
import { capitalised, CRITERIA, number } from "../format.js";
import { costText, criterionValue } from "./summary.js";

const SEQUENCE_TITLES = { current: "Current", best: "Best", given: "As uploaded" };

export class RunCharts {
  /** `redraw` asks for `draw` to be called again. */
  constructor(instance, raisesBound, redraw) {
    Object.assign(this, { instance, raisesBound });
    this.costs = new CostChart($("#convergence"), redraw);
    const line = (this.line = new AssemblyLineChart($("#line"), instance));
    const tools = {
      "#zoom-in": () => line.zoom(0.5),
      "#zoom-out": () => line.zoom(2),
      "#zoom-all": () => line.zoom(Infinity),
      "#pan-left": () => line.pan(-0.6),
      "#pan-right": () => line.pan(0.6),
      "#next-violation": () => line.showNextViolation(),
    };
    for (const [button, use] of Object.entries(tools)) $(button).addEventListener("click", use);
    $("#which").addEventListener("change", redraw);
    $("#criterion")?.addEventListener("change", redraw);
    $("#criterion")?.append(
      ...instance.day.ranking.map((criterion) =>
        el("option", { value: criterion }, CRITERIA[criterion]),
      ),
    );
  }

  /** `isFinal` says that the moment is the end of the run. */
  draw(history, snapshot, until, isFinal) {
    const { instance } = this;
    const past = history.snapshots.filter(({ number }) => number <= snapshot.number);
    // Every panel takes its place before any is measured.
    $("#charts").hidden = false;
    if ($("#weights-panel")) $("#weights-panel").hidden = !snapshot.classPheromone;
    if ($("#trails-panel")) $("#trails-panel").hidden = !snapshot.pairPheromone;
    if (instance.day) this.#drawCriteria(snapshot.best.score);
    this.#drawLine(snapshot, isFinal);
    const criterion = $("#criterion")?.value ?? "cost";
    if (criterion === "cost") this.#drawConvergence(history, until);
    else this.#drawCriterionHistory(past, criterion);
    if (snapshot.classPheromone && $("#weights")) {
      drawClassHistory(
        $("#weights-history"),
        instance,
        past.filter((each) => each.classPheromone),
      );
      drawClassWeights($("#weights"), instance, snapshot.classPheromone);
    }
    if (snapshot.pairPheromone && $("#trails")) {
      drawPairTrails($("#trails"), instance, snapshot.pairPheromone, snapshot.pairClasses);
    }
  }

  #drawConvergence(history, until) {
    const range = this.costs.rangeAlong("cycle");
    const step = (color, dash) => ({ color, dash, width: 2.5, shape: "hv" });
    const curves = [
      {
        name: "cycle's best",
        ...history.cycleCurve(until, range),
        line: { color: themeColour("muted"), width: 1 },
        opacity: 0.65,
      },
      {
        name: "best so far",
        ...history.bestCurve("cycles", until, range),
        line: step(SERIES_COLOURS[0]),
      },
    ];
    // On a day the bound may be millions below the score, and would only flatten its curve.
    const near = until.bound > (this.instance.day ? until.cost / 2 : 0);
    if (near || (this.raisesBound && !this.instance.day)) {
      const bounds = history.boundCurve("cycles", until, range);
      curves.push({ name: "lower bound", ...bounds, line: step(SERIES_COLOURS[2], "dot") });
    }
    this.costs.draw(curves, {
      xTitle: "cycle",
      yTitle: this.instance.day ? "score" : "violations",
      cropStart: true,
    });
  }

  #drawCriterionHistory(past, criterion) {
    const x = past.map(({ cycles }) => cycles);
    const y = past.map(({ best }) => criterionValue(best.score, criterion));
    const curves = [
      { name: "best order", x, y, line: { color: SERIES_COLOURS[0], width: 2.5, shape: "hv" } },
    ];
    if (this.instance.given_score) {
      const given = criterionValue(this.instance.given_score, criterion);
      const line = { color: themeColour("edge"), dash: "dash" };
      curves.push({ name: "as uploaded", x: [x[0], x.at(-1)], y: [given, given], line });
    }
    this.costs.draw(curves, {
      xTitle: "cycle",
      yTitle: criterion === "colour" ? "changes" : "violations",
    });
  }

  #drawCriteria(score) {
    const { day, given_score: givenScore } = this.instance;
    const item = (criterion) => {
      const [now, given] = [
        criterionValue(score, criterion),
        givenScore && criterionValue(givenScore, criterion),
      ];
      const trend = now < given ? "better" : givenScore && now > given ? "worse" : null;
      const change = [
        givenScore && `${number(given)} → `,
        el("span", { class: trend }, number(now)),
      ];
      return el("li", {}, `${capitalised(CRITERIA[criterion])} `, el("strong", {}, change));
    };
    $("#criteria").replaceChildren(...day.ranking.map(item));
  }

  #drawLine(snapshot, isFinal) {
    const { instance } = this;
    const asked = $("#which").value;
    const which = asked !== "auto" ? asked : isFinal ? "best" : "current";
    const { order, score } = snapshot[which] ?? {
      order: instance.given_order,
      score: instance.given_score,
    };
    // The uploaded order was scored without knowing this run's objective.
    const cost = which === "given" ? instance.evaluate(order).cost : score.cost;
    setText($("#line-shows"), `${SEQUENCE_TITLES[which]}: ${costText(instance, cost)}.`);
    this.line.show(order, which === "given");
    $("#next-violation").disabled = !this.line.evaluation.byOption.some(
      ({ overloads }) => overloads.length,
    );
  }
}
