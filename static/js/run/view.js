// The run page as everyone sees it: the answer, the notices, the scrubber and the charts.

import { $, setText } from "../dom.js";
import { throttleRedraws } from "../redraw-throttle.js";
import { enablePresenting } from "../presenting.js";
import { Instance } from "../instance.js";
import { capitalised, number } from "../format.js";
import { PlanView } from "../plan/plan-view.js";
import { showAdvice } from "./advice.js";
import { RunCharts } from "./charts.js";
import { showCompiling } from "./compiling.js";
import { Feed, isActive, showConnection } from "./feed.js";
import { Timeline } from "./timeline.js";
import { momentText, resultText, detailsText, stateNotice, stateName } from "./summary.js";

function momentName({ ant, isStart, cycles }) {
  if (isStart) return "start";
  return ant ? `ant ${ant}` : `cycle ${number(cycles)}`;
}

export class RunView {
  /** Called with the run whenever the page is brought up to date. */
  onUpdate = () => {};
  #chartsHidden = false;
  #drawn = "";

  /** `page` comes from carseqweb/pages/run_data.py. */
  constructor(page) {
    this.page = page;
    this.instance = new Instance(page.instance, page.run.objective, page.kept);
    this.redraw = throttleRedraws(() => this.#drawCharts());
    this.feed = new Feed(page.run, () => this.update());
    this.timeline = new Timeline(() => this.update());
    this.charts = new RunCharts(this.instance, page, this.redraw);
    this.plan = new PlanView(page, this.instance, this.charts.line);
    enablePresenting();
  }

  start() {
    if (this.page.frames) return this.feed.load(this.page.frames);
    this.feed.connect(this.page.share);
    this.update();
  }

  /** For as long as something else takes the charts' place. */
  hideCharts(hidden) {
    this.#chartsHidden = hidden;
    this.update();
  }

  /** The past moment or the single ant that is shown, or null where the page shows the run as it is. */
  get moment() {
    const { run, history } = this.feed;
    const { chosen } = this.timeline;
    if (chosen === null) return run.ant_by_ant && isActive(run) ? history.latestAnt : null;
    const { moments } = history;
    return moments.findLast(({ number }) => number <= chosen) ?? moments[0];
  }

  /** Whether the run's next step is a single ant. */
  get goesByAnt() {
    const { run, history } = this.feed;
    return run.ant_by_ant && isActive(run) && history.ants.length < history.firstAnts;
  }

  /** The text is updated at once, and the charts when the browser has time. */
  update() {
    const { run, history, loading } = this.feed;
    const { moment } = this;
    const { moments } = history;
    const live = isActive(run) && !this.page.frames;
    this.#showSummary(run, this.#chartsHidden ? null : moment);
    const until = moment ?? history.latest;
    const isPastCycle = moment && !moment.ant && !moment.isStart;
    const total = isPastCycle ? ` of ${number(history.latest.cycles)}` : "";
    this.timeline.show(
      moments.map(({ number }) => number),
      {
        live,
        text: until ? `${momentName(until)}${total}${loading ? ", loading…" : ""}` : "",
        ants: new Map(moments.map(({ number, ant }) => [number, ant])),
      },
    );
    const gone = ["revoked", "deleted"].includes(this.feed.connection);
    $("#controls").hidden = gone || !(moments.length || (live && $("#run-controls")));
    showConnection($("#connection"), [this.feed]);
    this.plan.show(run);
    this.onUpdate(run);
    const drawing = [
      until?.number,
      Boolean(moment),
      isActive(run),
      loading,
      this.#chartsHidden,
    ].join();
    if (drawing !== this.#drawn) this.redraw();
    this.#drawn = drawing;
  }

  #showSummary(run, moment) {
    const { instance } = this;
    // A moment's headline waits for its picture, so that the two always agree.
    if (!moment) setText($("#answer"), resultText(run, instance));
    if ($("#advice")) showAdvice(run, instance);
    setText($("#run-details"), detailsText(run, this.instance, this.page.start_score));
    setText($("#state"), stateName(run));
    $("#state").className = `badge ${stateName(run)}`;
    const notice = stateNotice(run);
    $("#state-notice").hidden = !notice;
    $("#state-notice").className = `notice row ${notice?.kind ?? ""}`;
    setText($("#state-notice-text"), notice?.text ?? "");
    showCompiling($("#compiling"), run);
    $("#why").hidden = !run.explanation || Boolean(moment);
    setText($("#why-title"), run.conflict?.length ? "Why not zero?" : "");
    setText($("#why-text"), run.explanation ?? "");
  }

  #drawCharts() {
    const { run, history, loading } = this.feed;
    const { instance, moment: chosen } = this;
    const moment = chosen ?? history.snapshots.at(-1);
    if (!moment || this.#chartsHidden) {
      $("#charts").hidden = true;
      return;
    }
    const until = chosen ?? history.latest;
    const hasEnded = !isActive(run) && !loading;
    const isFinal = !chosen && !isActive(run);
    this.charts.draw(history, moment, { until, isFinal, hasEnded });
    if (chosen)
      setText($("#answer"), momentText(chosen, instance, capitalised(momentName(chosen))));
    $("#charts").dataset.frame = Math.ceil(until.number);
    const { order } = this.charts.line.chart;
    const detail = { run, instance, history, moment, order, isFinal, isLoaded: !loading };
    document.dispatchEvent(new CustomEvent("run-shown", { detail }));
  }
}
