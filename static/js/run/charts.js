// The charts of one run, drawn for one moment of its history.

import { SERIES_COLOURS } from "../charts/colours.js";
import { CostChart } from "../charts/cost-chart.js";
import { LineChart } from "../charts/line-chart.js";
import { drawClassHistory, drawClassWeights, drawPairTrails } from "../charts/pheromones.js";
import { themed } from "../charts/plot.js";
import { $, el, setText } from "../dom.js";
import { capitalised, GOALS, number } from "../words.js";
import { costText, goalValue } from "./verdict.js";

const LINE_UPS = { current: "Current", best: "Best", given: "As uploaded" };

export class RunCharts {
  /** `redraw` asks for `draw` to be called again. */
  constructor(problem, raisesBound, redraw) {
    Object.assign(this, { problem, raisesBound });
    this.costs = new CostChart($("#convergence"), redraw);
    const line = (this.line = new LineChart($("#line"), problem));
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
    $("#measure")?.addEventListener("change", redraw);
    $("#measure")?.append(
      ...problem.day.ranking.map((goal) => el("option", { value: goal }, GOALS[goal])),
    );
  }

  /** `settled` says that the moment is the end of the run. */
  draw(history, snapshot, until, settled) {
    const { problem } = this;
    const past = history.snapshots.filter(({ number }) => number <= snapshot.number);
    // Every panel takes its place before any is measured.
    $("#charts").hidden = false;
    if ($("#weights-panel")) $("#weights-panel").hidden = !snapshot.classPheromone;
    if ($("#trails-panel")) $("#trails-panel").hidden = !snapshot.pairPheromone;
    if (problem.day) this.#drawGoals(snapshot.best.score);
    this.#drawLine(snapshot, settled);
    const goal = $("#measure")?.value ?? "cost";
    if (goal === "cost") this.#drawConvergence(history, until);
    else this.#drawGoalHistory(past, goal);
    if (snapshot.classPheromone && $("#weights")) {
      drawClassHistory(
        $("#weights-history"),
        problem,
        past.filter((each) => each.classPheromone),
      );
      drawClassWeights($("#weights"), problem, snapshot.classPheromone);
    }
    if (snapshot.pairPheromone && $("#trails")) {
      drawPairTrails($("#trails"), problem, snapshot.pairPheromone, snapshot.pairClasses);
    }
  }

  #drawConvergence(history, until) {
    const range = this.costs.rangeAlong("cycle");
    const step = (color, dash) => ({ color, dash, width: 2.5, shape: "hv" });
    const curves = [
      {
        name: "cycle's best",
        ...history.cycleCurve(until, range),
        line: { color: themed("muted"), width: 1 },
        opacity: 0.65,
      },
      {
        name: "best so far",
        ...history.bestCurve("cycles", until, range),
        line: step(SERIES_COLOURS[0]),
      },
    ];
    // On a day the bound may be millions below the score, and would only flatten its curve.
    const near = until.bound > (this.problem.day ? until.cost / 2 : 0);
    if (near || (this.raisesBound && !this.problem.day)) {
      const bounds = history.boundCurve("cycles", until, range);
      curves.push({ name: "lower bound", ...bounds, line: step(SERIES_COLOURS[2], "dot") });
    }
    this.costs.draw(curves, {
      xTitle: "cycle",
      yTitle: this.problem.day ? "score" : "violations",
      cropStart: true,
    });
  }

  #drawGoalHistory(past, goal) {
    const x = past.map(({ cycles }) => cycles);
    const y = past.map(({ best }) => goalValue(best.score, goal));
    const curves = [
      { name: "best order", x, y, line: { color: SERIES_COLOURS[0], width: 2.5, shape: "hv" } },
    ];
    if (this.problem.given_score) {
      const given = goalValue(this.problem.given_score, goal);
      const line = { color: themed("edge"), dash: "dash" };
      curves.push({ name: "as uploaded", x: [x[0], x.at(-1)], y: [given, given], line });
    }
    this.costs.draw(curves, {
      xTitle: "cycle",
      yTitle: goal === "colour" ? "changes" : "violations",
    });
  }

  #drawGoals(score) {
    const { day, given_score: givenScore } = this.problem;
    const tile = (goal) => {
      const [now, given] = [goalValue(score, goal), givenScore && goalValue(givenScore, goal)];
      const trend = now < given ? "better" : givenScore && now > given ? "worse" : null;
      const change = [
        givenScore && `${number(given)} → `,
        el("span", { class: trend }, number(now)),
      ];
      return el("li", {}, `${capitalised(GOALS[goal])} `, el("strong", {}, change));
    };
    $("#goals").replaceChildren(...day.ranking.map(tile));
  }

  #drawLine(snapshot, settled) {
    const { problem } = this;
    const asked = $("#which").value;
    const which = asked !== "auto" ? asked : settled ? "best" : "current";
    const { order, score } = snapshot[which] ?? {
      order: problem.given_order,
      score: problem.given_score,
    };
    // The uploaded order was scored without knowing this run's objective.
    const cost = which === "given" ? problem.survey(order).cost : score.cost;
    setText($("#line-shows"), `${LINE_UPS[which]}: ${costText(problem, cost)}.`);
    this.line.show(order, which === "given");
    $("#next-violation").disabled = !this.line.survey.stations.some(({ spans }) => spans.length);
  }
}
