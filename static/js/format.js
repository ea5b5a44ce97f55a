// Formats numbers, durations and lists for display.

export const number = (value) => value.toLocaleString("en-US");

export const counted = (count, noun, plural = `${noun}s`) =>
  `${number(count)} ${count === 1 ? noun : plural}`;

const ordinals = new Intl.PluralRules("en", { type: "ordinal" });
export const ordinal = (value) =>
  number(value) + ({ one: "st", two: "nd", few: "rd" }[ordinals.select(value)] ?? "th");

export const rounded = (value) => number3.format(value);
const number3 = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

export function duration(seconds) {
  if (seconds < 0.9995) return `${Number((seconds * 1000).toPrecision(seconds < 0.1 ? 2 : 3))} ms`;
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

const list = new Intl.ListFormat("en-GB");
export const listed = (items) => list.format(items);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const CRITERIA = {
  high: "high-priority violations",
  low: "low-priority violations",
  colour: "colour changes",
};
