// Edits a saved plant: its name, its columns' roles, its rules and its settings.

import { api } from "../api.js";
import { $, onClick, pageData } from "../dom.js";
import { guardUnsaved } from "../forms/controls.js";
import { ColumnTable, SINGLE_ROLES } from "../imports/column-table.js";
import { PlantSettings } from "../imports/plant-settings.js";
import { RuleBuilder } from "../rules/rule-builder.js";

const { id, columns: keys, choices, search, checked_rules: checked } = pageData("plant");
let isUnsaved = false;

function changed() {
  isUnsaved = true;
  $("#saved").textContent = "Not saved yet";
}

const table = new ColumnTable();
const saved = (name, key) => new Map(Object.entries(choices[name] ?? {})).get(key);
for (const key of keys) {
  table.rowOf(key).answer = {
    role: saved("roles", key) ?? (saved("ratios", key) && "option"),
    ratio: saved("ratios", key),
    priority: saved("priorities", key),
    yes_marks: saved("yes_marks", key),
  };
}

const settings = new PlantSettings();

function draw() {
  const columns = keys.map((key) => ({ key, role: table.rowOf(key).answer.role ?? "carried" }));
  table.show(columns);
  const hasColours = columns.some(({ role }) => role === "colour");
  settings.show(choices, search, hasColours || Boolean(choices.batch_limit || choices.objectives));
}

const builder = new RuleBuilder({
  columns: keys.map((heading) => ({ heading, is_flag: saved("roles", heading) === "option" })),
  check: (rules) => api("POST", `api/plants/${id}/rules/check`, { rules }),
  onChange() {
    changed();
    builder.refresh();
  },
});

function editedChoices() {
  const byColumn = table.choices(keys);
  const taken = Object.values(byColumn.roles);
  const givenUp = Object.values(choices.roles ?? {}).filter((role) => SINGLE_ROLES.includes(role));
  // A role that no column has any more must not be guessed anew.
  const without = [...(choices.without ?? []), ...givenUp].filter((role) => !taken.includes(role));
  const rules = builder.rules.length ? builder.rules : null;
  return { ...choices, ...byColumn, ...settings.choices, without, rules };
}

onClick($("#save"), async () => {
  $("#form-error").hidden = true;
  try {
    builder.refuseDraft();
    const body = { name: $("#name").value, choices: editedChoices(), search: settings.search };
    $("h1").textContent = (await api("PATCH", `api/plants/${id}`, body)).name;
    isUnsaved = false;
    $("#saved").textContent = "Saved";
  } catch (error) {
    $("#form-error").hidden = false;
    $("#form-error").textContent = `Not saved: ${error.message}`;
  }
});

$("#columns").append(table.others);
$("#builder").append(builder.element);
$("#settings").append(settings.element);
for (const part of [$("#name"), table.others, settings.element])
  part.addEventListener("input", changed);
table.others.addEventListener("input", draw);
builder.show(checked);
draw();
guardUnsaved(() => isUnsaved || builder.hasDraft);
