// The factory's moment in a sentence or two.

import { number, ordinal } from "../format.js";

function overload(moment, o) {
  const { name, capacity } = moment.instance.options[o];
  const { first, load } = moment.station(o);
  const from = first < 0 ? "the day before" : `the ${ordinal(first + 1)} car`;
  return (
    `${name}: from ${from} to the ${ordinal(moment.at + 1)}, ` +
    `${number(load)} need it and the crew can fit ${number(capacity)}.`
  );
}

/** Of several things to tell, it prefers one in the rows that are `shown`. */
export function caption(moment, shown) {
  const { instance, rows, at } = moment;
  const oneOf = (some) => some.find((row) => shown.includes(row)) ?? some[0];
  const marked = [...rows.keys()].filter((row) => moment.marks(row).at(-1)?.position === at);
  if (marked.length) {
    const row = oneOf(marked);
    const { option, sentence } = rows[row];
    const { count } = moment.marks(row).at(-1);
    return [
      option === undefined ? `A rule is broken: “${sentence}”.` : overload(moment, option),
      `That is ${count === 1 ? "a violation" : `${number(count)} violations`}, marked ✕.`,
      marked.length > 1 ? `${marked.length} rows have a mark at this car.` : "",
    ].join(" ");
  }
  const behind = [...instance.options.keys()].filter((o) => moment.station(o).waiting.length);
  if (behind.length) return `${overload(moment, oneOf(behind))} It counts once the window is full.`;
  if (!instance.options.length) return "These cars have no ratio, so no station can be overloaded.";
  const earlier = shown.some((row) => moment.marks(row).length)
    ? " Each ✕ is from an earlier moment."
    : "";
  return `Right now every crew keeps up.${earlier}`;
}
