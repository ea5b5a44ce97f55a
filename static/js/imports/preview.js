// Shows how an order list was understood, and asks for any ratios that it lacks, before solving.

import { api } from "../api.js";
import { $, el, onClick } from "../dom.js";
import { SOLVE, startRun, WATCH } from "../launch.js";
import { counted, number } from "../format.js";
import { goTo, siteUrl } from "../urls.js";
import { percent, tableParts } from "./tables.js";

function send(url, files, ratios) {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  form.append("ratios", JSON.stringify(Object.fromEntries(ratios)));
  return api("POST", url, form);
}

const table = (caption, columns, rows) =>
  el(
    "div",
    { class: "table-wrap", tabindex: 0, role: "region", "aria-label": caption },
    el("table", {}, el("caption", {}, caption), tableParts(columns, rows)),
  );

function describeOrderList({ name, cars, class_count: classes, notes, options, columns, rows }) {
  const optionRows = options.map((option) => [
    option.name,
    `${option.capacity} of ${option.window}`,
    number(option.cars),
    percent(option.utilisation),
  ]);
  const figures = ["At most", "Cars", "Utilisation"].map((heading) => [heading, "number"]);
  return el(
    "div",
    { class: "stack" },
    el("h3", {}, `${name}: ${counted(cars, "car")} in ${counted(classes, "class", "classes")}`),
    el(
      "div",
      { class: "two-columns" },
      el(
        "ul",
        {},
        notes.map((note) => el("li", {}, note)),
      ),
      table("Options", ["Option", ...figures], optionRows),
    ),
    rows.length > 0 && table("The first cars", columns, rows),
  );
}

/** A field for each column in `ratios`, which holds the answers so far. */
function ratioForm(ratios, readAgain) {
  const fields = [...ratios].map(([name, answer], index) => {
    const input = el("input", {
      id: `ratio-${index}`,
      value: answer,
      required: true,
      placeholder: "2 of 5",
    });
    const box = el("input", { type: "checkbox", checked: answer === "none" });
    const answered = () => {
      input.disabled = box.checked;
      if (input.value === "none") input.value = "";
      ratios.set(name, box.checked ? "none" : input.value);
    };
    answered();
    return el(
      "div",
      { class: "field", oninput: answered },
      el("label", { for: input.id }, name),
      input,
      el("span", { class: "small" }, el("label", {}, box, " Not an option")),
    );
  });
  const button = el("button", { class: "primary" }, "Use these ratios");
  const onsubmit = (event) => {
    event.preventDefault();
    readAgain();
  };
  return el(
    "form",
    { class: "stack", onsubmit },
    el("p", {}, "How many cars can each station fit? “2 of 5” means at most 2 of any 5 in a row."),
    el("div", { class: "fields" }, fields),
    button,
  );
}

function launchButtons(reading, store, container) {
  const link = ({ id, name }) =>
    el("a", { class: "button", href: siteUrl(`instances/${id}/`) }, name);
  const startButton = (text, preset, style) => {
    const button = el("button", { type: "button", class: style }, text);
    onClick(button, async () => {
      const { instances } = await store();
      const added = el("h2", {}, `${counted(instances.length, "instance")} added`);
      container.replaceChildren(
        el("div", { class: "card" }, added, el("div", { class: "row" }, instances.map(link))),
      );
      if (preset) await startRun({ ...preset, instance: instances[0].id });
      else if (instances.length === 1) goTo(`instances/${instances[0].id}/`);
    });
    return button;
  };
  const buttons =
    reading.instances.length > 1
      ? [startButton(`Add these ${reading.instances.length}`, null, "primary")]
      : [
          startButton("Solve", SOLVE, "primary"),
          startButton("Watch the ants", WATCH),
          startButton("Just add it"),
        ];
  return el("div", { class: "row", id: "confirm" }, buttons);
}

/** Resolves to whether the files need a preview, in which case `container` has taken over. */
export async function previewImport(files, container) {
  const ratios = new Map();
  const read = () => send("api/imports/preview", files, ratios);
  const store = () => send("api/instances", files, ratios);

  function show(reading) {
    for (const name of reading.problems.flatMap((problem) => problem.missing_ratios ?? [])) {
      if (!ratios.has(name)) ratios.set(name, "");
    }
    const notice = ({ message, missing_ratios: asks }) =>
      el("p", { class: `notice ${asks ? "warning" : "error"}` }, message);
    const isReady = reading.instances.length > 0;
    const form = ratios.size > 0 && ratioForm(ratios, readAgain);
    // What is on show must be what would be stored.
    if (form) form.addEventListener("input", () => $("#confirm", container)?.remove());
    container.replaceChildren(
      el(
        "div",
        { class: "card stack", id: "preview" },
        el("h2", {}, isReady ? "Is this how you meant it?" : "The ratios are needed"),
        reading.problems.map(notice),
        form,
        reading.instances.filter((each) => each.is_order_list).map(describeOrderList),
        isReady && launchButtons(reading, store, container),
      ),
    );
    $(isReady ? "#confirm button" : "input:enabled", container)?.focus({ preventScroll: true });
  }

  async function readAgain() {
    show(await read().catch(({ message }) => ({ instances: [], problems: [{ message }] })));
  }

  const reading = await read();
  const needsPreview =
    reading.instances.some((instance) => instance.is_order_list) ||
    reading.problems.some((problem) => problem.missing_ratios);
  if (needsPreview) show(reading);
  return needsPreview;
}
