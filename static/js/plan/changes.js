// What a re-plan changed: the cars that moved, the new ones, and those that are gone.

import { $, el } from "../dom.js";
import { counted, number } from "../format.js";

const MOST_LISTED = 20;

/** `changes` are the API's. `onPick` is called with a position, from 1. */
export function showChanges({ moved, added, removed }, onPick) {
  const entry = ({ car, from, to }) => {
    if (!to) return el("span", { class: "gone" }, `${car} (was at ${number(from)})`);
    const text = `${car}: ${from ? `${number(from)} → ` : ""}${number(to)}`;
    return el("button", { type: "button", class: "small", onclick: () => onPick(to) }, text);
  };
  const group = (title, cars) => {
    const rest = cars.slice(MOST_LISTED);
    const more =
      rest.length > 0 &&
      el("button", { type: "button", class: "small quiet" }, `and ${number(rest.length)} more`);
    if (more) more.addEventListener("click", () => more.replaceWith(...rest.map(entry)));
    const first = cars.slice(0, MOST_LISTED).map(entry);
    return el("div", { class: "row" }, el("strong", {}, title), cars.length ? first : "none", more);
  };
  $("#changes").append(group("Moved:", moved), group("New:", added), group("Gone:", removed));
  $("#changes").hidden = false;
  const summary = `${counted(moved.length, "car")} moved, ${number(added.length)} new, ${number(removed.length)} gone`;
  $("#run-details").before(" · ", el("a", { href: "#changes", id: "changes-summary" }, summary));
}
