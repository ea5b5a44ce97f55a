// A race, or any runs side by side: best costs on shared axes, and each run's result and sequence.

import { algorithmStyles } from "./charts/algorithm-styles.js";
import { CostChart } from "./charts/cost-chart.js";
import { AssemblyLineChart } from "./charts/assembly-line.js";
import { saveMenu } from "./charts/saving.js";
import { $, $$, el, pageData, setText } from "./dom.js";
import { enableRenameAndDelete } from "./rename-delete.js";
import { throttleRedraws } from "./redraw-throttle.js";
import { enablePresenting } from "./presenting.js";
import { Instance } from "./instance.js";
import { showCompiling } from "./run/compiling.js";
import { Feed, isActive, showConnection } from "./run/feed.js";
import { RunControls } from "./run/controls.js";
import { Timeline } from "./run/timeline.js";
import { compareResults, resultText, scoreText, stateNotice, stateName } from "./run/summary.js";
import { enableSharing } from "./sharing.js";
import { counted, duration, listed, number } from "./format.js";

const AXES = { seconds: "search time (s)", built: "sequences built" };

const page = pageData("page-data");
const redraw = throttleRedraws(drawCharts);
const timeline = new Timeline(update);
const costs = new CostChart($("#costs"), redraw);
const controls =
  $("#run-controls") && new RunControls(`api/races/${page.race}`, () => timeline.follow());
const styles = algorithmStyles(page.racers.map(({ run }) => run.algorithm));
const racers = page.racers.map(({ run, label, kept }, i) => {
  const instance = new Instance(page.instances[run.instance], run.objective, kept);
  const panel = $$(".racers .panel")[i];
  const line = new AssemblyLineChart($(".plot", panel), instance);
  const style = { ...styles[i], width: 2.5, shape: "hv" };
  $("h2", panel).prepend(el("span", { class: "swatch", style: `--swatch: ${style.color}` }));
  $(".row", panel).append(saveMenu([{ title: `Assembly line of ${label}`, figure: line.figure }]));
  return { label, instance, panel, line, style, feed: new Feed(run, update) };
});

const chosenAxis = () => $("#axis").value;
/** The racers that have a place on an axis: local search builds no sequences. */
const along = (axis) => racers.filter(({ feed }) => feed.history.snapshots[0]?.[axis] != null);

/** The snapshot of a racer that the scrubber stands at; its last where the axis has no place for it. */
function shownSnapshot(racer) {
  const axis = chosenAxis();
  const limit = along(axis).includes(racer) ? timeline.chosen : null;
  return racer.feed.history.snapshotAt(limit === null ? "number" : axis, limit ?? Infinity);
}

/** A racer's best `cost` and `score` at the moment that is shown. */
function standingOf(racer) {
  const past = timeline.chosen !== null && shownSnapshot(racer);
  return past ? { cost: past.cost, score: past.best.score } : racer.feed.run;
}

function headline() {
  const started = racers.filter(({ feed }) => feed.run.cost != null);
  if (!started.length) return resultText(racers[0].feed.run, racers[0].instance);
  if (!page.comparable) return "Runs side by side";
  const [best] = started.map(standingOf).sort(compareResults);
  const leaders = started.filter((racer) => !compareResults(standingOf(racer), best));
  const live = timeline.chosen !== null || racers.some(({ feed }) => isActive(feed.run));
  const cost = scoreText(leaders[0].instance, best.score);
  if (leaders.length === 1) return `${leaders[0].label} ${live ? "leads" : "wins"} with ${cost}`;
  if (live) return `${listed(leaders.map(({ label }) => label))} share the lead with ${cost}`;
  // A run ends at a proved optimum, so it took all the sequences that it built.
  if (
    chosenAxis() === "built" &&
    leaders.every(({ feed: { run } }) => run.status === "optimal" && run.sequences_built)
  ) {
    const built = ({ feed }) => feed.run.sequences_built;
    const [first] = leaders.sort((a, b) => built(a) - built(b));
    return `${first.label} was first to ${cost}, with ${counted(built(first), "sequence")}`;
  }
  const reached = ({ feed }) => feed.history.bestFoundAt ?? feed.run.seconds;
  const [first] = leaders.sort((a, b) => reached(a) - reached(b));
  return `${first.label} was first to ${cost}, in ${duration(reached(first))}`;
}

