// The instance editor. It keeps a draft: typing changes it in place; only adding or removing
// redraws a table.

import { api } from "../api.js";
import { $, $$, el, pageData } from "../dom.js";
import { counted, number } from "../format.js";
import { guardUnsaved } from "../forms/controls.js";
import { RANKINGS, showRanking } from "./plant-settings.js";
import { onSave } from "./save-bar.js";
import { percent, tableParts } from "./tables.js";

const PAGE_SIZE = 50;

const editing = pageData("editing");
const { draft, limits, earlier_classes: earlier } = editing;
const originalDemand = draft.classes.map(({ demand }) => demand);
const day = draft.day ?? { ranking: RANKINGS[0].split(","), batch_limit: null };
let page = 0;
let isUnsaved = false;

/** Make `input` show and change `owner[key]`. */
function bind(input, owner, key) {
  const isBox = input.type === "checkbox";
  input[isBox ? "checked" : "value"] = owner[key] ?? "";
  input.addEventListener("input", () => {
    const asNumber = input.value === "" ? null : input.valueAsNumber;
    owner[key] = isBox ? input.checked : input.type === "number" ? asNumber : input.value;
  });
  return input;
}

const field = (label, owner, key, attributes) =>
  bind(el("input", { "aria-label": label, ...attributes }), owner, key);
const TEXT = { required: true, maxlength: 200 };
const count = (min, max) => ({ type: "number", required: true, min, max });
const actions = () => [el("span", { class: "visually-hidden" }, "Actions"), "number"];

function removeButton(what, whyNot, remove, next) {
  const onclick = () => {
    remove();
    changed();
    $(next).focus({ preventScroll: true });
  };
  const attributes = {
    type: "button",
    class: "small quiet danger",
    "aria-label": `Remove ${what}`,
  };
  return el(
    "button",
    { ...attributes, disabled: Boolean(whyNot), title: whyNot, onclick },
    "Remove",
  );
}

function optionRow(option, o) {
  const what = `option ${o + 1}`;
  const name = field(`Name of ${what}`, option, "name", TEXT);
  name.addEventListener("input", () => ($$("#classes th.flag")[o].textContent = option.name));
  const remove = () => {
    draft.options.splice(o, 1);
    for (const { needs } of draft.classes) needs.splice(o, 1);
  };
  return [
    name,
    field(`p of ${what}`, option, "capacity", count(1, limits.window)),
    field(`q of ${what}`, option, "window", count(1, limits.window)),
    ...(draft.day
      ? [field(`High priority for ${what}`, option, "high_priority", { type: "checkbox" })]
      : []),
    el("span", { class: "utilisation-text" }),
    removeButton(
      what,
      draft.options.length === 1 && !editing.has_rules && "One option is needed",
      remove,
      "#add-option",
    ),
  ];
}

function classRow(carClass, c) {
  const what = `row ${c + 1}`;
  const whyNot =
    (draft.classes.length === 1 && "One class is needed") ||
    (draft.day && earlier.includes(carClass.origin) && "It has cars in the day before");
  return [
    field(`Class in ${what}`, carClass, "label", TEXT),
    field(`Cars in ${what}`, carClass, "demand", count(0, limits.cars)),
    ...(draft.day ? [field(`Colour in ${what}`, carClass, "colour", TEXT)] : []),
    ...draft.options.map((_, o) =>
      field(`Option ${o + 1} in ${what}`, carClass.needs, o, { type: "checkbox" }),
    ),
    removeButton(what, whyNot, () => draft.classes.splice(c, 1), "#add-class"),
  ];
}

function drawClasses() {
  const pages = Math.ceil(draft.classes.length / PAGE_SIZE);
  page = Math.min(page, pages - 1);
  const first = page * PAGE_SIZE;
  const flags = draft.options.map(({ name }) => [name, "flag"]);
  const columns = ["Class", "Cars", ...(draft.day ? ["Colour"] : []), ...flags, actions()];
  const rows = draft.classes
    .slice(first, first + PAGE_SIZE)
    .map((each, c) => classRow(each, first + c));
  $("#classes").replaceChildren(...tableParts(columns, rows));
  const pageButton = (text, to) => {
    const onclick = () => {
      if (!$("#editor").reportValidity()) return;
      page = to;
      drawClasses();
      $("#classes input").focus();
    };
    return el("button", { type: "button", disabled: to < 0 || to >= pages, onclick }, text);
  };
  $("#pager").hidden = pages === 1;
  $("#pager").replaceChildren(
    pageButton("Previous", page - 1),
    `Page ${page + 1} of ${pages}`,
    pageButton("Next", page + 1),
  );
}

