// The last step: each prediction that was made in this browser, beside what the run showed.

import { $, $$, el, setText } from "../dom.js";
import { recall } from "../remembered.js";

const made = [];
for (const row of $$("[data-step]")) {
  const outcome = recall(`lesson ${row.dataset.step}`);
  if (!outcome) continue;
  const { predicted, seen } = outcome;
  if (predicted) made.push(predicted === seen);
  const style = predicted === seen ? "right" : "muted";
  $("td", row).replaceWith(el("td", { class: style }, predicted ?? "nothing"), el("td", {}, seen));
}
if (made.length)
  setText($("#tally"), `The runs agreed with ${made.filter(Boolean).length} of ${made.length}.`);
