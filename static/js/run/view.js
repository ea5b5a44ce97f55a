// The run page as everyone sees it: the answer, the notices, the scrubber and the charts.

import { $, setText } from "../dom.js";
import { throttleRedraws } from "../redraw-throttle.js";
import { enablePresenting } from "../presenting.js";
import { Instance } from "../instance.js";
import { number } from "../format.js";
import { PlanView } from "../plan/plan-view.js";
import { RunCharts } from "./charts.js";
import { showCompiling } from "./compiling.js";
import { Feed, isActive, showConnection } from "./feed.js";
import { Timeline } from "./timeline.js";
import { momentText, resultText, detailsText, stateNotice, stateName } from "./summary.js";

export class RunView {
  /** Called with the run whenever the page is brought up to date. */
  onUpdate = () => {};
  /** Set while something else takes the charts' place. */
  chartsHidden = false;
  #drawn = "";

  /** `page` comes from carseqweb/pages/run_data.py. */
  constructor(page) {
    this.page = page;
    this.instance = new Instance(page.instance, page.run.objective, page.kept);
    this.redraw = throttleRedraws(() => this.#drawCharts());
    this.feed = new Feed(page.run, () => this.update());
    this.timeline = new Timeline(() => this.update());
    this.charts = new RunCharts(this.instance, page.raises_bound, this.redraw);
    this.plan = new PlanView(page, this.instance, this.charts.line);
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

  /** The text is updated at once, and the charts when the browser has time. */
  update() {
    const { run, history, loading } = this.feed;
    const live = isActive(run) && !this.page.frames;
    this.#showSummary(run);
    const { snapshot, until } = this.#moment();
    const total = this.timeline.chosen === null ? "" : ` of ${number(history.latest.cycles)}`;
    const text = until ? `cycle ${number(until.cycles)}${total}${loading ? ", loading…" : ""}` : "";
    this.timeline.show(
      history.snapshots.map(({ number }) => number),
      { live, text },
    );
    const gone = ["revoked", "deleted"].includes(this.feed.connection);
    $("#controls").hidden = gone || !(snapshot || (live && $("#run-controls")));
    showConnection($("#connection"), [this.feed]);
    this.plan.show(run);
    this.onUpdate(run);
    const drawing = [
      until?.number,
      snapshot?.number,
      isActive(run),
      loading,
      this.chartsHidden,
    ].join();
    if (drawing !== this.#drawn) this.redraw();
    this.#drawn = drawing;
  }

  #showSummary(run) {
    const past = this.timeline.chosen !== null && this.#moment().snapshot;
    setText($("#answer"), past ? momentText(past, this.instance) : resultText(run, this.instance));
    setText($("#run-details"), detailsText(run, this.instance, this.page.start_score));
    setText($("#state"), stateName(run));
    $("#state").className = `badge ${stateName(run)}`;
    const notice = stateNotice(run);
    $("#state-notice").hidden = !notice;
    $("#state-notice").className = `notice row ${notice?.kind ?? ""}`;
    setText($("#state-notice-text"), notice?.text ?? "");
    showCompiling($("#compiling"), run);
    $("#why").hidden = !run.explanation || Boolean(past);
    setText($("#why-title"), run.conflict?.length ? "Why not zero?" : "");
    setText($("#why-text"), run.explanation ?? "");
  }

  #drawCharts() {
    const { snapshot, until } = this.#moment();
    if (!snapshot || this.chartsHidden) {
      $("#charts").hidden = true;
      return;
    }
    const isFinal = this.timeline.chosen === null && !isActive(this.feed.run);
    this.charts.draw(this.feed.history, snapshot, until, isFinal);
    $("#charts").dataset.frame = until.number;
    const { run, history, loading } = this.feed;
    const { instance } = this;
    const order = snapshot[isFinal ? "best" : "current"].order;
    const detail = { run, instance, history, moment: snapshot, order, isFinal, isLoaded: !loading };
    document.dispatchEvent(new CustomEvent("run-shown", { detail }));
  }
}
