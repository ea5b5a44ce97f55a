// The charts of one run, drawn for one moment of its history.

import { AssemblyLineChart } from "../charts/assembly-line.js";
import { LinePanel } from "../charts/assembly-line-panel.js";
import { saveMenu } from "../charts/saving.js";
import { $, el, setText } from "../dom.js";
import { capitalised, CRITERIA, number } from "../format.js";
import { ColonyCharts } from "./colony-charts.js";
import { Convergence } from "./convergence.js";
import { criterionValue, scoreText } from "./summary.js";

/** By panel, the title under which each of its charts is saved. */
const SAVED_CHARTS = {
  ants: { "ant-costs": "Cost of each ant" },
  places: { places: "Where the critical cars go" },
  convergence: { convergence: "Convergence" },
  weights: { weights: "Critical classes (τ2)", "weights-history": "τ2 over time" },
  trails: { trails: "Learned order (τ1)" },
};

const NAMES = { ...CRITERIA, hard: "hard violations" };

export class RunCharts {
  /** `redraw` asks for `draw` to be called again. */
  constructor(instance, page, redraw) {
    this.instance = instance;
    // A re-plan starts from the plan before, so the uploaded order says nothing of its gain.
    this.givenScore = page.run.settings.max_moved == null ? instance.given_score : null;
    this.convergence = new Convergence(instance, page, redraw);
    this.line = new LinePanel(instance, redraw);
    this.colony = $("#ants-panel") && new ColonyCharts(instance, page.parameters);
    this.before = $("#before") && new AssemblyLineChart($("#before"), instance);
    for (const [panel, titles] of Object.entries(SAVED_CHARTS)) {
      const charts = Object.entries(titles).map(([id, title]) => ({ title, figure: $(`#${id}`) }));
      $(`#${panel}-panel > .row`)?.append(saveMenu(charts));
    }
    $("#before-title")?.after(
      saveMenu([{ title: "Before local search", figure: this.before.figure }]),
    );
  }

  /** `until` has the moment's totals, and `isFinal` says that it is the end of the run. */
  draw(history, moment, { until, isFinal, hasEnded }) {
    // Every panel takes its place before any is measured.
    $("#charts").hidden = false;
    this.colony?.arrange(history, hasEnded);
    if (this.before) $("#before-panel").hidden = !history.start;
    if (this.instance.day) this.#drawCriteria(moment.best.score);
    this.line.draw(moment, isFinal);
    this.convergence.draw(history, until);
    this.colony?.draw(history, moment);
    if (history.start) this.#drawStart(history.start);
  }

  #drawStart({ order, score }) {
    const text = `The order that the search started from: ${scoreText(this.instance, score)}.`;
    setText($("#before-caption"), text);
    this.before.show(order);
  }

  #drawCriteria(score) {
    const { givenScore } = this;
    // Keeping the hard rules comes first, and may be why an objective got worse.
    const hard = score.hard || givenScore?.hard ? ["hard"] : [];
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
      return el("li", {}, `${capitalised(NAMES[criterion])} `, el("strong", {}, change));
    };
    $("#criteria").replaceChildren(...[...hard, ...this.instance.criteria].map(item));
  }
}
