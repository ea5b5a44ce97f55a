// Beat the ants: reorder the cars by hand, then let the solver go on from there.

import { api } from "../api.js";
import { $, el, onClick, pageData, setText } from "../dom.js";
import { SOLVE, startRun, WATCH } from "../launch.js";
import { enablePresenting } from "../presenting.js";
import { Problem } from "../problem.js";
import { Feed, isActive } from "../run/feed.js";
import { costText } from "../run/verdict.js";
import { counted, duration } from "../words.js";
import { Reorder } from "./reorder.js";

const problem = new Problem(pageData("instance"));
const inClassOrder = problem.classes.flatMap(({ demand }, c) => Array(demand).fill(c));
let record = Infinity;
let ants = null;

function showAnts() {
  if (!ants) return;
  if (isActive(ants)) return $("#ants").replaceChildren("The ants are at work…");
  const link = el("a", { href: `/runs/${ants.id}/` }, "See their run");
  if (ants.cost == null) return $("#ants").replaceChildren("The ants built nothing. ", link);
  const outcome =
    record < ants.cost
      ? "You beat them!"
      : record === ants.cost
        ? "You have matched them."
        : "They are ahead.";
  const effort = `${counted(ants.sequences_built, "sequence")} and ${duration(ants.seconds)}`;
  $("#ants").replaceChildren(
    `The ants reached ${costText(problem, ants.cost)} after ${effort}. ${outcome} `,
    link,
  );
}

function showScore({ cost, overrun }, line) {
  if (!overrun) record = Math.min(record, cost);
  const remark = overrun ? ", paint batch limit not met" : cost ? "" : ", a perfect sequence!";
  setText($("#score"), costText(problem, cost) + remark);
  $("#score").classList.toggle("solved", !cost && !overrun);
  setText(
    $("#record"),
    record < Infinity ? `your best so far: ${costText(problem, record)}` : "no valid order yet",
  );
  $("#undo").disabled = !line.canUndo;
  showAnts();
}

function shuffled(order) {
  const keyed = order.map((c) => ({ c, key: Math.random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ c }) => c);
}

const line = new Reorder(
  $("#board"),
  problem,
  problem.given_order.length ? problem.given_order : inClassOrder,
  showScore,
);
$("#earlier").addEventListener("click", () => line.nudge(-1));
$("#later").addEventListener("click", () => line.nudge(1));
$("#undo").addEventListener("click", () => line.undo());
$("#shuffle").addEventListener("click", () => line.replace(shuffled(line.order)));
onClick($("#hand-over"), () =>
  startRun({ ...SOLVE, instance: problem.id, start: problem.sequenceOf(line.order) }),
);
onClick($("#challenge"), async () => {
  ants = await api("POST", "/api/runs", {
    algorithm: WATCH.algorithm,
    instance: problem.id,
    max_cycles: 100,
  });
  const feed = new Feed(ants, () => {
    ants = feed.run;
    showAnts();
  });
  feed.connect();
  $("#challenge").disabled = true;
  showAnts();
});
enablePresenting();
