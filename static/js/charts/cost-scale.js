// The vertical scale of the cost charts.

import { axis } from "./plot.js";

export const compact = new Intl.NumberFormat("en-US", { notation: "compact" });
const WIDE_RATIO = 12;
const MOST_TICKS = 7;
const START_FRACTION = 0.03;
const FEW_VIOLATIONS = 50;

function logTicks(low, high) {
  for (const steps of [[1, 2, 5], [1, 3], [1]]) {
    const ticks = [0];
    for (let power = 1; power <= high; power *= 10) ticks.push(...steps.map((s) => s * power));
    const inside = ticks.filter((tick) => tick >= low && tick <= high);
    if (inside.length <= MOST_TICKS || steps.length === 1) return inside;
  }
}

/**
 * An axis for costs from `low` to `high`, and `transform`, which gives a cost's height on it.
 * A wide range is drawn as log(1 + cost), so that bad first values do not flatten the rest.
 */
export function costScale(title, least, high) {
  // From 0, small changes between a few violations do not look large.
  const low = high <= FEW_VIOLATIONS ? 0 : least;
  const logarithmic = high > FEW_VIOLATIONS && high + 1 > WIDE_RATIO * (low + 1);
  const transform = logarithmic ? Math.log1p : (cost) => cost;
  const top = Math.max(high, low + 1);
  const margin = 0.06 * (transform(top) - transform(low));
  const settings = { range: [transform(low) - margin, transform(top) + margin], fixedrange: true };
  if (logarithmic) {
    const ticks = logTicks(low, high);
    Object.assign(settings, {
      tickvals: ticks.map(transform),
      ticktext: ticks.map(compact.format),
    });
  } else {
    const tickformat = top >= 1e6 && low < top / 2 ? "~s" : ",d";
    Object.assign(settings, { tickformat }, top - low < MOST_TICKS && { dtick: 1 });
  }
  return { transform, axis: axis(logarithmic ? `${title} (log scale)` : title, settings) };
}

/**
 * As `costScale`, but for the distance above a lower `bound`. A day's scores differ by millions
 * early on, and on their own scale a last gap of a few hundred would look closed.
 */
export function gapScale(bound, high) {
  const top = Math.max(high - bound, 10);
  const ticks = logTicks(0, top);
  const stride = Math.ceil(ticks.length / MOST_TICKS);
  const shown = ticks.filter((_, i) => i % stride === 0);
  const height = Math.log1p(top);
  return {
    // An earlier, lower bound lies below the chart.
    transform: (cost) => (cost < bound ? -height : Math.log1p(cost - bound)),
    axis: axis("gap to the bound (log scale)", {
      range: [-0.06 * height, 1.06 * height],
      fixedrange: true,
      tickvals: shown.map(Math.log1p),
      ticktext: shown.map(compact.format),
    }),
  };
}

/** The least and greatest cost of some curves ({x, y}) where x lies in `range`. */
export function costExtent(curves, range) {
  const [from, to] = range ?? [-Infinity, Infinity];
  let [low, high] = [Infinity, -Infinity];
  for (const { x, y } of curves) {
    y.forEach((cost, i) => {
      // A point before the range counts while its step still reaches into it.
      if (x[i] > to || (x[i + 1] ?? x[i]) < from) return;
      low = Math.min(low, cost);
      high = Math.max(high, cost);
    });
  }
  return low <= high ? [low, high] : [0, 1];
}

/** As `costExtent`, but leaves out a first drop that is far larger than all later changes. */
export function extentPastStart(curves, lastX) {
  const [low, high] = costExtent(curves, null);
  const [, later] = costExtent(curves, [START_FRACTION * lastX, Infinity]);
  const cropped = low + 3 * (later - low);
  return [low, later > low && high > cropped + FEW_VIOLATIONS ? cropped : high];
}
