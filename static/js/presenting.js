// Presenting mode: full screen, large type, and a key for each control.
// A button's `data-key` lists the keys that press it.

import { $, $$ } from "./dom.js";
import { fillScreen, keepFullScreen, leaveFullScreen } from "./full-screen.js";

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

function press(event) {
  const { ctrlKey, metaKey, altKey, defaultPrevented } = event;
  if (ctrlKey || metaKey || altKey || defaultPrevented || isTaken(event)) return;
  const key = event.key === " " ? "space" : event.key.toLowerCase();
  if (key === "f" || (key === "escape" && isPresenting())) return $("#present").click();
  // Outside presenting, Space and the arrows go on scrolling the page.
  if (!isPresenting()) return;
  // Reloading ends full screen, and only a key or a click may bring it back.
  fillScreen();
  const button = $$("[data-key]").find(
    (each) =>
      each.dataset.key.split(" ").includes(key) && !each.closest("[hidden]") && !each.disabled,
  );
  if (!button) return;
  event.preventDefault();
  button.click();
}

/** A control that was used by mouse must not keep the focus, or it would take Space and arrows. */
function releaseFocus() {
  let isByPointer = false;
  addEventListener("pointerdown", () => (isByPointer = true), true);
  addEventListener("keydown", () => (isByPointer = false), true);
  const release = (selector) => (event) => {
    const control = event.target.closest(selector);
    if (isPresenting() && isByPointer && !control?.closest("dialog")) control?.blur();
  };
  addEventListener(
    "click",
    release("button, summary, [type=range], [type=radio], [type=checkbox]"),
  );
  addEventListener("change", release("select"));
}

export function enablePresenting() {
  $("#present").addEventListener("click", ({ currentTarget }) => {
    present(!isPresenting());
    // Space must now pause the run, not press this button again.
    currentTarget.blur();
    if (isPresenting()) fillScreen();
    else leaveFullScreen();
  });
  keepFullScreen(() => present(false));
  releaseFocus();
  addEventListener("keydown", press);
  try {
    // A lecturer who goes from the lesson to a run keeps the large type.
    if (sessionStorage.getItem("presenting")) present(true);
  } catch {
    // As above.
  }
}
