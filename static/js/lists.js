// The pages that list instances, runs and experiments: their buttons, and the rows of live runs.

import { api } from "./api.js";
import { $, $$, setText } from "./dom.js";
import { enableLaunchButtons } from "./launch.js";
import { enableRenameAndDelete } from "./rename-delete.js";
import { isActive } from "./run/feed.js";
import { enableSelection } from "./selection.js";
import { duration } from "./format.js";

const REFRESH_MILLISECONDS = 2000;

const updateSelection = $("#selection") && enableSelection($("#selection"));

function showRun(row, run) {
  const field = (name) => $(`[data-field=${name}]`, row);
  setText(field("state"), run.state);
  field("state").className = `badge ${run.state}`;
  setText(field("cost"), run.outcome[0] ?? "–");
  setText(field("note"), run.outcome.slice(1).join(", "));
  setText(field("seconds"), duration(run.seconds));
  if (!isActive(run)) delete row.dataset.active;
}

/** Asks for each run's summary alone: no frame follows the greatest number. */
async function refreshActiveRuns() {
  const rows = $$("[data-active]");
  for (const row of document.hidden ? [] : rows) {
    try {
      const { run } = await api(
        "GET",
        `api/runs/${row.dataset.active}/frames?after=${2 ** 31 - 1}`,
      );
      showRun(row, run);
    } catch ({ status }) {
      if (status !== 404) break;
      row.remove();
      updateSelection?.();
    }
  }
  if (rows.length) setTimeout(refreshActiveRuns, Math.max(REFRESH_MILLISECONDS, 400 * rows.length));
}

for (const time of $$("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString([], {
    dateStyle: "medium",
    timeStyle: "short",
  });
}
enableLaunchButtons();
enableRenameAndDelete();
setTimeout(refreshActiveRuns, REFRESH_MILLISECONDS / 2);