function drawTotals() {
  const total = (classes) => classes.reduce((sum, { demand }) => sum + demand, 0);
  const cars = total(draft.classes);
  $("#total").textContent =
    `${counted(cars, "car")} in ${counted(draft.classes.length, "class", "classes")}`;
  $$("#options .utilisation-text").forEach((cell, o) => {
    const { capacity, window } = draft.options[o];
    const demand = total(draft.classes.filter(({ needs }) => needs[o]));
    const utilisation = (window * demand) / (capacity * cars);
    cell.textContent = `${percent(utilisation)} (${number(demand)})`;
    cell.classList.toggle("over", utilisation > 1);
  });
  const demandNow = new Map(draft.classes.map(({ origin, demand }) => [origin, demand]));
  const lost = originalDemand.reduce(
    (sum, n, c) => sum + Math.max(n - (demandNow.get(c) ?? 0), 0),
    0,
  );
  $("#warning").hidden = !editing.lists_cars || !lost;
  $("#warning").textContent =
    `The copy loses ${counted(lost, "listed car")}: those of a smaller class that are listed last.`;
}

/** A row for each car that a class has gained, for the cells that only the user knows. */
function drawAddedCars() {
  const { has_identifiers: hasIdentifiers, own_columns: own } = editing;
  const rows = [];
  for (const carClass of hasIdentifiers || own.length ? draft.classes : []) {
    const gained = carClass.demand - (originalDemand[carClass.origin] ?? 0);
    for (let n = 0; n < gained && rows.length < PAGE_SIZE; n++) {
      const car = ((carClass.added ??= [])[n] ??= { identifier: "", cells: Object.create(null) });
      const cell = (label, owner, key, placeholder) =>
        field(`${label} of added car ${rows.length + 1}`, owner, key, {
          maxlength: 200,
          placeholder,
        });
      const identifier = hasIdentifiers ? [cell("Identifier", car, "identifier", "Automatic")] : [];
      rows.push([carClass.label, ...identifier, ...own.map((name) => cell(name, car.cells, name))]);
    }
  }
  const columns = ["Class", ...(hasIdentifiers ? ["Identifier"] : []), ...own];
  $("#added-cars").replaceChildren(...tableParts(columns, rows));
  $("#added").hidden = !rows.length;
}

function draw() {
  const priority = draft.day ? [["High priority", "flag"]] : [];
  const columns = ["Name", "p", "q", ...priority, ["Utilisation (cars)", "number"], actions()];
  $("#options").replaceChildren(...tableParts(columns, draft.options.map(optionRow)));
  $("#day").hidden = !draft.day;
  $("#add-option").disabled = draft.options.length >= limits.options;
  $("#add-class").disabled = draft.classes.length >= limits.classes;
  drawClasses();
  drawAddedCars();
  drawTotals();
}

function changed() {
  isUnsaved = true;
  draw();
}

function unusedName(taken, nameFor) {
  const names = new Set(taken);
  let n = taken.length + 1;
  while (names.has(nameFor(n))) n++;
  return nameFor(n);
}

$("#add-option").addEventListener("click", () => {
  const name = unusedName(
    draft.options.map((each) => each.name),
    (n) => `Option ${n}`,
  );
  draft.options.push({ name, capacity: 1, window: 2, high_priority: true });
  for (const { needs } of draft.classes) needs.push(false);
  changed();
  $("#options tbody tr:last-child input").select();
});

$("#add-class").addEventListener("click", () => {
  const label = unusedName(
    draft.classes.map((each) => each.label),
    String,
  );
  const needs = draft.options.map(() => false);
  draft.classes.push({ label, demand: 1, needs, colour: draft.classes.at(-1).colour });
  page = Infinity;
  changed();
  $("#classes tbody tr:last-child input[type=number]").select();
});

$("#is-day").checked = Boolean(draft.day);
$("#is-day").addEventListener("change", ({ target }) => {
  draft.day = target.checked ? day : null;
  if (draft.day) for (const carClass of draft.classes) carClass.colour ||= "White";
  changed();
});

showRanking($("#ranking"), day.ranking.join());
$("#ranking").addEventListener("change", ({ target }) => (day.ranking = target.value.split(",")));
bind($("#name"), draft, "name");
bind($("#description"), draft, "description");
bind($("#batch-limit"), day, "batch_limit");

$("#editor").addEventListener("input", () => {
  isUnsaved = true;
  drawTotals();
});

$("#classes").addEventListener("input", drawAddedCars);

onSave($("#editor"), async () => {
  const stored = await api("POST", "api/imports/editor", draft);
  isUnsaved = false;
  return stored;
});
guardUnsaved(() => isUnsaved);
draw();
