// An experiment's page: it fetches its own live parts again for as long as runs are left.

import { api } from "../api.js";
import { algorithmStyles } from "../charts/algorithm-styles.js";
import { axis, escapeLabel, plot } from "../charts/plot.js";
import { saveMenu } from "../charts/saving.js";
import { $, $$, ask, pageData } from "../dom.js";
import { enableRenameAndDelete } from "../rename-delete.js";

const LEAST_WAIT = 1000;

const isActive = () => ["queued", "running"].includes(pageData("chart").state);

function draw() {
  const { variants, curves } = pageData("chart");
  const ends = Object.values(curves).flatMap((points) => [points[0][0], points.at(-1)[0]]);
  $("#cancel").hidden = !isActive();
  $("#plot").hidden = !ends.length;
  if (!ends.length) return;
  // A variant's label starts with its algorithm's name.
  const styles = algorithmStyles(variants.map((variant) => variant.split(" ")[0]));
  const traces = Object.entries(curves).map(([variant, curve]) => {
    // Every line spans the whole axis, so that one that never rises can be seen too.
    const points = [[Math.min(...ends), 0], ...curve, [Math.max(...ends), curve.at(-1)[1]]];
    return {
      name: escapeLabel(variant),
      x: points.map(([seconds]) => seconds),
      y: points.map(([, fraction]) => fraction),
      mode: "lines",
      hovertemplate: "%{y:.0%} within %{x:.3~g} s",
      line: { shape: "hv", width: 2.5, ...styles[variants.indexOf(variant)] },
    };
  });
  const isNarrow = $("#success").clientWidth < 600;
  plot($("#success"), traces, {
    xaxis: axis("Search time (seconds)", {
      type: "log",
      tickformat: "~g",
      dtick: isNarrow ? 1 : "D2",
    }),
    yaxis: axis("Runs that have succeeded", { tickformat: ".0%", range: [-0.03, 1.03] }),
    showlegend: true,
    legend: isNarrow ? { orientation: "h", x: 0, y: 1, yanchor: "bottom" } : { y: 0.5 },
  });
}

function warn(text) {
  $("#lost").hidden = !text;
  $("#lost").textContent = text;
}

/** Resolves to whether there is any point in asking again. */
async function refresh() {
  const response = await fetch("?part=live", { redirect: "manual" }).catch(() => null);
  const text = response?.ok && (await response.text().catch(() => null));
  if (response?.status === 404 || response?.type === "opaqueredirect") {
    warn("This experiment has been deleted, or you have been signed out.");
    return false;
  }
  warn(text ? "" : "The server does not answer. The experiment goes on when it is back.");
  if (!text) return true;
  const fresh = new DOMParser().parseFromString(text, "text/html");
  for (const part of $$("[data-live]")) {
    part.replaceChildren(...fresh.getElementById(part.id).childNodes);
  }
  draw();
  return isActive();
}

async function follow() {
  const began = performance.now();
  // A large experiment's table takes the server longer, so it is asked for less often.
  if (await refresh()) setTimeout(follow, Math.max(LEAST_WAIT, 10 * (performance.now() - began)));
}

$("#cancel").addEventListener("click", ({ currentTarget: { dataset } }) => {
  const text = "Runs that have finished stay in the results. The rest are dropped.";
  ask({ title: "Stop this experiment?", text, verb: "Stop it", danger: true }, async () => {
    await api("POST", dataset.address);
    await refresh();
  });
});

$("#plot h2").after(saveMenu([{ title: "Success against time", figure: $("#success") }]));
addEventListener("restyle", draw);
enableRenameAndDelete();
draw();
if (isActive()) setTimeout(follow, LEAST_WAIT / 2);
