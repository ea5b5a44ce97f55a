// The progress bar of a run that waits for its kernels to compile.

import { $, setText } from "../dom.js";

/** `element` is compiling.html. Until the server has a count, the bar only shows activity. */
export function showCompiling(element, run) {
  element.hidden = run?.waiting !== "compiling" && !run?.compiling;
  const { done, total } = run?.compiling ?? {};
  const bar = $("progress", element);
  if (total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
  setText($("span", element), total ? `${done} of ${total} parts` : "");
}
