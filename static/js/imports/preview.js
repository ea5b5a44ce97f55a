// Shows how dropped files were understood, and lets the user answer before anything is stored.
// Every answer is sent to the reader, so what is on show is what would be stored.

import { api, formOf } from "../api.js";
import { el, onClick } from "../dom.js";
import { counted } from "../format.js";
import { bullets, button, fill, fold, notice } from "../forms/controls.js";
import { LatestAnswer } from "../forms/latest-answer.js";
import { openRun, SOLVE, WATCH } from "../launch.js";
import { readRules, RuleBuilder } from "../rules/rule-builder.js";
import { ColumnTable } from "./column-table.js";
import { PlantChoice } from "./plant-choice.js";
import { PlantSettings } from "./plant-settings.js";
import { sizeOf, summaryOf } from "./reading-summary.js";
import { RowChoices } from "./row-choices.js";

const MOST_SUMMARIES = 5;
const ADVICE = {
  ratios: "How many cars can each station fit? “2 of 5” means at most 2 of any 5 in a row.",
  role: "Choose the role below.",
  marks: "Tick the marks that mean yes, or give the column another role.",
};

const ON_CARRIED = "A column that is carried along is kept in the results, and rules can name it.";
const RULES_INSTEAD = "If your limits are of another kind, add them under Rules instead.";
const NO_RULE_YET =
  "The list has columns of values, but no ratio and no rule yet, so every sequence is as good. " +
  "Build a first rule below, or load a file of rules.";

const needsRule = ({ question }) => question?.kind === "rule" && question.rule === null;
const missingRatios = ({ problems }) => problems.flatMap((each) => each.missing_ratios ?? []);

