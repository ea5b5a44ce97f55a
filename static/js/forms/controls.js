// Labelled controls, for forms that are built by script.

import { el, setText } from "../dom.js";

let made = 0;

export function field(label, control, help) {
  control.id ||= `control-${++made}`;
  const note = help && el("p", { class: "help", id: `${control.id}-help` }, help);
  if (note) control.setAttribute("aria-describedby", note.id);
  return el("div", { class: "field" }, el("label", { for: control.id }, label), control, note);
}

/** Replace a menu's choices, given as [value, text]. An open menu is left alone if none changed. */
export function setChoices(select, choices) {
  const present = [...select.options].map(({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(present) === JSON.stringify(choices)) return;
  select.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
}

export function menu(choices, attributes = {}) {
  const select = el("select", attributes);
  setChoices(select, choices);
  return select;
}

export const button = (text, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, text);

/** A button that asks for a file, and the hidden input behind it. */
export function fileButton(text, take) {
  const input = el("input", { type: "file", hidden: true });
  input.addEventListener("change", () => {
    const [file] = input.files;
    if (file) take(file);
    // So that the same file, once mended, can be chosen again.
    input.value = "";
  });
  return el(
    "span",
    {},
    button(text, () => input.click()),
    input,
  );
}

/** A folded section. `say` sets the few words beside its title that sum it up. */
export function fold(title, ...children) {
  const gist = el("span", { class: "gist" });
  const summary = el("summary", {}, el("span", {}, title), " ", gist);
  const element = el("details", { class: "fold" }, summary, el("div", {}, ...children));
  return { element, say: (text) => setText(gist, text) };
}

export const notice = (kind, ...children) => el("div", { class: `notice ${kind}` }, ...children);

export const bullets = (texts) =>
  el(
    "ul",
    {},
    texts.map((text) => el("li", {}, text)),
  );

/** Like `replaceChildren`, but as `el` takes them: lists are spread, and null and false dropped. */
export const fill = (element, ...children) =>
  element.replaceChildren(...el("div", {}, ...children).childNodes);

/** Have the browser ask before the page is left, whenever `isUnsaved()`. */
export const guardUnsaved = (isUnsaved) =>
  addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
