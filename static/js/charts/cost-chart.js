// Cost curves on shared axes: a run's convergence, or the runs of a race.

import { costExtent, costScale, extentPastStart, gapScale } from "./cost-scale.js";
import { axis, escapeLabel, plot, topLegend, zoomedRange } from "./plot.js";

export class CostChart {
  #listening = false;

  /** `onZoom` must draw again: curves are thinned to, and the cost axis fits, what is in view. */
  constructor(element, onZoom) {
    this.element = element;
    this.onZoom = onZoom;
  }

  /** The range that the user has zoomed to, if the chart's x axis has this title. */
  rangeAlong(xTitle) {
    return this.element.layout?.xaxis.uirevision === xTitle ? zoomedRange(this.element) : null;
  }

  /**
   * Each curve has `name`, `x`, `y`, and Plotly's trace attributes for its style.
   * With `above`, a lower bound, heights show the gap to it. `labels` are annotations.
   */
  draw(curves, { xTitle, yTitle, wholeX = true, cropStart = false, above = null, labels = [] }) {
    const range = this.rangeAlong(xTitle);
    const lastX = Math.max(0, ...curves.map(({ x }) => x.at(-1) ?? 0));
    const extent = cropStart && !range ? extentPastStart(curves, lastX) : costExtent(curves, range);
    // A label stands above its line.
    if (!range) extent[1] = Math.max(extent[1], ...labels.map(({ y }) => 1.1 * y));
    const scale =
      above === null ? costScale(yTitle, ...extent) : gapScale(above, costExtent(curves, range)[1]);
    const traces = curves.map(({ name, y, ...style }, i) => ({
      type: "scatter",
      mode: y.length > 1 ? "lines" : "markers",
      uid: `curve${i}`,
      name: escapeLabel(name),
      y: y.map(scale.transform),
      customdata: y,
      hovertemplate: "%{customdata:,.1~f}",
      ...style,
    }));
    // A dot shows where each bold curve stands, also where it moved at the very end.
    const bold = traces.filter(({ line, x }) => line.width > 2 && x.length);
    traces.push({
      type: "scatter",
      mode: "markers",
      uid: "ends",
      name: "ends",
      x: bold.map(({ x }) => x.at(-1)),
      y: bold.map(({ y }) => y.at(-1)),
      marker: { color: bold.map(({ line }) => line.color), size: 8 },
      showlegend: false,
      hoverinfo: "skip",
    });
    const ticks = wholeX && { tickformat: ",d", ...(lastX < 8 && { dtick: 1 }) };
    plot(this.element, traces, {
      ...topLegend(),
      annotations: labels.map((label) => ({ ...label, y: scale.transform(label.y) })),
      hovermode: "x unified",
      xaxis: axis(xTitle, { uirevision: xTitle, ...ticks }),
      yaxis: scale.axis,
    });
    if (!this.#listening) this.element.on("plotly_relayout", this.onZoom);
    this.#listening = true;
  }
}
