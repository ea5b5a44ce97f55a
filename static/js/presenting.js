// Presenting mode: full screen, large type, and a key for each control.
// A button's `data-key` lists the keys that press it.

import { $, $$ } from "./dom.js";

const root = document.documentElement;

function present(on) {
  root.classList.toggle("presenting", on);
  $("#present").ariaPressed = String(on);
  dispatchEvent(new Event("restyle"));
  try {
    sessionStorage.setItem("presenting", on ? "yes" : "");
  } catch {
    // Storage is blocked: the next page starts at normal size.
  }
}

function isTyping({ target, key }) {
  if (target.closest("dialog, textarea, select, input:not([type=range], [type=checkbox])"))
    return true;
  if (target.matches("input[type=range]")) return /^(Arrow|Home|End|Page)/.test(key);
  return key === " " && target.matches("button, summary, input");
}

export function enablePresenting() {
  $("#present").addEventListener("click", ({ currentTarget }) => {
    const on = !root.classList.contains("presenting");
    present(on);
    // Space must now pause the run, not press this button again.
    currentTarget.blur();
    // Where the browser refuses full screen, the large type still helps.
    if (on) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  });
  document.addEventListener("fullscreenchange", () => {
    if (!document.fullscreenElement) present(false);
  });
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || isTyping(event))
      return;
    if (event.key === "Escape" && root.classList.contains("presenting"))
      return $("#present").click();
    const key = event.key === " " ? "space" : event.key.toLowerCase();
    const button = $$("[data-key]").find(
      (each) =>
        each.dataset.key.split(" ").includes(key) && !each.closest("[hidden]") && !each.disabled,
    );
    if (!button) return;
    event.preventDefault();
    button.click();
  });
  try {
    // A lecturer who goes from the lesson to a run keeps the large type.
    if (sessionStorage.getItem("presenting")) present(true);
  } catch {
    // As above.
  }
}
