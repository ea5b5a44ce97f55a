// Beat the ants: reorder the cars by hand, then let the solver go on from there.

import { api } from "../api.js";
import { $, el, onClick, pageData, setText } from "../dom.js";
import { SOLVE, startRun, WATCH } from "../launch.js";
import { enablePresenting } from "../presenting.js";
import { Instance } from "../instance.js";
import { Feed, isActive } from "../run/feed.js";
import { costText } from "../run/summary.js";
import { counted, duration } from "../format.js";
import { siteUrl } from "../urls.js";
import { Reorder } from "./reorder.js";

const instance = new Instance(pageData("instance"));
const inClassOrder = instance.classes.flatMap(({ demand }, c) => Array(demand).fill(c));
let bestCost = Infinity;
let antRun = null;

function showAnts() {
  if (!antRun) return;
  if (isActive(antRun)) return $("#ants").replaceChildren("The ants are at work…");
  const link = el("a", { href: siteUrl(`runs/${antRun.id}/`) }, "See their run");
  if (antRun.cost == null) return $("#ants").replaceChildren("The ants built nothing. ", link);
  const outcome =
    bestCost < antRun.cost
      ? "You beat them!"
      : bestCost === antRun.cost
        ? "You have matched them."
        : "They are ahead.";
  const effort = `${counted(antRun.sequences_built, "sequence")} and ${duration(antRun.seconds)}`;
  $("#ants").replaceChildren(
    `The ants reached ${costText(instance, antRun.cost)} after ${effort}. ${outcome} `,
    link,
  );
}

function showScore({ cost, overrun }, line) {
  if (!overrun) bestCost = Math.min(bestCost, cost);
  const remark = overrun ? ", paint batch limit not met" : cost ? "" : ", a perfect sequence!";
  setText($("#score"), costText(instance, cost) + remark);
  $("#score").classList.toggle("solved", !cost && !overrun);
  setText(
    $("#best-cost"),
    bestCost < Infinity
      ? `your best so far: ${costText(instance, bestCost)}`
      : "no valid order yet",
  );
  $("#undo").disabled = !line.canUndo;
  showAnts();
}

function shuffled(order) {
  const keyed = order.map((c) => ({ c, key: Math.random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ c }) => c);
}

const line = new Reorder(
  $("#reorder"),
  instance,
  instance.given_order.length ? instance.given_order : inClassOrder,
  showScore,
);
$("#earlier").addEventListener("click", () => line.moveSelected(-1));
$("#later").addEventListener("click", () => line.moveSelected(1));
$("#undo").addEventListener("click", () => line.undo());
$("#shuffle").addEventListener("click", () => line.replace(shuffled(line.order)));
onClick($("#continue"), () =>
  startRun({ ...SOLVE, instance: instance.id, start: instance.sequenceOf(line.order) }),
);
onClick($("#run-ants"), async () => {
  antRun = await api("POST", "api/runs", {
    algorithm: WATCH.algorithm,
    instance: instance.id,
    max_cycles: 100,
  });
  const feed = new Feed(antRun, () => {
    antRun = feed.run;
    showAnts();
  });
  feed.connect();
  $("#run-ants").disabled = true;
  showAnts();
});
enablePresenting();
