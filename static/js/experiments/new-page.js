// The form that plans an experiment.

import { api } from "../api.js";
import { $, $$, el } from "../dom.js";
import { counted, duration, listed } from "../format.js";
import { goTo } from "../urls.js";

const checkedValues = (name) => $$(`[name=${name}]:checked`).map(({ value }) => value);
const numberIn = (id) => ($(`#${id}`).value === "" ? null : $(`#${id}`).valueAsNumber);
const algorithmsUsing = (input) => input.parentElement.dataset.algorithms.split(" ");
const parameterInputs = $$("[data-parameter]");

/** The words of a field. A comma between digits is kept, so that 0,9 is never read as 0 and 9. */
const wordsIn = ({ value }) => [...new Set(value.split(/[\s;]+|,(?!\d)/).filter(Boolean))];
const inUse = () =>
  parameterInputs.filter((each) => !each.parentElement.hidden && wordsIn(each).length);

/** Ticked instances may be scrolled or filtered out of sight, and parameter values folded away. */
function showChosen() {
  const names = $$("[name=instances]:checked + span").map(({ textContent }) => textContent);
  $("#chosen").replaceChildren(
    el("strong", {}, `${counted(names.length, "instance")} chosen`),
    names.length ? `: ${listed(names)}` : "",
  );
  const values = inUse().map((input) => `${input.id} = ${wordsIn(input).join(" ")}`);
  $("#chosen-values").textContent = values.length ? `: ${values.join("; ")}` : "";
}

function showPlan() {
  const algorithms = checkedValues("algorithms");
  for (const input of parameterInputs) {
    input.parentElement.hidden = !algorithmsUsing(input).some((name) => algorithms.includes(name));
    const isNumbers =
      input.parentElement.hidden || wordsIn(input).every((word) => Number.isFinite(Number(word)));
    input.setCustomValidity(
      isNumbers ? "" : "Give numbers with spaces between them, such as 0.9 0.99.",
    );
  }
  const variantsOf = (name) =>
    inUse()
      .filter((input) => algorithmsUsing(input).includes(name))
      .reduce((product, input) => product * wordsIn(input).length, 1);
  const variants = algorithms.reduce((sum, name) => sum + variantsOf(name), 0);
  const [instances, seeds] = [checkedValues("instances").length, numberIn("seeds") ?? 0];
  const runs = instances * variants * seeds;
  const seconds = runs * numberIn("time_limit");
  const longest = seconds > 7200 ? `${Math.round(seconds / 3600)} hours` : duration(seconds);
  const factors = [
    counted(instances, "instance"),
    counted(variants, "algorithm"),
    counted(seeds, "seed"),
  ];
  $("#size").textContent =
    `${factors.join(" × ")} = ${counted(runs, "run")}` +
    (seconds ? `, at most ${longest} on one core` : "");
  showChosen();
}

function showErrors({ message, errors = {} } = {}) {
  let isPlaced = false;
  for (const place of $$("[data-error]")) {
    const cause = errors[place.dataset.error];
    place.textContent = cause ?? "";
    document.getElementById(place.dataset.error)?.setAttribute("aria-invalid", Boolean(cause));
    if (!cause) continue;
    isPlaced = true;
    place.closest("details")?.setAttribute("open", "");
    $("input", place.parentElement)?.focus();
  }
  $("#form-error").hidden = isPlaced || !message;
  $("#form-error").textContent = message ?? "";
}

$("#filter").addEventListener("input", ({ target }) => {
  for (const { parentElement: label } of $$("[name=instances]")) {
    label.hidden = !$("span", label).textContent.toLowerCase().includes(target.value.toLowerCase());
  }
});
$("#filter").addEventListener(
  "keydown",
  (event) => event.key === "Enter" && event.preventDefault(),
);
$("#all").addEventListener("click", () => {
  for (const box of $$("[name=instances]")) box.checked ||= !box.parentElement.hidden;
  showPlan();
});
$("#none").addEventListener("click", () => {
  for (const box of $$("[name=instances]")) box.checked = false;
  showPlan();
});

$("#plan").addEventListener("input", showPlan);
$("#plan").addEventListener(
  "invalid",
  ({ target }) => target.closest("details")?.setAttribute("open", ""),
  true,
);
$("#plan").addEventListener("submit", async (event) => {
  event.preventDefault();
  const budgets = ["seeds", "time_limit", "max_cycles", "target"].map((id) => [id, numberIn(id)]);
  $("#start").disabled = true;
  try {
    const { id } = await api("POST", "api/experiments", {
      name: $("#name").value,
      instances: checkedValues("instances").map(Number),
      algorithms: checkedValues("algorithms"),
      parameters: Object.fromEntries(
        inUse().map((input) => [input.id, wordsIn(input).map(Number)]),
      ),
      ...Object.fromEntries(budgets),
    });
    goTo(`experiments/${id}/`);
  } catch (error) {
    showErrors(error);
  }
  $("#start").disabled = false;
});

addEventListener("pageshow", showPlan);
showPlan();