/** Whether a text has the heading as a whole word, rather than as a part of one. */
const mentions = (text, heading) =>
  text
    .split(heading)
    .some((part, i, parts) => i && /(^|[ '])$/.test(parts[i - 1]) && /^[ ,.']/.test(part));

/** Whether the user should see a reading before it is stored. A saved plant has answered before. */
export function needsPreview(reading) {
  const { instances, problems, lists } = reading;
  if (missingRatios(reading).length || instances.some((each) => each.impossible.length))
    return true;
  if (lists.length) return problems.length > 0 || lists.some(({ plant }) => !plant);
  return instances.some(({ warnings }) => warnings.length);
}

export class Preview {
  #files;
  #reading;
  #list;
  #keys = [];
  #rules = null;
  #stored = null;
  #isAnswered = false;
  #heading = el("h2", { tabindex: -1 });
  #notices = el("div", { class: "stack", "aria-live": "polite" });
  #summary = el("div", { class: "stack" });
  #status = el("strong", { role: "status" });
  #error = el("p", { class: "notice error", role: "alert", hidden: true });
  #columns = new ColumnTable();
  #settings = new PlantSettings();
  #rows = new RowChoices(() => this.#answered().now());
  #builder = new RuleBuilder({
    check: async (rules) => {
      const reading = await api("POST", "api/imports/preview", this.#form({ rules }));
      const checked = this.#listIn(reading)?.checked_rules;
      if (checked?.rules.length !== rules.length) throw new Error(reading.problems[0].message);
      return checked;
    },
    onChange: (rules) => {
      this.#rules = rules;
      this.#answered().now();
    },
  });

  /** `plants` are the saved ones. `onAdded(reply)` goes on where no run is started. */
  constructor(plants, onAdded) {
    this.onAdded = onAdded;
    this.plant = new PlantChoice(
      plants,
      (fields) => this.#savePlant(fields),
      () => this.answer.now(),
    );
    this.folds = {
      rules: fold("Rules", this.#builder.element),
      columns: fold("Columns", this.#columns.others, el("p", { class: "help" }, ON_CARRIED)),
      rows: fold("Rows", this.#rows.element),
      settings: fold("Settings", this.#settings.element),
      plant: fold("Remember the plant", this.plant.element),
    };
    this.buttons = {
      solve: this.#launcher("Solve", () => ({ ...SOLVE, ...this.#settings.search }), "primary"),
      watch: this.#launcher("Watch the ants", () => WATCH),
      add: this.#launcher("Just add it", () => null),
    };
    const buttons = el("div", { class: "row", id: "confirm" }, Object.values(this.buttons));
    this.element = el(
      "section",
      { class: "card stack", id: "preview", "aria-label": "How the file was read" },
      this.#heading,
      this.#notices,
      this.#columns.doubted,
      this.#summary,
      el(
        "div",
        {},
        Object.values(this.folds).map(({ element }) => element),
      ),
      el(
        "div",
        { class: "save-bar" },
        this.#error,
        el("div", { class: "row spread" }, this.#status, buttons),
      ),
    );
    this.answer = new LatestAnswer({
      ask: () => this.#read(),
      show: (reading) => this.#show(reading),
      fail: (error) => this.#fail(error),
      busy: this.element,
    });
    const { doubted, others } = this.#columns;
    for (const part of [doubted, others, this.#rows.element, this.#settings.day])
      part.addEventListener("input", (event) => this.#answered().after(event));
    this.#settings.searching.addEventListener("input", () =>
      this.folds.settings.say(this.#settings.gist),
    );
  }

  /** Whether leaving would lose what the user has chosen. */
  get isUnsaved() {
    return this.element.isConnected && (this.#isAnswered || this.#builder.hasDraft);
  }

  /** Whether another reading has this one's columns, as a file does that was mended. */
  isLike({ lists }) {
    const keys = new Set(lists.flatMap(({ columns }) => columns.map(({ key }) => key)));
    return 2 * this.#keys.filter((key) => keys.has(key)).length > this.#keys.length;
  }

  /** Show these files, whose `reading` is without any answers. Answers by column still hold. */
  async open(files, reading) {
    const isAgain = Boolean(this.#files);
    this.#files = files;
    this.#stored = null;
    this.#rows.reset();
    this.#keys = this.#keysOf(reading);
    if (isAgain) await this.answer.now();
    else this.#show(reading);
    this.element.scrollIntoView({ block: "start" });
    const isClean = !this.#notices.querySelector(".warning, .error");
    const first = isClean && this.element.querySelector("#confirm :enabled:not([hidden])");
    (first || this.#heading).focus({ preventScroll: true });
  }

  /** Resolves to whether the file is one of rules, in which case they have been added. */
  async takeRules(file) {
    const found = await readRules(file).catch(() => null);
    if (!found || !this.#list) return false;
    this.folds.rules.element.open = true;
    await this.#builder.load(found, file.name);
    this.folds.rules.element.scrollIntoView({ block: "nearest" });
    return true;
  }

  #answered() {
    this.#isAnswered = true;
    return this.answer;
  }

  #form(changes = {}, fields = {}) {
    const byColumn = this.#columns.choices(this.#keys);
    const choices = {
      ...(this.#list ? byColumn : { ratios: byColumn.ratios }),
      ...this.#rows.choices,
      ...this.#settings.choices,
      rules: this.#rules,
      ...changes,
    };
    const answers = { choices: JSON.stringify(choices), plant: this.plant.value };
    return formOf(this.#files, { ...answers, ...fields });
  }

  #keysOf(reading) {
    const keys = reading.lists.flatMap(({ columns }) => columns.map(({ key }) => key));
    // Another format says only which ratios it still lacks.
    return [...new Set([...keys, ...(this.#list ? [] : this.#keys), ...missingRatios(reading)])];
  }

  /** Another header, sheet or code page brings other columns. Answers about the rest wait. */
  async #read() {
    const sent = JSON.stringify(this.#columns.choices(this.#keys));
    const reading = await api("POST", "api/imports/preview", this.#form());
    this.#keys = this.#keysOf(reading);
    if (sent === JSON.stringify(this.#columns.choices(this.#keys))) return reading;
    return api("POST", "api/imports/preview", this.#form());
  }

  /** Of several lists, the one that most needs answers. */
  #listIn({ lists }) {
    const isSame = ({ source, sheet }) =>
      source === this.#list?.source && sheet === this.#list.sheet;
    const asking = lists.find((list) => list.question && !needsRule(list));
    return asking ?? lists.find(isSame) ?? lists.find(({ question }) => !question) ?? lists[0];
  }

  #show(reading) {
    const { instances, lists } = (this.#reading = reading);
    const list = this.#listIn(reading);
    const isFirst = !this.#list;
    this.#list = list ?? this.#list;
    this.#error.hidden = true;
    for (const { element } of Object.values(this.folds)) element.hidden = !this.#list;
    if (list) this.#showList(list, isFirst);
    else if (!this.#list)
      this.#columns.show(
        this.#keys.map((key) => ({ key, role: "option", hasOnlyRatio: true })),
        { doubted: this.#keys },
      );
    const isRuleNext = !instances.length && lists.length > 0 && lists.every(needsRule);
    const waiting = isRuleNext ? "Which rules must the sequence keep?" : "This needs your answer";
    this.#heading.textContent = instances.length ? "Is this how you meant it?" : waiting;
    this.#showNotices(list, isRuleNext);
    fill(this.#summary, instances.slice(0, MOST_SUMMARIES).map(summaryOf));
    this.#summary.hidden = !instances.length;
    this.#showButtons(isRuleNext ? "A rule is needed" : "Waiting for an answer above");
  }

  #showList(list, isFirst) {
    const { columns, question, warnings } = list;
    const about = warnings.filter((text) => !/^(Rules? \d|Left out|Counted as)/.test(text));
    const keys = columns.map(({ key }) => key);
    const doubted = keys.filter((key) => about.some((text) => mentions(text, key)));
    this.#columns.show(columns, { question, doubted });
    this.#rows.show(list, this.#reading.encodings, this.#reading.lists.length === 1);
    this.plant.show(list.plant);
    const hasColours = columns.some(({ role }) => role === "colour");
    this.#settings.show(list, this.plant.used?.search ?? {}, hasColours);
    // Without columns the reader did not get as far as the rules.
    if (columns.length) {
      this.#builder.columns = list.rule_columns;
      this.#builder.show(list.checked_rules);
    }
    const { folds } = this;
    const [rules, others] = [this.#builder.rules.length, this.#columns.others.children.length];
    folds.rules.say(rules ? counted(rules, "rule") : "none yet");
    folds.columns.say(
      `the roles of ${others < keys.length ? "the other " : ""}${counted(others, "column")}`,
    );
    folds.columns.element.hidden = !others;
    folds.rows.say(this.#rows.gist);
    folds.settings.say(this.#settings.gist);
    folds.plant.say(list.plant ?? "so that the next list is one drop");
    if (question?.kind === "rule") folds.rules.element.open = true;
    if (question?.kind === "error" && isFirst) folds.rows.element.open = true;
    if (needsRule(list) && list.instance === null && this.#rules === null) {
      // The columns may have changed under a form that is still blank.
      if (!this.#builder.hasDraft) this.#builder.close();
      this.#builder.open(null, { focus: false });
    }
  }

  #showNotices(list, isRuleNext) {
    const { instances, problems, lists } = this.#reading;
    const hasSeveral = instances.length + problems.length > 1;
    const named = (name, texts) => texts.map((text) => (hasSeveral ? `${name}: ${text}` : text));
    const warnings = [
      ...instances.flatMap((each) => named(each.name, each.warnings)),
      ...lists.flatMap((each) => (each.question ? named(each.source, each.warnings) : [])),
    ];
    const kind = list?.question?.kind ?? (missingRatios(this.#reading).length ? "ratios" : null);
    const problem = ({ message, cause, is_question: isQuestion }) =>
      notice(
        isQuestion ? "warning" : "error",
        el("p", {}, el("strong", {}, message)),
        isQuestion && ADVICE[kind] && el("p", {}, ADVICE[kind]),
        list && kind === "ratios" && cause.startsWith("no ratio") && el("p", {}, RULES_INSTEAD),
      );
    const answers = list ? [...this.#rows.quickAnswers(warnings), ...this.#denials(list)] : [];
    const hadFocus = this.#notices.contains(document.activeElement);
    fill(
      this.#notices,
      isRuleNext ? notice("", NO_RULE_YET) : problems.map(problem),
      warnings.length > 0 &&
        notice(
          "warning",
          el("p", {}, el("strong", {}, "Please check")),
          bullets(warnings),
          answers.length > 0 && el("div", { class: "row" }, answers),
        ),
      list?.plant && notice("", "Read with the plant ", el("strong", {}, list.plant), "."),
      lists.length > 1 &&
        el("p", { class: "help" }, `Your answers apply to all ${lists.length} order lists.`),
    );
    this.#notices.hidden = !this.#notices.children.length;
    if (hadFocus) this.#heading.focus({ preventScroll: true });
  }

  /** A menu cannot be set to what it already shows, so "no, it is not" needs a button. */
  #denials({ columns, warnings }) {
    const isDoubted = ({ key, role }) =>
      role === "carried" && warnings.some((text) => text.startsWith(`${key} may be `));
    return columns.filter(isDoubted).map(({ key }) => {
      const deny = () => {
        this.#columns.rowOf(key).answer.role = "carried";
        this.#answered().now();
      };
      return button(`No, just carry ${key} along`, deny, { class: "small" });
    });
  }

  #showButtons(whyNot) {
    const { instances } = this.#reading;
    const { solve, watch, add } = this.buttons;
    const hasSeveral = instances.length > 1;
    for (const each of [solve, watch, add]) each.disabled = !instances.length;
    solve.hidden = hasSeveral;
    watch.hidden = hasSeveral || !instances.length || instances[0].needs_auto;
    add.textContent = hasSeveral ? `Add these ${instances.length}` : "Just add it";
    add.classList.toggle("primary", hasSeveral);
    const size = hasSeveral ? counted(instances.length, "instance") : instances.map(sizeOf)[0];
    const doubts = instances.flatMap(({ warnings }) => warnings).length;
    this.#status.textContent = size
      ? size + (doubts ? ` · ${counted(doubts, "warning")}` : "")
      : whyNot;
  }

  #fail({ message }) {
    this.#error.hidden = false;
    this.#error.textContent = message;
  }

  async #savePlant(fields) {
    this.#builder.refuseDraft();
    await this.answer.settled();
    const search = JSON.stringify(this.#settings.search);
    const plant = await api("POST", "api/plants", this.#form({}, { ...fields, search }));
    this.#isAnswered = false;
    return plant;
  }

  /** If the run is refused, the preview stays, and a second try stores no second copy. */
  async #storeAndRun(run) {
    const form = this.#form();
    const answers = `${form.get("plant")} ${form.get("choices")}`;
    if (this.#stored?.answers !== answers)
      this.#stored = { answers, reply: await api("POST", "api/instances", form) };
    const { reply } = this.#stored;
    const started =
      run && (await api("POST", "api/runs", { ...run, instance: reply.instances[0].id }));
    this.element.remove();
    if (started) openRun(started);
    else this.onAdded(reply);
  }

  #launcher(text, runFields, style) {
    const launch = el("button", { type: "button", class: style }, text);
    onClick(launch, async () => {
      try {
        this.#builder.refuseDraft();
        const wasPending = this.element.ariaBusy === "true";
        await this.answer.settled();
        const { instances } = this.#reading;
        // An impossibility that has only now appeared must be seen before the search.
        if (!instances.length || (wasPending && instances[0].impossible.length))
          return this.#notices.scrollIntoView({ block: "nearest" });
        if (this.plant.isUnsaved && !(await this.plant.save())) return;
        await this.#storeAndRun(runFields());
      } catch (error) {
        this.#fail(error);
      }
    });
    return launch;
  }
}
