// Forms that send their fields to the API, and show its errors beside the fields they name.

import { $, $$, el } from "../dom.js";

/** A field's value: a number where it reads as one. Other text goes as typed, to be refused. */
function valueOf(field) {
  const text = field.value.trim();
  if ("text" in field.dataset || !/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return text;
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The filled-in fields among `fields`, by their parameter's name or their own. */
export const valuesOf = (fields) =>
  Object.fromEntries(
    fields
      .filter((field) => field.value.trim())
      .map((field) => [field.dataset.parameter ?? field.name, valueOf(field)]),
  );

function clearErrors(form) {
  for (const error of $$(".field .field-error", form)) error.remove();
  for (const field of $$("[aria-invalid]", form)) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
  $("[data-form-error]", form).textContent = "";
}

export function showError(form, error) {
  clearErrors(form);
  for (const [name, message] of Object.entries(error.errors ?? {})) {
    const field = $$("[name]", form).find((each) => each.name === name);
    if (!field) continue;
    const id = `${field.id}-error`;
    field.after(el("p", { class: "field-error", id }, message));
    field.setAttribute("aria-invalid", "true");
    field.setAttribute("aria-describedby", id);
    field.closest("details")?.setAttribute("open", "");
  }
  const first = $("[aria-invalid]", form);
  if (first) first.focus();
  else $("[data-form-error]", form).textContent = error.message;
}

export function onSubmit(form, send) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    clearErrors(form);
    try {
      await send();
    } catch (error) {
      showError(form, error);
    } finally {
      form.ariaBusy = null;
    }
  });
}
