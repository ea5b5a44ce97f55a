// The game: reorder the cars of a level or an instance by hand, or let the solver go on from there.

import { api } from "../api.js";
import { $, $$, el, onClick, pageData, setText } from "../dom.js";
import { counted, duration } from "../format.js";
import { Instance } from "../instance.js";
import { SOLVE, startRun, WATCH } from "../launch.js";
import { enablePresenting } from "../presenting.js";
import { recall, remember } from "../remembered.js";
import { Feed, isActive } from "../run/feed.js";
import { compareResults, scoreText } from "../run/summary.js";
import { siteUrl } from "../urls.js";
import { Reorder } from "./reorder.js";

const game = pageData("game");
const instance = new Instance(game.instance);
const start = game.start ?? instance.classOf;
const key = `game ${game.key}`;

const asSet = (order) => order.toSorted().join();
const holdsTheCars = (order) => Array.isArray(order) && asSet(order) === asSet(start);
const resultOf = (score) => ({ score, cost: score.cost });

const saved = recall(key);
const isSaved =
  Array.isArray(saved?.past) && [saved.order, saved.best, ...saved.past].every(holdsTheCars);
const board = isSaved ? saved : { order: start, best: start, past: [] };
let best = { order: board.best, ...resultOf(instance.evaluate(board.best)) };
let antRun = null;

function showAnts() {
  if (!antRun) return;
  if (isActive(antRun)) return $("#ants").replaceChildren("The ants are at work…");
  const link = el("a", { href: siteUrl(`runs/${antRun.id}/`) }, "See their run");
  if (antRun.cost == null) return $("#ants").replaceChildren("The ants built nothing. ", link);
  const outcomes = ["You beat them!", "You have matched them.", "They are ahead."];
  const outcome = outcomes[Math.sign(compareResults(best, antRun)) + 1];
  const effort = `${counted(antRun.sequences_built, "sequence")} and ${duration(antRun.seconds)}`;
  $("#ants").replaceChildren(
    `The ants reached ${scoreText(instance, antRun.score)} after ${effort}. ${outcome} `,
    link,
  );
}

function showScore(score, { order, past }, isPassing) {
  setText($("#score"), scoreText(instance, score));
  if (isPassing) return;
  if (compareResults(resultOf(score), best) < 0) best = { order, ...resultOf(score) };
  const isOptimal = (each) => compareResults(each, { cost: game.optimum ?? 0 }) <= 0;
  remember(key, { order, past, best: best.order, solved: isOptimal(best) });
  $("#score").classList.toggle("solved", isOptimal(resultOf(score)));
  $("#solved").hidden = !isOptimal(resultOf(score));
  setText($("#best-cost"), `your best so far: ${scoreText(instance, best.score)}`);
  $("#undo").disabled = !past.length;
  for (const link of $$("[data-level]"))
    $(".done", link).hidden = !recall(`game level ${link.dataset.level}`)?.solved;
  showAnts();
}

function shuffled(order) {
  const keyed = order.map((c) => ({ c, key: Math.random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ c }) => c);
}

/** The solver takes only stored instances, so a level is stored when it is first needed. */
async function storedId() {
  if (game.id === null) {
    const form = new FormData();
    form.append("file", new File([game.file.text], game.file.name));
    game.id = (await api("POST", "api/instances", form)).instances[0].id;
  }
  return game.id;
}

const line = new Reorder($("#reorder"), instance, board, showScore);
$("#earlier").addEventListener("click", () => line.moveSelected(-1));
$("#later").addEventListener("click", () => line.moveSelected(1));
$("#undo").addEventListener("click", () => line.undo());
$("#shuffle").addEventListener("click", () => line.replace(shuffled(line.order)));
$("#restart").addEventListener("click", () => line.replace(start));
onClick($("#continue"), async () =>
  startRun({ ...SOLVE, instance: await storedId(), start: instance.sequenceOf(line.order) }),
);
onClick($("#run-ants"), async () => {
  const fields = { algorithm: WATCH.algorithm, instance: await storedId(), max_cycles: 100 };
  antRun = await api("POST", "api/runs", fields);
  const feed = new Feed(antRun, () => {
    antRun = feed.run;
    showAnts();
  });
  feed.connect();
  $("#run-ants").disabled = true;
  showAnts();
});
// The ants know nothing of rules other than ratios.
$("#run-ants").hidden = instance.rules.some(({ option }) => option === null);
enablePresenting();
