// The charts of one run, drawn for one moment of its history.

import { SERIES_COLOURS } from "../charts/colours.js";
import { CostChart } from "../charts/cost-chart.js";
import { LinePanel } from "../charts/assembly-line-panel.js";
import { drawClassHistory, drawClassWeights, drawPairTrails } from "../charts/pheromones.js";
import { themeColour } from "../charts/plot.js";
import { $, el } from "../dom.js";
import { capitalised, CRITERIA, number } from "../format.js";
import { criterionValue } from "./summary.js";

export class RunCharts {
  /** `redraw` asks for `draw` to be called again. */
  constructor(instance, raisesBound, redraw) {
    Object.assign(this, { instance, raisesBound });
    this.costs = new CostChart($("#convergence"), redraw);
    this.line = new LinePanel(instance, redraw);
    $("#criterion")?.addEventListener("change", redraw);
    $("#criterion")?.append(
      ...instance.criteria.map((criterion) =>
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
    this.line.draw(snapshot, isFinal);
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
    const { criteria, given_score: givenScore } = this.instance;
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
    $("#criteria").replaceChildren(...criteria.map(item));
  }
}
