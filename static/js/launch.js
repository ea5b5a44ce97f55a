// Starting runs, and going to their pages.

import { api } from "./api.js";
import { $$, onClick } from "./dom.js";
import { goTo } from "./urls.js";

export const SOLVE = { algorithm: "auto" };
export const WATCH = { algorithm: "aco-t1-t2", pace: 4 };

export const openRun = (run, query = "") => goTo(`runs/${run.id}/${query}`);
export const startRun = async (fields, query) =>
  openRun(await api("POST", "api/runs", fields), query);

export async function startRace(fields, query = "") {
  const race = await api("POST", "api/races", fields);
  goTo(`races/${race.id}/${query}`);
}

/** Enable the buttons whose `data-solve` or `data-watch` holds an instance's id. */
export function enableLaunchButtons() {
  for (const [name, preset] of Object.entries({ solve: SOLVE, watch: WATCH })) {
    for (const button of $$(`[data-${name}]`)) {
      onClick(button, () => startRun({ ...preset, instance: Number(button.dataset[name]) }));
    }
  }
}
