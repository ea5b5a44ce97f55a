// An algorithm's line looks the same in every race and experiment.

import { CLASS_COLOURS, SERIES_COLOURS } from "./colours.js";

const [BLUE, ORANGE, GREEN, PINK] = SERIES_COLOURS;

const STYLES = new Map([
  ["greedy", { color: ORANGE, dash: "dash" }],
  ["aco-t1", { color: PINK, dash: "dashdot" }],
  ["aco-t2", { color: GREEN, dash: "dot" }],
  ["aco-t1-t2", { color: BLUE, dash: "solid" }],
  ["aco-ls", { color: "#7a6fd0", dash: "longdash" }],
  ["pv", { color: "#a8765a", dash: "longdashdot" }],
  ["idwalk", { color: "#8792a3", dash: "dash" }],
  ["auto", { color: "#d55e00", dash: "solid" }],
]);
const SPARE_COLOURS = [4, 5, 6, 16, 12, 14, 17, 10, 19].map((index) => CLASS_COLOURS[index]);

/**
 * A line's `color` and `dash` for each of these algorithms' names. Where one comes again, as with
 * other parameters, it keeps its dashes and takes a colour that belongs to no algorithm.
 */
export function algorithmStyles(names) {
  let spares = 0;
  return names.map((name, i) => {
    const own = STYLES.get(name);
    if (own && names.indexOf(name) === i) return own;
    return { dash: own?.dash ?? "solid", color: SPARE_COLOURS[spares++ % SPARE_COLOURS.length] };
  });
}
