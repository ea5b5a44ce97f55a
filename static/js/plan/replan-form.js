// Sends the edits, and any changed list, to be re-planned or kept as they are.

import { api } from "../api.js";
import { $, setText } from "../dom.js";
import { droppedFiles } from "../dropped-files.js";
import { listed, number } from "../format.js";
import { openRun } from "../launch.js";

const MOVABLE_SHARE = 0.05;
const FIELD_NAMES = { keep: "Keep the first", max_moved: "Move at most", time_limit: "Seconds" };

/** The API names its fields, and the page its labels. */
function causeOf({ message, errors }) {
  const causes = Object.entries(errors ?? {}).map(([field, cause]) => {
    const order = field.startsWith("add.") && `New order ${Number(field.split(".")[1]) + 1}`;
    return `${FIELD_NAMES[field] ?? (order || "Not re-planned")}: ${cause}.`;
  });
  return causes.join(" ") || message;
}

export class ReplanForm {
  #files = [];

  /** `draftOf` gives the Draft, and `onSent` is called once the server has taken it. */
  constructor(run, draftOf, onSent) {
    Object.assign(this, { url: `api/runs/${run.id}/replan`, draftOf, onSent });
    $("#replan-form").addEventListener("submit", (event) => {
      event.preventDefault();
      const given = (id) => ($(id).value === "" ? null : Number($(id).value));
      this.#send(given("#keep") ?? 0, {
        max_moved: given("#max-moved"),
        time_limit: given("#replan-seconds"),
      });
    });
    $("#keep-as-is").addEventListener("click", () => this.#send(Infinity, { max_moved: 0 }));
    $("#changed-list").addEventListener("change", ({ target }) => this.#take([...target.files]));
    $("#forget-list").addEventListener("click", () => this.#take([]));
    const hasFiles = (event) => event.dataTransfer.types.includes("Files") && draftOf();
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", async (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.#take(await droppedFiles(event.dataTransfer));
      $("#sequence").open = true;
      $("#replan-now").focus();
    });
  }

  #take(files) {
    this.#files = files;
    $("#changed-list").value = "";
    this.show();
  }

  show() {
    const draft = this.draftOf();
    const hasList = this.#files.length > 0;
    $("#keep").max = draft.line.length;
    $("#max-moved").placeholder = hasList ? "5%" : number(Math.floor(MOVABLE_SHARE * draft.size));
    $("#keep-as-is").disabled = hasList || !draft.edits.length || draft.size > draft.line.length;
    $("#list-chosen").hidden = !hasList;
    setText($("#list-name"), listed(this.#files.map(({ name }) => name)));
  }

  async #send(keep, settings) {
    const form = $("#replan-form");
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    setText($("#replan-error"), "");
    const fields = { ...this.draftOf().request(keep), ...settings };
    const upload = new FormData();
    for (const file of this.#files) upload.append("file", file);
    upload.append("fields", JSON.stringify(fields));
    try {
      const [url, body] = this.#files.length ? [`${this.url}/file`, upload] : [this.url, fields];
      const run = await api("POST", url, body);
      this.onSent();
      openRun(run);
    } catch (error) {
      setText($("#replan-error"), causeOf(error));
    }
    form.ariaBusy = null;
  }
}
