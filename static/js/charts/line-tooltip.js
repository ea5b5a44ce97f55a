// What one cell of the assembly-line heatmap means, in words.

import { el } from "../dom.js";
import { listed, number } from "../words.js";

function describeLoad(problem, order, option, position) {
  const { name, capacity, window } = problem.options[option];
  const needed = problem.needs[option][problem.classAt(order, position)];
  const lines = [el("div", {}, `${needed ? "Needs" : "Does not need"} ${name}`)];
  const fullest = problem.fullestWindow(order, option, position);
  if (fullest) {
    const over = fullest.load > capacity;
    const load = `Load ${fullest.load} in ${window} cars, capacity ${capacity}`;
    lines.push(el("div", { class: over && "over" }, over ? `✕ ${load}: overloaded` : load));
  }
  return lines;
}

export function describeCell({ problem, order, isGiven }, row, position) {
  const c = problem.classAt(order, position);
  const place =
    position < 0 ? `Day before, ${-position} from its end` : `Position ${number(position + 1)}`;
  const identifier = isGiven
    ? problem.identifiers[position]
    : problem.identifierAt(order, position);
  const { colour } = problem.classes[c];
  return [
    el(
      "strong",
      {},
      el("span", { class: "swatch", style: `--swatch: ${problem.colour(c)}` }),
      `${place}: class ${problem.label(c)}`,
    ),
    ...(identifier ? [el("div", {}, `Car ${identifier}`)] : []),
    ...(colour ? [el("div", {}, `Paint ${colour}`)] : []),
    ...(row.strip
      ? [el("div", {}, listed(problem.optionNames(c)) || "No options")]
      : describeLoad(problem, order, row.option, position)),
  ];
}
