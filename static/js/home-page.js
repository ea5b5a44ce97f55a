// The home page: files that are dropped, chosen or pasted become instances, and are solved.

import { api } from "./api.js";
import { $, el } from "./dom.js";
import { droppedFiles } from "./dropped-files.js";
import { previewImport } from "./imports/preview.js";
import { SOLVE, startRun, WATCH } from "./launch.js";
import { counted, number } from "./format.js";
import { goTo, siteUrl } from "./urls.js";

const outcome = $("#outcome");
const megabytes = (bytes) => `${number(Math.ceil((10 * bytes) / 2 ** 20) / 10)} MB`;

function show(...parts) {
  outcome.hidden = false;
  outcome.replaceChildren(...parts.filter(Boolean));
  outcome.scrollIntoView({ block: "nearest" });
}

const errorNotice = (heading, messages) =>
  el(
    "div",
    { class: "notice error" },
    el("strong", {}, heading),
    messages.map((text) => el("div", {}, text)),
  );

function showAdded({ instances, problems }) {
  const link = ({ id, name }) =>
    el("a", { class: "button", href: siteUrl(`instances/${id}/`) }, name);
  show(
    problems.length > 0 &&
      errorNotice(
        "Some of it could not be read.",
        problems.map(({ message }) => message),
      ),
    el(
      "div",
      { class: "card" },
      el("h2", {}, `${counted(instances.length, "instance")} added`),
      el("div", { class: "row" }, instances.map(link)),
    ),
  );
}

async function store(files) {
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const limit = Number($("#files").dataset.limit);
  if (size > limit)
    throw new Error(`An upload of ${megabytes(size)} is past the limit of ${megabytes(limit)}.`);
  const preview = el("div");
  show(el("p", { class: "notice", id: "reading" }, "Reading…"), preview);
  if (await previewImport(files, preview)) {
    $("#reading")?.remove();
    return outcome.scrollIntoView({ block: "start" });
  }
  const form = new FormData();
  for (const file of files) form.append("file", file);
  const reply = await api("POST", "api/instances", form);
  if (reply.instances.length > 1 || reply.problems.length) return showAdded(reply);
  const [{ id }] = reply.instances;
  const preset = { solve: SOLVE, watch: WATCH }[$("#then").value];
  if (!preset) return goTo(`instances/${id}/`);
  await startRun({ ...preset, instance: id }).catch((error) => {
    showAdded(reply);
    outcome.prepend(errorNotice("The run could not start.", [error.message]));
  });
}

async function importFiles(files) {
  try {
    const found = await files;
    if (!found.length) throw new Error("There is no file in what was dropped.");
    await store(found);
  } catch (error) {
    const problems = error.body?.problems?.map(({ message }) => message);
    show(errorNotice("Nothing was added.", problems?.length ? problems : [error.message]));
  }
}

$("#files").addEventListener("change", ({ target }) => {
  if (target.files.length) importFiles([...target.files]);
  // So that the same file, once mended, can be chosen again.
  target.value = "";
});

// The whole page accepts a drop: the browser would open a file dropped just outside the box.
const holdsFiles = ({ dataTransfer }) => dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  $("#drop").classList.add("over");
});
addEventListener("dragleave", () => $("#drop").classList.remove("over"));
addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  $("#drop").classList.remove("over");
  importFiles(droppedFiles(event.dataTransfer));
});

function showPasting(open) {
  $("#pasting").hidden = !open;
  $("#paste").ariaExpanded = String(open);
  if (open) $("#text").focus();
}

$("#paste").addEventListener("click", () => showPasting($("#pasting").hidden));
addEventListener("paste", ({ target, clipboardData }) => {
  if (target.closest?.("input, textarea")) return;
  // Cells copied from a spreadsheet come with a picture of themselves.
  if (clipboardData.getData("text")) showPasting(true);
  else if (clipboardData.files.length) importFiles([...clipboardData.files]);
});
$("#pasting").addEventListener("submit", (event) => {
  event.preventDefault();
  const name = $("#name").value.trim().replace(/[/\\]/g, "-") || "Pasted";
  importFiles([new File([$("#text").value], `${name}.txt`)]);
});

// Coming back to this page must not show a stale "Reading…".
addEventListener("pageshow", () => $("#reading")?.remove());
