// The bar under the pages that make a new instance: Save, and Save and solve.

import { $, $$ } from "../dom.js";
import { SOLVE, startRun } from "../launch.js";
import { goTo } from "../urls.js";

/** `store()` resolves to the new instance. If it fails, the page stays as it is. */
export function onSave(form, store) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const buttons = $$(".save-bar button");
    for (const button of buttons) button.disabled = true;
    try {
      const { id } = await store();
      const open = () => goTo(`instances/${id}/`);
      if (event.submitter?.value === "solve")
        await startRun({ ...SOLVE, instance: id }).catch(open);
      else open();
    } catch (error) {
      $("#form-error").hidden = false;
      $("#form-error").textContent = `Not saved: ${error.message}`;
    }
    for (const button of buttons) button.disabled = false;
  });
}
