// Buttons that rename or delete what their `data-rename` or `data-delete` API address names.

import { api } from "./api.js";
import { $$, ask } from "./dom.js";

export function enableRenameAndDelete() {
  for (const button of $$("[data-rename]")) {
    const { rename, name } = button.dataset;
    const input = { label: "Name", attributes: { value: name, maxlength: 200 } };
    button.addEventListener("click", () =>
      ask({ title: "Rename", input, verb: "Save" }, async (text) => {
        await api("PATCH", rename, { name: text });
        location.reload();
      }),
    );
  }
  for (const button of $$("[data-delete]")) {
    const { name, next, verb = "Delete", warning = "This cannot be undone." } = button.dataset;
    button.addEventListener("click", () =>
      ask({ title: `${verb} “${name}”?`, text: warning, verb, danger: true }, async () => {
        await api("DELETE", button.dataset.delete);
        if (next) location.assign(next);
        else location.reload();
      }),
    );
  }
}
