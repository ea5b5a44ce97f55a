// A colony's first ants: what each one's sequence cost, and where it put the critical cars.

import { algorithmStyles } from "./algorithm-styles.js";
import { SERIES_COLOURS } from "./colours.js";
import { compact } from "./cost-scale.js";
import { axis, fontSize, plot, themeColour, topLegend } from "./plot.js";

const FEWEST_PLACES = 10;
const MOST_COLUMNS = 250;
const ANTS_WITH_A_ROW = [1, 2, 3, 10];
const CRITICAL_SHARE = 1 / 4;

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A horizontal line in greedy's style, as a curve from `from` to `to`. */
export const greedyCurve = (level, from, to) => ({
  name: "greedy",
  x: [from, to],
  y: [level, level],
  line: { ...algorithmStyles(["greedy"])[0], width: 2 },
  mode: "lines",
  showlegend: false,
});

/** The name of that line, where it ends at the right. */
export const greedyLabel = (level, text) => ({
  text,
  xref: "paper",
  x: 1,
  xanchor: "right",
  y: level,
  yanchor: "bottom",
  yshift: 1,
  showarrow: false,
  borderpad: 0,
  bgcolor: themeColour("card"),
  font: { color: themeColour("warn") },
});

/** A bar for each of `ants`; `newest` says whether the last is the one that the page shows. */
export function drawAntCosts(element, instance, ants, { greedy, newest }) {
  const x = ants.map(({ ant }) => ant);
  const last = Math.max(FEWEST_PLACES, ants.length) + 0.5;
  const bars = (name, y, color) => ({
    type: "bar",
    name,
    x,
    y,
    marker: { color },
    hovertemplate: "Ant %{x}: %{y:,}<extra></extra>",
  });
  const isImproved = Boolean(ants[0].before);
  const traces = [
    isImproved &&
      bars(
        "as built",
        ants.map(({ before }) => before.score.cost),
        themeColour("car-earlier"),
      ),
    bars(
      isImproved ? "after local search" : "one ant",
      ants.map(({ cost }) => cost),
      SERIES_COLOURS[0],
    ),
    greedy && {
      ...greedyCurve(greedy.mean_cost, 0.5, last),
      hovertemplate: "Greedy: %{y:,.1f}<extra></extra>",
    },
  ].filter(Boolean);
  const highest = Math.max(1, ...traces.flatMap(({ y }) => y));
  // A bar of 0 has no height, so it too needs its figure.
  const labelled = ants.filter(({ ant, cost }) =>
    ant === ants.length ? (newest && ant < FEWEST_PLACES) || !cost : ant === 1 && cost === highest,
  );
  const label = ({ ant, cost }) => ({
    x: ant,
    y: cost,
    text: `<b>${compact.format(cost)}</b>`,
    yanchor: "bottom",
    ...(ants.length > 2 * FEWEST_PLACES && { xanchor: ant === 1 ? "left" : "right" }),
    showarrow: false,
    font: { color: themeColour("text") },
  });
  // On its line, the name would hide some of the bars.
  const greedyKey = greedy && {
    ...greedyLabel(1, `– – greedy's average ant: ${compact.format(greedy.mean_cost)}`),
    yref: "paper",
    yanchor: "middle",
  };
  plot(element, traces, {
    ...(isImproved && topLegend()),
    barmode: "overlay",
    bargap: 0.15,
    annotations: [...labelled.map(label), ...(greedy ? [greedyKey] : [])],
    xaxis: axis("ant, in the order of setting out", {
      range: [0.5, last],
      fixedrange: true,
      tickvals: last < 16 ? [...Array(16).keys()] : [1, 10, 20, 30, 40, 50, 60],
      tickangle: 0,
      showgrid: false,
    }),
    yaxis: axis(instance.day ? "score" : "violations", {
      range: [0, 1.15 * highest],
      fixedrange: true,
      ...(highest < 6 && { dtick: 1 }),
    }),
  });
}

