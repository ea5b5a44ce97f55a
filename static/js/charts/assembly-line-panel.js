// The run page's assembly line with its tools, its caption and its legend: line_panel.html.

import { $, el, setText } from "../dom.js";
import { counted } from "../format.js";
import { scoreText } from "../run/summary.js";
import { AssemblyLineChart } from "./assembly-line.js";
import { MOST_PAINTS } from "./assembly-line-figure.js";
import { saveMenu } from "./saving.js";

const TITLES = {
  current: "Current",
  best: "Best",
  given: "As uploaded",
  edited: "As you edited it",
};

export class LinePanel {
  /** Called once the line shows something. `which` is then a key of TITLES. */
  onShow = () => {};
  /** The user's own edits, as `AssemblyLineChart.show` takes them, in place of the final best. */
  edited = null;
  #moment = null;

  constructor(instance, redraw) {
    const chart = new AssemblyLineChart($("#line"), instance);
    Object.assign(this, { instance, chart });
    const tools = {
      "#zoom-in": () => chart.zoom(0.5),
      "#zoom-out": () => chart.zoom(2),
      "#zoom-all": () => chart.zoom(Infinity),
      "#pan-left": () => chart.pan(-0.6),
      "#pan-right": () => chart.pan(0.6),
      "#next-violation": () => chart.showNextViolation(),
    };
    for (const [button, use] of Object.entries(tools)) $(button).addEventListener("click", use);
    $("#which").addEventListener("change", redraw);
    $("#zoom-all").after(saveMenu([{ title: "Assembly line", figure: chart.figure }]));
    this.given = { order: instance.given_order, cars: [...instance.given_order.keys()] };
    if (instance.hasPaint) this.#listPaints();
  }

  #listPaints() {
    const paints = [...this.instance.paints];
    const entry = ([name, colour]) =>
      el("li", {}, el("span", { class: "swatch paint", style: `--swatch: ${colour}` }), name);
    const rest = paints.length - MOST_PAINTS;
    $("#paints").append(...paints.slice(0, MOST_PAINTS).map(entry));
    if (rest > 0) $("#paints").append(el("li", {}, `and ${counted(rest, "other")}`));
    $("#paints").hidden = false;
  }

  /** `isFinal` says that the moment is the end of the run. */
  draw(snapshot, isFinal) {
    this.#moment = { snapshot, isFinal };
    this.refresh();
  }

  /** Whether the line shows the run's result, with any edits. */
  get showsResult() {
    return Boolean(this.#moment?.isFinal) && ["best", "edited"].includes(this.which);
  }

  refresh() {
    if (!this.#moment) return;
    const { chart, instance } = this;
    const { snapshot, isFinal } = this.#moment;
    const asked = $("#which").value;
    this.which = asked !== "auto" ? asked : isFinal ? "best" : "current";
    if (isFinal && this.which === "best" && this.edited) this.which = "edited";
    const shown = { ...snapshot, given: this.given, edited: this.edited }[this.which];
    chart.show(shown.order, shown);
    setText($("#line-shows"), `${TITLES[this.which]}: ${scoreText(instance, chart.evaluation)}.`);
    $("#next-violation").disabled = !chart.rows.some(
      (row) => row.tally?.(chart.evaluation).violations,
    );
    this.onShow();
  }
}
