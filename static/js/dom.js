// Small helpers for building pages. Strings always become text nodes, never markup.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

/** An element. Keys such as `onclick` add listeners; null and false leave an attribute out. */
export const el = (tag, ...content) => filled(document.createElement(tag), ...content);

/** As `el`, for the parts of an SVG drawing. */
export const svg = (tag, ...content) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), ...content);

function filled(element, attributes = {}, ...children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") element.style.cssText = value;
    else if (value != null && value !== false)
      element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

/** The value that Django's `json_script` filter put in the page. */
export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

/** Set text only when it differs, so that selections and screen readers are left alone. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function toast(text, kind = "error") {
  const notice = el("p", { class: `notice ${kind}` }, text);
  $("#toasts").replaceChildren(notice);
  setTimeout(() => notice.remove(), 8000);
}

/** Run `action` on a click, once at a time, and show its error if it fails. */
export function onClick(button, action) {
  button?.addEventListener("click", async (event) => {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    try {
      await action(event);
    } catch (error) {
      toast(error.message);
    } finally {
      button.ariaBusy = null;
    }
  });
}

/**
 * Ask in a modal dialog, and call `action` with the text of `input` if there is one.
 * The dialog stays open to show the error if `action` fails.
 */
export function ask({ title, text, input, verb, danger = false }, action) {
  const field = input && el("input", { id: "dialog-input", required: true, ...input.attributes });
  const errorText = el("p", { class: "field-error", role: "alert" });
  const cancel = el("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const submit = async (event) => {
    event.preventDefault();
    if (dialog.ariaBusy === "true") return;
    // Closing the dialog would not stop an action that is under way.
    [dialog.ariaBusy, cancel.disabled] = ["true", true];
    try {
      await action(field?.value);
      dialog.close();
    } catch (error) {
      errorText.textContent = error.message;
    }
    [dialog.ariaBusy, cancel.disabled] = [null, false];
  };
  const dialog = el(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    el(
      "form",
      { onsubmit: submit },
      el("h2", {}, title),
      text && el("p", {}, text),
      field && el("div", { class: "field" }, el("label", { for: field.id }, input.label), field),
      errorText,
      el(
        "div",
        { class: "row dialog-buttons" },
        cancel,
        el("button", { class: danger ? "danger" : "primary" }, verb),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  field?.select();
}
