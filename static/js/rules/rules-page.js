// Changes a stored instance's rules, which gives a new instance.

import { api } from "../api.js";
import { $, pageData } from "../dom.js";
import { guardUnsaved } from "../forms/controls.js";
import { onSave } from "../imports/save-bar.js";
import { RuleBuilder } from "./rule-builder.js";

const { id, columns, checked_rules: checked } = pageData("rules-data");
let isUnsaved = false;

const builder = new RuleBuilder({
  columns,
  check: (rules) => api("POST", `api/instances/${id}/rules/check`, { rules }),
  onChange() {
    isUnsaved = true;
    builder.refresh();
  },
});
$("#builder").append(builder.element);
builder.show(checked);
if (!checked.rules.length) builder.open();

onSave($("#saving"), async () => {
  builder.refuseDraft();
  const body = { rules: builder.rules, name: $("#name").value };
  const stored = await api("POST", `api/instances/${id}/rules`, body);
  isUnsaved = false;
  return stored;
});
guardUnsaved(() => isUnsaved || builder.hasDraft);
