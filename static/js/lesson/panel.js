// On the page of a lesson's run: once it has ended, what was seen, set against the prediction.

import { $, el, pageData } from "../dom.js";
import { remember } from "../remembered.js";
import { isActive } from "../run/feed.js";
import { FINDINGS } from "./findings.js";

const { slug, answers, predicted } = pageData("lesson-data");
let isTold = false;

function verdict(answer) {
  if (answer === predicted) return `You predicted “${answers[answer]}”, and were right.`;
  if (predicted) return `You predicted “${answers[predicted]}”, but it was “${answers[answer]}”.`;
  return `The answer: “${answers[answer]}”.`;
}

function tell({ detail }) {
  const runs = (detail.racers ?? [detail]).map(({ run }) => run);
  if (isTold || !detail.isLoaded || runs.some(isActive)) return;
  if (runs.some(({ state, pruned }) => state !== "finished" || pruned)) {
    $("#seen").replaceChildren(
      "Only a whole run answers the question. Run it again from its step.",
    );
  } else {
    const { answer, text } = FINDINGS[slug](detail);
    const style = answer === predicted ? "right" : null;
    $("#seen").replaceChildren(
      el("strong", {}, "Seen:"),
      ` ${text} `,
      el("strong", { class: style }, verdict(answer)),
    );
    $("#seen").dataset.answer = answer;
    remember(`lesson ${slug}`, { predicted: answers[predicted], seen: answers[answer] });
  }
  $("#lesson-next").classList.add("primary");
  isTold = true;
}

document.addEventListener("run-shown", tell);
document.addEventListener("race-shown", tell);
// Local search has not been explained yet.
if (slug === "problem") $("#before-title").textContent = "Before";
// Two orders of the same cars stand one above the other.
if ($("#before-title")) $("#line-title").textContent = "After";
// The race's question counts sequences, not seconds.
if ($("#axis")) $("#axis").value = "built";
