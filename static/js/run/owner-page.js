// The run page for its owner, who can also steer, share, re-plan and follow an ant.

import { api } from "../api.js";
import { $, ask, el, onClick, pageData } from "../dom.js";
import { enableLaunchButtons, openRun, startRun } from "../launch.js";
import { enableManageButtons } from "../manage.js";
import { enableSharing } from "../sharing.js";
import { AntFollower } from "../teach/follow-ant.js";
import { isActive } from "./feed.js";
import { Steering } from "./steering.js";
import { RunView } from "./view.js";

const MOST_RELAX_BUTTONS = 8;

const page = pageData("page-data");
const url = `/api/runs/${page.run.id}`;
const view = new RunView(page);
const { problem } = view;
const steering = new Steering(url, () => view.timeline.follow());
const follower = $("#ant") && new AntFollower(url, view, steering, page.parameters);

function offerRelaxing(run) {
  const conflict = isActive(run) ? [] : (run.conflict ?? []).slice(0, MOST_RELAX_BUTTONS);
  if ($("#relax").childElementCount === conflict.length) return;
  const buttons = conflict.map((option) => {
    const text = `Relax ${problem.optionLabel(option)}`;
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
  steering.show(run);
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
  const { settings, algorithm, instance, sequence, pace } = await api("GET", url);
  await startRun({ ...settings, algorithm, instance, pace, start: sequence ?? page.start });
}

onClick($("#retry"), continueFromBest);
onClick($("#continue"), continueFromBest);
onClick($("#again"), () => {
  const { settings, algorithm, instance, pace, seed } = view.feed.run;
  return startRun({ ...settings, algorithm, instance, pace, start: page.start, seed: seed + 1 });
});

$("#replan").addEventListener("click", () => {
  const attributes = {
    type: "number",
    min: 1,
    max: problem.cars - 1,
    value: Math.ceil(problem.cars / 4),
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

enableLaunchButtons();
enableManageButtons();
enableSharing({ run: page.run.id });
view.start();
