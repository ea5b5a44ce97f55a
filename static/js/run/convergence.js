// A run's cost from cycle to cycle, with its bound or greedy's level, and the caption.

import { SERIES_COLOURS } from "../charts/colours.js";
import { CostChart } from "../charts/cost-chart.js";
import { greedyCurve, greedyLabel } from "../charts/first-ants.js";
import { themeColour } from "../charts/plot.js";
import { $, el, setText } from "../dom.js";
import { CRITERIA } from "../format.js";
import { boundCaption, cyclesCaption, localSearchCaption } from "./captions.js";
import { criterionValue } from "./summary.js";

const steps = (color, dash) => ({ color, dash, width: 2.5, shape: "hv" });

/** A step curve from the end of cycle 1 on. It starts at the value that it had reached by then. */
function fromFirstCycle({ x, y }) {
  if (x.at(-1) < 1) return { x: [], y: [] };
  const skipped = Math.max(0, x.filter((cycle) => cycle <= 1).length - 1);
  return { x: x.slice(skipped).map((cycle) => Math.max(1, cycle)), y: y.slice(skipped) };
}

export class Convergence {
  constructor(instance, page, redraw) {
    Object.assign(this, { instance, page, chart: new CostChart($("#convergence"), redraw) });
    $("#criterion")?.addEventListener("change", redraw);
    $("#criterion")?.append(
      ...instance.criteria.map((criterion) =>
        el("option", { value: criterion }, CRITERIA[criterion]),
      ),
    );
  }

  /** `until` has the totals of the moment that is shown. */
  draw(history, until) {
    const criterion = $("#criterion")?.value ?? "cost";
    if (criterion === "cost") this.#drawCosts(history, until);
    else this.#drawCriterion(history, until, criterion);
  }

  #caption(history, until, showsGap) {
    const { instance, page } = this;
    if (page.raises_bound || showsGap) return boundCaption(instance, until, showsGap);
    if (!page.parameters.ants)
      return localSearchCaption(instance, history.start?.score.cost, until.cost);
    const { cycleCosts: costs, latest, greedy } = history;
    return cyclesCaption(
      costs.subarray(0, Math.max(0, costs.length - latest.cycles + until.cycles)),
      {
        antsPerCycle: page.parameters.ants * page.run.settings.threads,
        greedy,
        learns: Boolean($("#weights-panel, #trails-panel")),
      },
    );
  }

  #drawCosts(history, until) {
    const { instance, page, chart } = this;
    const range = chart.rangeAlong("cycle");
    let cycles = history.cycleCurve(until, range);
    let best = history.bestCurve("cycles", until, range);
    // The first cycle's ants have a chart of their own.
    if (history.ants.length) best = fromFirstCycle(best);
    if (history.start) {
      const started = ({ x, y }) => ({ x: [0, ...x], y: [history.start.score.cost, ...y] });
      [cycles, best] = [cycles, best].map(started);
    }
    const curves = [
      {
        name: "cycle's best",
        ...cycles,
        line: { color: themeColour("muted"), width: 1 },
        opacity: 0.65,
      },
      { name: "best so far", ...best, line: steps(SERIES_COLOURS[0]) },
    ];
    // On a day the bound may be millions below the score, and would only flatten its curve.
    const isNear = until.bound > (instance.day ? until.cost / 2 : 0) && until.bound <= until.cost;
    if (isNear || (page.raises_bound && !instance.day)) {
      const bounds = history.boundCurve("cycles", until, range);
      curves.push({ name: "lower bound", ...bounds, line: steps(SERIES_COLOURS[2], "dot") });
    }
    const level = history.greedy?.mean_cycle_best;
    const showsGreedy = level != null && page.run.algorithm !== "greedy";
    if (showsGreedy) curves.push(greedyCurve(level, 1, Math.max(2, until.cycles)));
    const showsGap = Boolean(instance.day) && isNear;
    setText($("#convergence-caption"), this.#caption(history, until, showsGap));
    chart.draw(curves, {
      xTitle: "cycle",
      yTitle: instance.day ? "score" : "violations",
      labels: showsGreedy ? [greedyLabel(level, "greedy's best of a cycle")] : [],
      cropStart: !history.start,
      above: showsGap ? until.bound : null,
    });
  }

  #drawCriterion(history, until, criterion) {
    const past = history.snapshots.filter(({ number }) => number <= Math.ceil(until.number));
    const x = past.map(({ cycles }) => cycles);
    const y = past.map(({ best }) => criterionValue(best.score, criterion));
    const curves = [{ name: "best order", x, y, line: steps(SERIES_COLOURS[0]) }];
    if (this.instance.given_score) {
      const given = criterionValue(this.instance.given_score, criterion);
      const line = { color: themeColour("edge"), dash: "dash" };
      curves.push({ name: "as uploaded", x: [x[0], x.at(-1)], y: [given, given], line });
    }
    setText(
      $("#convergence-caption"),
      `The best order's ${CRITERIA[criterion]}. They may rise where that helps a more important objective.`,
    );
    this.chart.draw(curves, {
      xTitle: "cycle",
      yTitle: criterion === "colour" ? "changes" : "violations",
    });
  }
}
