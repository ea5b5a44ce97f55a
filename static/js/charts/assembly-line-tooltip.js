// What one cell of the assembly-line heatmap means, in words.

import { el } from "../dom.js";
import { listed, number } from "../format.js";

function describeLoad(instance, order, option, position) {
  const { name, capacity, window } = instance.options[option];
  const needed = instance.needs[option][instance.classAt(order, position)];
  const lines = [el("div", {}, `${needed ? "Needs" : "Does not need"} ${name}`)];
  const fullest = instance.fullestWindow(order, option, position);
  if (fullest) {
    const over = fullest.load > capacity;
    const load = `Load ${fullest.load} in ${window} cars, capacity ${capacity}`;
    lines.push(el("div", { class: over && "over" }, over ? `✕ ${load}: overloaded` : load));
  }
  return lines;
}

export function describeCell({ instance, order, isGiven }, row, position) {
  const c = instance.classAt(order, position);
  const place =
    position < 0 ? `Day before, ${-position} from its end` : `Position ${number(position + 1)}`;
  const identifier = isGiven
    ? instance.identifiers[position]
    : instance.identifierAt(order, position);
  const { colour } = instance.classes[c];
  return [
    el(
      "strong",
      {},
      el("span", { class: "swatch", style: `--swatch: ${instance.colour(c)}` }),
      `${place}: class ${instance.label(c)}`,
    ),
    ...(identifier ? [el("div", {}, `Car ${identifier}`)] : []),
    ...(colour ? [el("div", {}, `Paint ${colour}`)] : []),
    ...(row.strip
      ? [el("div", {}, listed(instance.optionNames(c)) || "No options")]
      : describeLoad(instance, order, row.option, position)),
  ];
}
