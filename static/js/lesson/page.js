// A step of the lesson: its button starts the run or race, and takes the prediction along.

import { $, onClick, pageData } from "../dom.js";
import { startRace, startRun } from "../launch.js";
import { enablePresenting } from "../presenting.js";

onClick($("#launch"), () => {
  const { step, fields } = pageData("launch-data");
  const predicted = $("[name=predicted]:checked")?.value;
  const query = new URLSearchParams({ lesson: step, ...(predicted && { predicted }) });
  return (fields.racers ? startRace : startRun)(fields, `?${query}`);
});
// While presenting, Space must go on to start the run, which it would not do from an input.
$(".prediction")?.addEventListener("change", ({ target }) => {
  if (document.documentElement.classList.contains("presenting")) target.blur();
});
enablePresenting();