/** The classes with the most τ2 that make up a quarter of the cars, or none while τ2 is even. */
export function criticalClasses(instance, weights) {
  const heaviestFirst = [...instance.ranked].sort((a, b) => weights[b] - weights[a]);
  const critical = new Set();
  let cars = 0;
  for (const c of heaviestFirst) {
    if (cars >= CRITICAL_SHARE * instance.cars || weights[c] === weights[heaviestFirst.at(-1)])
      break;
    critical.add(c);
    cars += instance.classes[c].demand;
  }
  return critical;
}

/** The mean position, from 1, at which an ant itself put the cars of some classes. */
export function meanPlace({ order, before }, classes) {
  const built = [...(before?.order ?? order)];
  return mean(built.flatMap((c, position) => (classes.has(c) ? [position + 1] : [])));
}

/** The share of the cars that are critical, in each stretch of `size` cars. */
function criticalShares(order, critical, size) {
  const shares = [];
  for (let start = 0; start < order.length; start += size) {
    shares.push(mean([...order.slice(start, start + size)].map((c) => Number(critical.has(c)))));
  }
  return shares;
}

/** The lines of a few of `ants`, one above the other, with the places where each was stuck. */
export function drawCriticalPlaces(element, instance, ants, critical) {
  const rows = ants.filter(({ ant }) => ANTS_WITH_A_ROW.includes(ant) || ant === ants.length);
  const size = Math.ceil(instance.cars / MOST_COLUMNS);
  // Each line fills the upper part of its row, and leaves the lower part to the marks.
  const cars = {
    type: "heatmap",
    z: rows.flatMap(({ order, before }) => [
      criticalShares(before?.order ?? order, critical, size),
      [],
    ]),
    x0: 0.5 + size / 2,
    dx: size,
    y: [...rows.flatMap((_, row) => [row - 0.3, row + 0.25]), rows.length - 0.3],
    zmin: 0,
    zmax: 1,
    colorscale: [
      [0, themeColour("sunken")],
      [1, themeColour("accent")],
    ],
    showscale: false,
    hoverinfo: "skip",
  };
  const places = {
    name: "their average",
    mode: "lines+markers",
    x: critical.size ? rows.map((ant) => meanPlace(ant, critical)) : [],
    y: [...rows.keys()],
    line: { color: themeColour("text"), width: 1.5 },
    marker: {
      size: 11,
      color: themeColour("card"),
      line: { color: themeColour("text"), width: 2 },
    },
    hovertemplate: "Average position %{x:,.0f}<extra></extra>",
  };
  const stuck = {
    name: "stuck",
    mode: "markers",
    x: rows.flatMap(({ stuck }) => stuck.map((position) => position + 1)),
    y: rows.flatMap(({ stuck }, row) => stuck.map(() => row + 0.42)),
    marker: { symbol: "triangle-up", size: 7, color: themeColour("overload") },
    hovertemplate: "Stuck at position %{x:,}<extra></extra>",
  };
  // Plotly's own legend would wrap in so narrow a chart.
  const sign = (glyph, colour) => `<span style="color:${themeColour(colour)}">${glyph}</span>`;
  const key = `${sign("■", "accent")} critical car  ${sign("○", "text")} their average  ${sign("▲", "overload")} stuck`;
  const above = { xref: "paper", x: 1, xanchor: "right", yref: "paper", y: 1, yanchor: "bottom" };
  const middle = (instance.cars + 1) / 2;
  plot(element, [cars, places, stuck], {
    annotations: [{ text: key, showarrow: false, ...above }],
    shapes: [
      {
        type: "line",
        x0: middle,
        x1: middle,
        yref: "paper",
        y0: 0,
        y1: 1,
        line: { color: themeColour("edge"), width: 1, dash: "dot" },
      },
    ],
    margin: { l: 40, r: 12, t: 1.7 * fontSize(), b: 34 },
    xaxis: axis("position: front → middle (dotted) → end", {
      range: [0.5, instance.cars + 0.5],
      showgrid: false,
      fixedrange: true,
      tickformat: ",d",
    }),
    yaxis: axis("", {
      range: [ANTS_WITH_A_ROW.length + 0.65, -0.4],
      showgrid: false,
      fixedrange: true,
      ticklabelstandoff: 4,
      tickvals: [...rows.keys()],
      ticktext: rows.map(({ ant }) => `ant ${ant}`),
    }),
  });
}
