// The pages that list instances and runs: their buttons, and rows that follow a live run.

import { api } from "./api.js";
import { $, $$, setText } from "./dom.js";
import { enableLaunchButtons } from "./launch.js";
import { enableRenameAndDelete } from "./rename-delete.js";
import { isActive } from "./run/feed.js";
import { duration, number } from "./format.js";

const REFRESH_MILLISECONDS = 2000;

function showRun(row, run) {
  const field = (name) => $(`[data-field=${name}]`, row);
  setText(field("state"), run.state);
  field("state").className = `badge ${run.state}`;
  setText(field("cost"), run.cost == null ? "–" : number(run.cost));
  setText(field("proof"), run.status === "optimal" ? "proved optimal" : "");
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
    }
  }
  if (rows.length) setTimeout(refreshActiveRuns, Math.max(REFRESH_MILLISECONDS, 400 * rows.length));
}

function enableComparing(button) {
  const count = () => {
    const ticked = $$("[name=run]:checked").length;
    button.disabled = ticked < 2 || ticked > 4;
  };
  addEventListener("change", count);
  addEventListener("pageshow", count);
  count();
}

for (const time of $$("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString([], {
    dateStyle: "medium",
    timeStyle: "short",
  });
}
if ($("#compare")) enableComparing($("#compare button"));
enableLaunchButtons();
enableRenameAndDelete();
setTimeout(refreshActiveRuns, REFRESH_MILLISECONDS / 2);
