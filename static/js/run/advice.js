// Says why there is little to watch in a colony's run, and offers what would do better.

import { $, setText } from "../dom.js";
import { counted, number } from "../format.js";
import { isActive } from "./feed.js";

function adviceOn(run, instance) {
  if (run.cost == null) return null;
  if (run.status === "optimal" && run.cycles <= 1) {
    const found = `It took only ${counted(run.sequences_built, "ant")} to find a best sequence of these cars`;
    return {
      offer: "watch-harder",
      text: `${found}, so there is little to learn. Follow one ant to see how it chooses.`,
    };
  }
  if (!instance.day || run.status === "optimal") return null;
  const given = instance.given_score;
  const isWorse = given && !given.batch_overrun && run.cost > given.cost;
  const worse = `Their best is ${isActive(run) ? "still " : ""}worse than the uploaded order, which scores ${number(given?.cost ?? 0)}. `;
  const why = "Ants look one car ahead, too little for a production day. ";
  return {
    offer: "solve-instead",
    text: `${why}${isWorse ? worse : ""}Solve improves the whole line at once, and usually does much better.`,
  };
}

/** Only the owner's page has the buttons. */
export function showAdvice(run, instance) {
  const advice = adviceOn(run, instance);
  $("#advice").hidden = !advice;
  setText($("#advice-text"), advice?.text ?? "");
  for (const button of $("#advice").querySelectorAll("button")) {
    button.hidden = button.id !== advice?.offer;
  }
}
