// What one cell of the assembly-line heatmap means, in words.

import { el } from "../dom.js";
import { counted, listed, number } from "../format.js";

const fault = (text) => el("div", { class: "over" }, text);

/** Such as "41 to 50". */
export function spanText(from, to) {
  if (from === to) return number(to + 1);
  return `${from < 0 ? "the day before" : number(from + 1)} to ${number(to + 1)}`;
}

function describeLoad(instance, order, option, position) {
  const { name, capacity, window } = instance.options[option];
  const needed = instance.needs[option][instance.classAt(order, position)];
  const lines = [el("div", {}, `${needed ? "Needs" : "Does not need"} ${name}`)];
  const fullest = instance.fullestWindow(order, option, position);
  if (fullest) {
    const load = `Load ${fullest.load} in ${window} cars, capacity ${capacity}`;
    lines.push(fullest.load > capacity ? fault(`${load}: overloaded`) : el("div", {}, load));
  }
  return lines;
}

function describeRule(rule, index, c, mark) {
  const lines = [
    el("div", {}, `Rule ${index + 1} (${rule.priority}): ${rule.sentence}`),
    el("div", {}, `This car ${rule.matches[c] ? "has" : "does not have"} ${rule.cars}`),
  ];
  if (!mark) return lines;
  if (rule.before) return [...lines, fault("Broken: this car comes too late")];
  const where = `position${mark.from === mark.position ? "" : "s"}`;
  const found = `${counted(mark.load, "such car")} at ${where} ${spanText(mark.from, mark.position)}`;
  return [...lines, fault(`Broken: ${found}, ${counted(mark.count, "violation")}`)];
}

function describeRow({ instance, order, evaluation }, row, position) {
  if (row.option !== undefined) return describeLoad(instance, order, row.option, position);
  const c = instance.classAt(order, position);
  const holds = (mark) => mark.from <= position && position <= mark.position;
  const mark = row.tally?.(evaluation).marks.find(holds);
  if (!row.strip) return describeRule(instance.rules[row.rule], row.rule, c, mark);
  const options = instance.options.length ? listed(instance.optionNames(c)) || "No options" : "";
  const batch = mark && `A batch of ${mark.load}, past the limit of ${instance.day.batch_limit}`;
  return [el("div", {}, options), batch && fault(batch)];
}

/** `line` is an AssemblyLineChart. */
export function describeCell(line, row, position) {
  const { instance, order } = line;
  const c = instance.classAt(order, position);
  const place =
    position < 0 ? `Day before, ${-position} from its end` : `Position ${number(position + 1)}`;
  const identifier = instance.identifiers[line.cars[position]];
  const { colour } = instance.classes[c];
  const swatch = instance.hasPaint ? instance.paintColour(c) : instance.colour(c);
  return [
    el(
      "strong",
      {},
      el("span", { class: "swatch paint", style: `--swatch: ${swatch}` }),
      `${place}: class ${instance.label(c)}`,
    ),
    identifier !== undefined && el("div", {}, `Car ${identifier}`),
    colour && el("div", {}, `Paint ${colour}`),
    ...describeRow(line, row, position),
  ].filter(Boolean);
}
