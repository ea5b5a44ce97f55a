// The forms of an instance's page: one run with its settings, and a race.

import { $, $$, el, pageData, setText, toast } from "../dom.js";
import { startRace, startRun } from "../launch.js";
import { number } from "../format.js";
import { AlgorithmFields } from "./algorithm-fields.js";
import { onSubmit, showError, valuesOf } from "./form.js";

const USUAL_RACERS = ["greedy", "aco-t1-t2", "aco-t2", "aco-t1"];
const FEWEST_RACERS = 2;

const algorithms = pageData("algorithms");
const settingFields = (form) => $$(":scope > .fields [name]", form);

function settingsOf(form) {
  const settings = { instance: Number(form.dataset.instance), ...valuesOf(settingFields(form)) };
  // "One cycle at a time" starts paused, and resumes at a pace that can be followed.
  return settings.pace === 0 ? { ...settings, paused: true, pace: 1 } : settings;
}

function enableRunForm(form) {
  const chooser = new AlgorithmFields(algorithms, "auto");
  $("#run-algorithm").append(chooser.choice, chooser.fields);
  onSubmit(form, () => startRun({ ...settingsOf(form), ...chooser.values }));

  const showDefaults = () => {
    const cycles = chooser.algorithm.default_cycles;
    $("#max_cycles").placeholder = cycles ? number(cycles) : "no limit";
    $("#time_limit").placeholder = cycles || $("#max_cycles").value ? "none" : "10";
  };
  form.addEventListener("change", showDefaults);

  const query = Object.fromEntries(new URLSearchParams(location.search));
  const asked = settingFields(form).filter(({ name }) => name in query);
  for (const field of asked) field.value = query[field.name];
  if (query.algorithm) chooser.load(query.algorithm, query);
  $("#settings").open ||= Boolean(query.algorithm || asked.length);
  showDefaults();

  $("#tuned").addEventListener("change", async ({ target }) => {
    const [file] = target.files;
    if (!file) return;
    const tuned = await file
      .text()
      .then(JSON.parse)
      .catch(() => null);
    target.value = "";
    if (!algorithms.some(({ name }) => name === tuned?.algorithm) || !tuned.parameters) {
      return showError(
        form,
        new Error(
          `${file.name} is not a result of carseq tune: it names no algorithm and parameters.`,
        ),
      );
    }
    showError(form, new Error(""));
    chooser.load(tuned.algorithm, tuned.parameters);
    showDefaults();
    toast(`Loaded the tuned parameters of ${tuned.algorithm}.`, "success");
  });
}

function enableRaceForm(form) {
  const racers = [];

  function renumber() {
    racers.forEach(({ chooser, legend, seed, remove }, i) => {
      legend.textContent = `Racer ${i + 1}`;
      chooser.prefix = `racers.${i}.`;
      seed.name = `racers.${i}.seed`;
      remove.hidden = racers.length <= FEWEST_RACERS;
    });
    $("#add-racer").hidden = racers.length >= USUAL_RACERS.length;
  }

  function addRacer() {
    const chooser = new AlgorithmFields(algorithms, USUAL_RACERS[racers.length]);
    const seed = el("input", {
      id: `${chooser.menu.id}-seed`,
      "data-parameter": "seed",
      inputmode: "numeric",
      value: "0",
    });
    const leave = () => {
      racers.splice(racers.indexOf(racer), 1);
      box.remove();
      renumber();
      $("#add-racer").focus();
    };
    const remove = el("button", { type: "button", class: "small", onclick: leave }, "Remove");
    const racer = { chooser, seed, remove, legend: el("legend") };
    const seedField = el("div", { class: "field" }, el("label", { for: seed.id }, "Seed"), seed);
    const summary = el("summary", {}, "Settings");
    // They still apply when folded away, also to another algorithm that has the same parameter.
    const showChanges = () => {
      const changes = [...(Number(seed.value) ? [`seed ${seed.value}`] : []), ...chooser.changes];
      setText(summary, changes.length ? `Settings: ${changes.join(", ")}` : "Settings");
    };
    const settings = el("details", { class: "stack" }, summary, seedField, chooser.fields);
    const box = el(
      "fieldset",
      { class: "racer stack", oninput: showChanges, onchange: showChanges },
      racer.legend,
      chooser.choice,
      settings,
      remove,
    );
    racers.push(racer);
    $("#racers").append(box);
    renumber();
    return chooser.menu;
  }

  while (racers.length < FEWEST_RACERS) addRacer();
  $("#add-racer").addEventListener("click", () => addRacer().focus());
  onSubmit(form, () => {
    const entries = racers.map(({ chooser, seed }) => ({ ...chooser.values, ...valuesOf([seed]) }));
    return startRace({ ...settingsOf(form), racers: entries });
  });
}

enableRunForm($("#run-form"));
enableRaceForm($("#race-form"));
