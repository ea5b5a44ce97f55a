// The run page for its owner, who can also control, share, re-plan and follow an ant.

import { api } from "../api.js";
import { $, ask, el, onClick, pageData } from "../dom.js";
import { enableLaunchButtons, openRun, startRun } from "../launch.js";
import { PlanEditor } from "../plan/editor.js";
import { enableRenameAndDelete } from "../rename-delete.js";
import { enableSharing } from "../sharing.js";
import { AntFollower } from "../teach/follow-ant.js";
import { isActive } from "./feed.js";
import { RunControls } from "./controls.js";
import { RunView } from "./view.js";

const MOST_RELAX_BUTTONS = 8;

const page = pageData("page-data");
const url = `api/runs/${page.run.id}`;
const view = new RunView(page);
const { instance } = view;
const controls = new RunControls(url, () => view.timeline.follow());
const follower = $("#ant") && new AntFollower(url, view, controls, page.parameters);

function offerRelaxing(run) {
  const conflict = isActive(run) ? [] : (run.conflict ?? []).slice(0, MOST_RELAX_BUTTONS);
  if ($("#relax").childElementCount === conflict.length) return;
  const buttons = conflict.map((option) => {
    const text = `Relax ${instance.optionLabel(option)}`;
    const button = el(
      "button",
      { type: "button", class: "small", title: "Ease this ratio by one step and solve again" },
      text,
    );
    onClick(button, async () => openRun(await api("POST", `${url}/relax`, { option })));
    return button;
  });
  $("#relax").replaceChildren(...buttons);
}

view.onUpdate = (run) => {
  controls.show(run, view.goesByAnt);
  follower?.show(run);
  offerRelaxing(run);
  const found = run.cost != null;
  $("#downloads").hidden = !found;
  $("#certificate").hidden = !run.has_certificate;
  $("#replan").hidden = $("#continue").hidden = !found || isActive(run);
  $("#retry").hidden = !["failed", "interrupted", "stopped"].includes(run.state);
  $("#retry").textContent = found ? "Continue from its best" : "Try again";
  if ($("#watch-instead")) $("#watch-instead").hidden = isActive(run);
};

async function continueFromBest() {
  const { settings, algorithm, sequence, pace } = await api("GET", url);
  await startRun({
    ...settings,
    algorithm,
    instance: instance.id,
    pace,
    start: sequence ?? page.start,
  });
}

onClick($("#retry"), continueFromBest);
onClick($("#continue"), continueFromBest);
onClick($("#again"), () => {
  const { settings, algorithm, pace, ant_by_ant, seed } = view.feed.run;
  return startRun({
    ...settings,
    algorithm,
    instance: instance.id,
    pace,
    start: page.start,
    ant_by_ant,
    seed: seed + 1,
  });
});

$("#replan").addEventListener("click", () => {
  const attributes = {
    type: "number",
    min: 1,
    max: instance.cars - 1,
    value: Math.ceil(instance.cars / 4),
  };
  const question = {
    title: "Re-plan",
    text: "The first cars of this result stay where they are, and the rest are sequenced again.",
    input: { label: "Cars to keep", attributes },
    verb: "Re-plan",
  };
  ask(question, async (keep) =>
    openRun(await api("POST", `${url}/replan`, { keep: Number(keep) })),
  );
});

new PlanEditor(view.plan, page.run);
enableLaunchButtons();
enableRenameAndDelete();
enableSharing({ run: page.run.id });
view.start();
