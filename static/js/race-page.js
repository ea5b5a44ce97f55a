// A race, or any runs side by side: best costs on shared axes, the standings, and each line.

import { SERIES_COLOURS, SERIES_DASHES } from "./charts/colours.js";
import { CostChart } from "./charts/cost-chart.js";
import { LineChart } from "./charts/line-chart.js";
import { $, $$, el, pageData, setText } from "./dom.js";
import { enableManageButtons } from "./manage.js";
import { painter } from "./painter.js";
import { enablePresenting } from "./presenting.js";
import { Problem } from "./problem.js";
import { Feed, isActive, showConnection } from "./run/feed.js";
import { Steering } from "./run/steering.js";
import { Timeline } from "./run/timeline.js";
import { answer, costText, situation, stateName } from "./run/verdict.js";
import { enableSharing } from "./sharing.js";
import { duration, listed, number } from "./words.js";

const AXES = { seconds: "search time (s)", built: "sequences built" };

const page = pageData("page-data");
const paint = painter(drawCharts);
const timeline = new Timeline(update);
const costs = new CostChart($("#costs"), paint);
const steering = $("#steering") && new Steering(`/api/races/${page.race}`, () => timeline.follow());
const racers = page.racers.map(({ run, label, kept }, i) => {
  const problem = new Problem(page.instances[run.instance], run.objective, kept);
  const panel = $$(".racers .panel")[i];
  const line = new LineChart($(".plot", panel), problem);
  const look = { color: SERIES_COLOURS[i], dash: SERIES_DASHES[i], width: 2.5, shape: "hv" };
  $("h2", panel).prepend(el("span", { class: "swatch", style: `--swatch: ${look.color}` }));
  return { label, problem, panel, line, look, feed: new Feed(run, update) };
});

const chosenAxis = () => $("#axis").value;
/** The racers that have a place on an axis: local search builds no sequences. */
const along = (axis) => racers.filter(({ feed }) => feed.history.snapshots[0]?.[axis] != null);

function headline() {
  const started = racers.filter(({ feed }) => feed.run.cost != null);
  if (!started.length) return answer(racers[0].feed.run, racers[0].problem);
  if (!page.comparable) return "Runs side by side";
  const least = Math.min(...started.map(({ feed }) => feed.run.cost));
  const leaders = started.filter(({ feed }) => feed.run.cost === least);
  const live = racers.some(({ feed }) => isActive(feed.run));
  const cost = costText(leaders[0].problem, least);
  if (leaders.length === 1) return `${leaders[0].label} ${live ? "leads" : "wins"} with ${cost}`;
  if (live) return `${listed(leaders.map(({ label }) => label))} share the lead with ${cost}`;
  const reached = ({ feed }) => feed.history.bestFoundAt ?? feed.run.seconds;
  const [first] = leaders.sort((a, b) => reached(a) - reached(b));
  return `${first.label} was first to ${cost}, in ${duration(reached(first))}`;
}

function showStanding({ feed: { run }, panel, problem }) {
  const built = run.sequences_built ? `, ${number(run.sequences_built)} sequences` : "";
  const trouble = run.state === "queued" ? null : situation(run);
  setText($(".standing", panel), `${answer(run, problem)}${built}. ${trouble?.text ?? ""}`);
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
  steering?.show(active.find(({ state }) => state !== "paused") ?? active[0] ?? racers[0].feed.run);
  setText($("#answer"), headline());
  racers.forEach(showStanding);
  const waiting =
    active.length === racers.length && active.every(({ state }) => state === "queued");
  $("#situation").hidden = !waiting;
  if (waiting) setText($("#situation"), situation(active[0]).text);
  $("#controls").hidden = !moments.length && !(steering && active.length);
  $("#axis [value=built]").disabled = !along("built").length;
  $("#not-built").hidden = along(axis).length === along("seconds").length;
  showConnection(
    $("#connection"),
    racers.map(({ feed }) => feed),
  );
  paint();
}

function drawCharts() {
  const axis = chosenAxis();
  $("#costs-panel").hidden = !along("seconds").length;
  const curves = [];
  for (const racer of racers) {
    const { history } = racer.feed;
    $(".plot", racer.panel).hidden = !history.snapshots.length;
    if (!history.snapshots.length) continue;
    const placed = along(axis).includes(racer);
    const snapshot = history.snapshotAt(
      placed ? axis : "number",
      (placed ? timeline.chosen : null) ?? Infinity,
    );
    racer.line.show(snapshot.best.order);
    const until = timeline.chosen === null ? history.latest : snapshot;
    if (!placed) continue;
    const curve = history.bestCurve(axis, until, costs.rangeAlong(AXES[axis]));
    curves.push({ name: racer.label, ...curve, line: racer.look });
  }
  if (!curves.length) return;
  const yTitle = racers[0].problem.day ? "score" : "violations";
  costs.draw(curves, { xTitle: AXES[axis], yTitle, wholeX: axis === "built" });
}

$("#axis").addEventListener("change", () => timeline.follow());
enablePresenting();
enableManageButtons();
if ($("#share")) enableSharing({ race: page.race });
for (const { feed } of racers) feed.connect(page.share);
update();
