// The two pheromones: τ2 by class, now and over time, and τ1 from class to class.

import { listed } from "../format.js";
import { axis, fontSize, escapeLabel, plot, themeColour } from "./plot.js";

const MOST_BARS = 40;
const MOST_LINES = 10;
const MOST_MOMENTS = 300;
const MOST_RATIO_TICKS = 5;
// The colours of τ1 span at least this ratio, so that trails which hardly differ look alike.
const LEAST_CONTRAST = 3;

const describe = (instance, c) =>
  escapeLabel(`Class ${instance.label(c)}: ${listed(instance.optionNames(c)) || "no options"}`);

const heaviest = (instance, weights, count) =>
  [...instance.ranked].sort((a, b) => weights[b] - weights[a]).slice(0, count);

/** τ2 as bars in the order of η, with η itself beside them. Their axis ends at `top`, if given. */
export function drawClassWeights(element, instance, weights, top) {
  const chosen = new Set(heaviest(instance, weights, MOST_BARS));
  const classes = instance.ranked.filter((c) => chosen.has(c));
  const x = classes.map((c) => escapeLabel(instance.label(c)));
  const bars = {
    type: "bar",
    name: "τ2",
    x,
    y: classes.map((c) => weights[c]),
    marker: { color: classes.map(instance.colour) },
    customdata: classes.map((c) => [describe(instance, c), instance.rank[c] + 1]),
    hovertemplate: "%{customdata[0]}<br>τ2 %{y:,.1f}, rank %{customdata[1]} by η<extra></extra>",
  };
  const heuristic = {
    type: "scatter",
    mode: "markers",
    name: "η",
    x,
    y: classes.map((c) => instance.classes[c].heuristic),
    yaxis: "y2",
    marker: { symbol: "diamond-open", size: 6, color: themeColour("text") },
    hovertemplate: "Class %{x}: η %{y:.2f}<extra></extra>",
  };
  const which = classes.length < instance.ranked.length ? `${MOST_BARS} heaviest classes` : "class";
  const fixed = { rangemode: "tozero", fixedrange: true };
  plot(element, [bars, heuristic], {
    bargap: 0.15,
    xaxis: axis(`${which}, highest η first`, {
      type: "category",
      showgrid: false,
      ...(x.length < MOST_BARS && x.every((label) => label.length < 3) && { tickangle: 0 }),
      tickfont: { size: 0.85 * fontSize() },
    }),
    yaxis: axis("τ2 now", { ...fixed, ...(top && { range: [0, top] }) }),
    yaxis2: axis("◇ η", {
      ...fixed,
      overlaying: "y",
      side: "right",
      showgrid: false,
      tickmode: "auto",
    }),
  });
}

/** τ2 by "cycle" or by "ant", for the classes that are heaviest in the last of the `snapshots`. */
export function drawClassHistory(element, instance, snapshots, unit) {
  const along = (snapshot) => (unit === "ant" ? snapshot?.ant : snapshot?.cycles);
  // On a large instance one cycle spans several snapshots.
  const cycleEnds = snapshots.filter((each, i) => along(each) !== along(snapshots[i + 1]));
  const stride = Math.ceil(cycleEnds.length / MOST_MOMENTS);
  const moments = cycleEnds.filter((_, i) => i % stride === 0 || i === cycleEnds.length - 1);
  const classes = heaviest(instance, moments.at(-1).classPheromone, MOST_LINES).reverse();
  const x = moments.map(along);
  const lines = classes.map((c) => ({
    type: "scatter",
    mode: x.length > 1 ? "lines" : "markers",
    x,
    y: moments.map(({ classPheromone }) => classPheromone[c]),
    line: { color: instance.colour(c), width: 1.8 },
    meta: describe(instance, c),
    hovertemplate: `%{meta}<br>τ2 %{y:,.1f} at ${unit} %{x:,}<extra></extra>`,
  }));
  plot(element, lines, {
    margin: { l: 40, r: 16, t: 8, b: 34 },
    xaxis: axis(unit, { uirevision: unit, tickformat: ",d", ...(x.at(-1) < 6 && { dtick: 1 }) }),
    yaxis: axis(`τ2, top ${classes.length}`, { rangemode: "tozero" }),
  });
}

/**
 * τ1 as a matrix: `trails[i][j]` leads from `classes[i]` to `classes[j]`. An ant's choice depends
 * only on the trails' ratios, so colours go by the ratio to the weakest. Returns the greatest one.
 */
export function drawPairTrails(element, instance, trails, classes, { title, isSmall }) {
  const shown = [...classes.keys()]
    .filter((i) => instance.classes[classes[i]].demand)
    .sort((i, j) => instance.rank[classes[i]] - instance.rank[classes[j]]);
  const labels = shown.map((i) => escapeLabel(instance.label(classes[i])));
  const z = shown.map((i) => shown.map((j) => trails[i][j]));
  const [weakest, strongest] = [Math.min(...z.flat()), Math.max(...z.flat())];
  const top = Math.max(LEAST_CONTRAST, strongest / weakest);
  const stride = Math.ceil(top / MOST_RATIO_TICKS);
  const ticks = Array.from(
    { length: Math.floor((top - 1) / stride) + 1 },
    (_, i) => 1 + i * stride,
  );
  const matrix = {
    type: "heatmap",
    x: labels,
    y: labels,
    z,
    zmin: weakest,
    zmax: top * weakest,
    colorscale: [
      [0, themeColour("sunken")],
      [0.5, themeColour("car")],
      [1, themeColour("text")],
    ],
    showscale: !isSmall,
    xgap: 1,
    ygap: 1,
    colorbar: {
      thickness: 8,
      outlinewidth: 0,
      xpad: 2,
      ypad: 0,
      tickvals: ticks.map((ratio) => ratio * weakest),
      ticktext: ticks.map((ratio) => `${ratio}×`),
    },
    hovertemplate: "Class %{y}, then class %{x}<br>τ1 %{z:.3f}<extra></extra>",
  };
  const classAxis = { type: "category", showgrid: false, ticks: "", showticklabels: !isSmall };
  const above = { xref: "paper", x: 0.5, yref: "paper", y: 1, yanchor: "bottom", showarrow: false };
  plot(element, [matrix], {
    ...(title && {
      annotations: [{ text: `<b>${title}</b>`, font: { color: themeColour("text") }, ...above }],
      margin: { l: isSmall ? 20 : 40, r: 10, t: 1.8 * fontSize(), b: 34 },
    }),
    xaxis: axis("next class", classAxis),
    yaxis: axis("previous class", { ...classAxis, autorange: "reversed" }),
  });
  return strongest / weakest;
}
