// Starting runs, and going to their pages.

import { api } from "./api.js";
import { $$, ask, onClick } from "./dom.js";
import { goTo } from "./urls.js";

export const SOLVE = { algorithm: "auto" };
export const WATCH = { algorithm: "aco-t1-t2", pace: 4, ant_by_ant: true };

export const openRun = (run, query = "") => goTo(`runs/${run.id}/${query}`);

/** The ants know only ratios, so where an instance has other rules, say so and offer to solve. */
function offerSolving(instance, cause) {
  const rule = cause.match(/rule \d+ \(.*\)/s)?.[0];
  const text = `They weigh one car at a time by ratios and paint, and cannot keep ${rule ?? "its rules"}. Solve keeps every rule, and you can watch its search too.`;
  const question = { title: "The ants cannot sequence this list", text, verb: "Solve" };
  ask(question, () => startRun({ ...SOLVE, instance }));
}

export async function startRun(fields, query) {
  try {
    openRun(await api("POST", "api/runs", fields), query);
  } catch (error) {
    if (!fields.ant_by_ant || !error.errors?.algorithm) throw error;
    offerSolving(fields.instance, error.errors.algorithm);
  }
}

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