function showRacer(racer) {
  const { feed, panel, instance } = racer;
  const { run } = feed;
  const past = timeline.chosen !== null && shownSnapshot(racer);
  const result = past
    ? `${scoreText(instance, past.best.score)} so far`
    : resultText(run, instance);
  const sequences = past ? past.built : run.sequences_built;
  const built = sequences ? `, ${number(sequences)} sequences` : "";
  const notice = run.state === "queued" || run.compiling ? null : stateNotice(run);
  setText($(".result", panel), `${result}${built}. ${notice?.text ?? ""}`);
  setText($(".badge", panel), stateName(run));
  $(".badge", panel).className = `badge ${stateName(run)}`;
}

function update() {
  const axis = chosenAxis();
  const active = racers.map(({ feed }) => feed.run).filter(isActive);
  const values = along(axis).flatMap(({ feed }) =>
    feed.history.snapshots.map((each) => each[axis]),
  );
  const moments = [...new Set(values)].sort((a, b) => a - b);
  const now = timeline.chosen ?? moments.at(-1) ?? 0;
  const text = axis === "seconds" ? duration(now) : `${number(now)} sequences`;
  timeline.show(moments, { live: active.length > 0, text });
  controls?.show(active.find(({ state }) => state !== "paused") ?? active[0] ?? racers[0].feed.run);
  setText($("#answer"), headline());
  racers.forEach(showRacer);
  const waiting =
    active.length === racers.length && active.every(({ state }) => state === "queued");
  const delayed = active.find(({ compiling }) => compiling) ?? (waiting ? active[0] : undefined);
  $("#state-notice").hidden = !delayed;
  if (delayed) setText($("#state-notice-text"), stateNotice(delayed).text);
  showCompiling($("#compiling"), delayed);
  $("#controls").hidden = !moments.length && !(controls && active.length);
  $("#axis [value=built]").disabled = !along("built").length;
  $("#not-built").hidden = along(axis).length === along("seconds").length;
  showConnection(
    $("#connection"),
    racers.map(({ feed }) => feed),
  );
  const detail = {
    racers: racers.map(({ label, feed }) => ({ label, run: feed.run, history: feed.history })),
    isLoaded: racers.every(({ feed }) => !feed.loading),
    isFinal: timeline.chosen === null && !active.length,
  };
  document.dispatchEvent(new CustomEvent("race-shown", { detail }));
  redraw();
}

function drawCharts() {
  const axis = chosenAxis();
  $("#costs-panel").hidden = !along("seconds").length;
  const curves = [];
  for (const racer of racers) {
    const { history } = racer.feed;
    $(".plot", racer.panel).hidden = !history.snapshots.length;
    if (!history.snapshots.length) continue;
    const snapshot = shownSnapshot(racer);
    racer.line.show(snapshot.best.order);
    const until = timeline.chosen === null ? history.latest : snapshot;
    if (!along(axis).includes(racer)) continue;
    const curve = history.bestCurve(axis, until, costs.rangeAlong(AXES[axis]));
    curves.push({ name: racer.label, ...curve, line: racer.style });
  }
  if (!curves.length) return;
  const yTitle = racers[0].instance.day ? "score" : "violations";
  costs.draw(curves, { xTitle: AXES[axis], yTitle, wholeX: axis === "built" });
}

$("#axis").addEventListener("change", () => timeline.follow());
$("#costs-panel .tools").after(saveMenu([{ title: "Best cost so far", figure: $("#costs") }]));
enablePresenting();
enableRenameAndDelete();
if ($("#share")) enableSharing({ race: page.race });
for (const { feed } of racers) feed.connect(page.share);
update();
