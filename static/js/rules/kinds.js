// The plain choices of the rule form. Each is a way to fill in a row of the table of rules.
// `words` holds text and, in braces, the names of fields. `cells` turns their values into the row.

const amount = ({ limit, count, upTo }) =>
  ({
    most: { at_most: count },
    least: { at_least: count },
    exactly: { at_least: count, at_most: count },
    between: { at_least: count, at_most: upTo },
  })[limit];

const range = ({ from, to }) => ({ from, to });

const blocks = (values) => ({ ...amount(values), in_each: values.length, ...range(values) });

export const KINDS = {
  window: {
    title: "At most or at least … in any …",
    words: "{amount} of these cars in any {length} in a row",
    cells: (values) => ({ ...amount(values), in_any: values.length, ...range(values) }),
  },
  run: {
    title: "In a row",
    words: "At most {count} of these cars in a row",
    cells: ({ count, ...values }) => ({ at_most: count, in_any: count + 1, ...range(values) }),
  },
  apart: {
    title: "Apart",
    words: "At least {count} other cars between two of these",
    cells: ({ count, ...values }) => ({ at_most: 1, in_any: count + 1, ...range(values) }),
  },
  spread: {
    title: "Spread evenly",
    words: "{amount} of these cars in each block of {length}",
    help: "Blocks follow each other from the start. A last, shorter block is not counted.",
    cells: blocks,
  },
  shift: {
    title: "Per shift",
    words: "{amount} of these cars in each shift of {length} cars",
    help: "A last, shorter shift is not counted. For that one, or for shifts that differ, choose “By position”.",
    cells: blocks,
  },
  position: {
    title: "By position",
    words: "{amount} of these cars from position {from} to {to}",
    help: "Both ends are included. A negative position counts from the end: -1 is the last.",
    cells: (values) => ({ ...amount(values), ...range(values) }),
  },
  due: {
    title: "Due by a position",
    words: "All of these cars by position {due}",
    cells: ({ due }) => ({ at_most: 0, from: due + 1 }),
  },
  before: {
    title: "Before other cars",
    words: "All of these cars come before the first of the following.",
    cells: () => ({}),
  },
};

const SHORTEST_SHIFT = 100;

/** The kind that shows a row of the table most plainly, and the values of its fields. */
export function kindOf(rule) {
  const { at_least: least, at_most: most, in_any: window, in_each: block, from, to } = rule;
  const limit =
    most == null ? "least" : least == null ? "most" : least === most ? "exactly" : "between";
  const values = { limit, count: least ?? most, upTo: most, length: window ?? block, from, to };
  if (rule.before) return ["before", {}];
  if (limit === "most" && most > 1 && window === most + 1) return ["run", values];
  if (limit === "most" && most === 1 && window > 1)
    return ["apart", { ...values, count: window - 1 }];
  if (window) return ["window", values];
  if (block) return [block < SHORTEST_SHIFT ? "spread" : "shift", values];
  if (limit === "most" && most === 0 && from > 1 && to == null) return ["due", { due: from - 1 }];
  return ["position", values];
}

/** Limits per block that `matching` of `cars` can keep, and that leave them no room to bunch. */
export function evenSpread(matching, cars, block) {
  const length =
    block ?? Math.max(1, Math.min(Math.max(10, Math.ceil(cars / matching)), Math.floor(cars / 2)));
  const share = (matching * length) / cars;
  const [count, upTo] = [Math.floor(share), Math.ceil(share)];
  return { limit: count === upTo ? "exactly" : "between", count, upTo, length };
}
