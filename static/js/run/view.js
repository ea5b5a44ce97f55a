// The run page as everyone sees it: the answer, the notices, the scrubber and the charts.

import { $, setText } from "../dom.js";
import { painter } from "../painter.js";
import { enablePresenting } from "../presenting.js";
import { Problem } from "../problem.js";
import { number } from "../words.js";
import { RunCharts } from "./charts.js";
import { Feed, isActive, showConnection } from "./feed.js";
import { Timeline } from "./timeline.js";
import { answer, effort, situation, stateName } from "./verdict.js";

export class RunView {
  /** Called with the run whenever the page is brought up to date. */
  onUpdate = () => {};
  /** Set while something else takes the charts' place. */
  covered = false;
  #drawn = "";

  /** `page` comes from carseqweb/pages/run_data.py. */
  constructor(page) {
    this.page = page;
    this.problem = new Problem(page.instance, page.run.objective, page.kept);
    this.paint = painter(() => this.#drawCharts());
    this.feed = new Feed(page.run, () => this.update());
    this.timeline = new Timeline(() => this.update());
    this.charts = new RunCharts(this.problem, page.raises_bound, this.paint);
    enablePresenting();
  }

  start() {
    if (this.page.frames) return this.feed.load(this.page.frames);
    this.feed.connect(this.page.share);
    this.update();
  }

  #moment() {
    const { history } = this.feed;
    const { chosen } = this.timeline;
    const snapshot = history.snapshotAt("number", chosen ?? Infinity);
    return { snapshot, until: chosen === null ? history.latest : snapshot };
  }

  /** The words are updated at once, and the charts when the browser has time. */
  update() {
    const { run, history, loading } = this.feed;
    const live = isActive(run) && !this.page.frames;
    this.#showWords(run);
    const { snapshot, until } = this.#moment();
    const total = this.timeline.chosen === null ? "" : ` of ${number(history.latest.cycles)}`;
    const text = until ? `cycle ${number(until.cycles)}${total}${loading ? ", loading…" : ""}` : "";
    this.timeline.show(
      history.snapshots.map(({ number }) => number),
      { live, text },
    );
    const gone = ["revoked", "deleted"].includes(this.feed.connection);
    $("#controls").hidden = gone || !(snapshot || (live && $("#steering")));
    showConnection($("#connection"), [this.feed]);
    this.onUpdate(run);
    const drawing = [until?.number, snapshot?.number, isActive(run), this.covered].join();
    if (drawing !== this.#drawn) this.paint();
    this.#drawn = drawing;
  }

  #showWords(run) {
    setText($("#answer"), answer(run, this.problem));
    setText($("#effort"), effort(run, this.problem, this.page.start_cost));
    setText($("#state"), stateName(run));
    $("#state").className = `badge ${stateName(run)}`;
    const now = situation(run);
    $("#situation").hidden = !now;
    $("#situation").className = `notice row ${now?.kind ?? ""}`;
    setText($("#situation-text"), now?.text ?? "");
    $("#why").hidden = !run.explanation;
    setText($("#why-title"), run.conflict?.length ? "Why not zero?" : "");
    setText($("#why-text"), run.explanation ?? "");
  }

  #drawCharts() {
    const { snapshot, until } = this.#moment();
    if (!snapshot || this.covered) {
      $("#charts").hidden = true;
      return;
    }
    const settled = this.timeline.chosen === null && !isActive(this.feed.run);
    this.charts.draw(this.feed.history, snapshot, until, settled);
    $("#charts").dataset.frame = until.number;
  }
}
