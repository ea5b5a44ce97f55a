// The one notation for violations. ✕ is one violation, and stands in its option's or rule's row at
// the last position of the window that is overloaded. A mark is {position, count}.

import { number } from "./format.js";

export const markText = (count) => (count === 1 ? "✕" : `✕${number(count)}`);

/** Marks closer than `gap` positions become one, at the last of them. No violation is lost. */
export function mergedMarks(marks, gap) {
  const merged = [];
  for (const { position, count } of marks.toReversed()) {
    if (merged.at(-1)?.position - position < gap) merged.at(-1).count += count;
    else merged.push({ position, count });
  }
  return merged.reverse();
}

/** Merged until they do not overlap. `widthOf(text)` is in positions. */
export function fittedMarks(marks, widthOf) {
  const widest = (some) => widthOf(markText(some.reduce((a, { count }) => Math.max(a, count), 1)));
  for (let gap = widest(marks); ;) {
    const merged = mergedMarks(marks, gap);
    if (widest(merged) <= gap) return merged;
    gap = widest(merged);
  }
}
