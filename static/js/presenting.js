// Presenting mode: full screen, large type, and a key for each control.
// A button's `data-key` lists the keys that press it.

import { $, $$ } from "./dom.js";

const root = document.documentElement;
const isPresenting = () => root.classList.contains("presenting");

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

/** Whether the focused element has its own use for this key. */
function isTaken({ target, key }) {
  if (target.matches("input[type=range]")) return /^(Arrow|Home|End|Page)/.test(key);
  if (target.closest("dialog, textarea, select, input")) return true;
  return key === " " && target.matches("button, summary");
}

// Where the browser refuses full screen, the large type still helps.
const fillScreen = () => document.fullscreenElement ?? root.requestFullscreen?.().catch(() => {});

function press(event) {
  const { ctrlKey, metaKey, altKey, defaultPrevented } = event;
  if (ctrlKey || metaKey || altKey || defaultPrevented || isTaken(event)) return;
  const key = event.key === " " ? "space" : event.key.toLowerCase();
  if (key === "f" || (key === "escape" && isPresenting())) return $("#present").click();
  // Outside presenting, Space and the arrows go on scrolling the page.
  if (!isPresenting()) return;
  // Going to another page ends full screen, and only a key or a click may bring it back.
  fillScreen();
  const button = $$("[data-key]").find(
    (each) =>
      each.dataset.key.split(" ").includes(key) && !each.closest("[hidden]") && !each.disabled,
  );
  if (!button) return;
  event.preventDefault();
  button.click();
}

export function enablePresenting() {
  $("#present").addEventListener("click", ({ currentTarget }) => {
    present(!isPresenting());
    // Space must now pause the run, not press this button again.
    currentTarget.blur();
    if (isPresenting()) fillScreen();
    else if (document.fullscreenElement) document.exitFullscreen();
  });
  document.addEventListener("fullscreenchange", () => document.fullscreenElement ?? present(false));
  addEventListener("keydown", press);
  try {
    // A lecturer who goes from the lesson to a run keeps the large type.
    if (sessionStorage.getItem("presenting")) present(true);
  } catch {
    // As above.
  }
}
