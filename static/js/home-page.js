// The home page: files that are dropped, chosen or pasted become instances, and are solved.

import { api, formOf } from "./api.js";
import { $, ask, el } from "./dom.js";
import { droppedFiles } from "./dropped-files.js";
import { bullets, guardUnsaved, notice } from "./forms/controls.js";
import { needsPreview, Preview } from "./imports/preview.js";
import { SOLVE, startRun, WATCH } from "./launch.js";
import { counted, number } from "./format.js";
import { goTo, siteUrl } from "./urls.js";

const outcome = $("#outcome");
let preview = null;
const megabytes = (bytes) => `${number(Math.ceil((10 * bytes) / 2 ** 20) / 10)} MB`;

function show(...parts) {
  outcome.hidden = false;
  outcome.replaceChildren(...parts.filter(Boolean));
  outcome.scrollIntoView({ block: "nearest" });
}

function hide() {
  outcome.hidden = true;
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
  const warnings = instances.flatMap((each) => each.warnings.map((w) => `${each.name}: ${w}`));
  show(
    problems.length > 0 &&
      errorNotice(
        "Some of it could not be read.",
        problems.map(({ message }) => message),
      ),
    warnings.length > 0 && notice("warning", bullets(warnings)),
    el(
      "div",
      { class: "card" },
      el("h2", {}, `${counted(instances.length, "instance")} added`),
      el("div", { class: "row" }, instances.map(link)),
    ),
  );
}

function openAdded(reply) {
  if (reply.instances.length > 1 || reply.problems.length) showAdded(reply);
  else goTo(`instances/${reply.instances[0].id}/`);
}

async function storeAndGoOn(files, plants) {
  const reply = await api("POST", "api/instances", formOf(files));
  const [{ id, plant }] = reply.instances;
  const search = plants.find((each) => each.id === plant)?.search;
  const preset = { solve: { ...SOLVE, ...search }, watch: WATCH }[$("#then").value];
  if (!preset || reply.instances.length > 1 || reply.problems.length) return openAdded(reply);
  await startRun({ ...preset, instance: id }).catch((error) => {
    showAdded(reply);
    outcome.prepend(errorNotice("The run could not start.", [error.message]));
  });
}

/** Files are read again for each answer, which a browser refuses once they change on disk. */
const inMemory = async (file) => new File([await file.arrayBuffer()], file.name);

async function take(dropped) {
  const size = dropped.reduce((sum, file) => sum + file.size, 0);
  const limit = Number($("#files").dataset.limit);
  if (size > limit)
    throw new Error(`An upload of ${megabytes(size)} is past the limit of ${megabytes(limit)}.`);
  show(el("p", { class: "notice", id: "reading" }, "Reading…"));
  const files = await Promise.all(dropped.map(inMemory));
  const [reading, { items: plants }] = await Promise.all([
    api("POST", "api/imports/preview", formOf(files)),
    api("GET", "api/plants"),
  ]);
  const isEmpty = !reading.instances.length && !reading.lists.length;
  const isOpen = preview?.element.isConnected;
  if (isOpen && isEmpty && files.length === 1 && (await preview.takeRules(files[0]))) return hide();
  const keepsAnswers = preview?.isUnsaved && preview.isLike(reading);
  const isAskedFor = $("#then").value === "check" && !isEmpty;
  if (!(keepsAnswers || isAskedFor || needsPreview(reading))) return storeAndGoOn(files, plants);
  hide();
  if (keepsAnswers) return preview.open(files, reading);
  const openAnew = () => {
    preview?.element.remove();
    preview = new Preview(plants, openAdded);
    outcome.after(preview.element);
    return preview.open(files, reading);
  };
  if (!preview?.isUnsaved) return openAnew();
  const text = "Your answers and rules for the list that is open will be lost.";
  ask({ title: "Open the other file?", text, verb: "Open it", danger: true }, openAnew);
}

async function importFiles(files) {
  try {
    const found = await files;
    if (!found.length) throw new Error("There is no file in what was dropped.");
    await take(found);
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
guardUnsaved(() => preview?.isUnsaved);
