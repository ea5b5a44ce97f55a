// The owner's edits to a finished plan: block, move, pin and add cars, and undo.

import { $, $$, ask, setText } from "../dom.js";
import { counted, number } from "../format.js";
import { changeText, scoreText } from "../run/summary.js";
import { OrderDialog } from "./order-dialog.js";
import { ReplanForm } from "./replan-form.js";

export class PlanEditor {
  /** `plan` is the page's PlanView. */
  constructor(plan, run) {
    Object.assign(this, { plan, cars: plan.cars, table: plan.table });
    this.storageKey = `edits ${run.id} ${run.created}`;
    this.form = new ReplanForm(
      run,
      () => plan.draft,
      () => this.#store([]),
    );
    // Cars that an earlier re-plan kept are still on their way down the line.
    const kept = plan.instance.kept.length;
    if (kept && kept < plan.instance.cars) $("#keep").value = kept;
    const dialog = new OrderDialog(plan.cars, (order) => this.#add(order));
    const buttons = {
      "#block": () => this.#toggleBlock(),
      "#pin": () => this.#togglePin(),
      "#due": () => this.#toggleDue(),
      "#move-earlier": () => this.#moveTo(this.#position - 1),
      "#move-later": () => this.#moveTo(this.#position + 1),
      "#move-to": () => this.#askPosition("Move", plan.draft.line.length, (to) => this.#moveTo(to)),
      "#add-order": () => dialog.open(this.#car, plan.draft.size + 1),
      "#undo-edit": () => this.#setEdits(plan.draft.edits.slice(0, -1)),
      "#edit-plan": () => this.#goToTable(),
    };
    for (const [button, use] of Object.entries(buttons)) $(button)?.addEventListener("click", use);
    $("#cars").addEventListener("keydown", (event) => this.#press(event));
    plan.onShow = plan.table.onChoose = () => this.#show();
    plan.onSettled = () => this.#restore();
  }

  get #car() {
    return this.table.chosen;
  }

  get #position() {
    return this.table.positionOf(this.#car);
  }

  #placed(kind) {
    return this.plan.draft.placed[kind].has(this.cars.name(this.#car));
  }

  #goToTable() {
    $("#sequence").open = true;
    // The line stays in view if the table has room just below it.
    const [line, table] = [$("#line-panel"), $("#sequence")];
    const distance = table.getBoundingClientRect().top - line.getBoundingClientRect().top;
    (distance < innerHeight / 2 ? line : table).scrollIntoView();
    $("#car-search").focus({ preventScroll: true });
  }

  #press(event) {
    const held = event.altKey ? "alt+" : event.ctrlKey || event.metaKey ? "ctrl+" : "";
    const button = {
      "alt+arrowup": "#move-earlier",
      "alt+arrowdown": "#move-later",
      "ctrl+z": "#undo-edit",
      m: "#move-to",
      b: "#block",
      p: "#pin",
      d: "#due",
    }[held + event.key.toLowerCase()];
    if (!button) return;
    event.preventDefault();
    $(button).click();
  }

  /** Edits outlast a reload, until they have been sent. */
  #store(edits) {
    try {
      sessionStorage.setItem(this.storageKey, JSON.stringify(edits));
    } catch {
      // Storage is blocked: the edits last for this page.
    }
  }

  #restore() {
    let edits = [];
    try {
      edits = JSON.parse(sessionStorage.getItem(this.storageKey)) ?? [];
    } catch {
      // As above.
    }
    this.plan.draft.setEdits(edits);
    this.#handToLine();
  }

  #handToLine() {
    const { draft, line } = this.plan;
    const { order, waived } = draft;
    line.edited = draft.edits.length ? { order, cars: draft.line, waived } : null;
  }

  #setEdits(edits) {
    this.plan.draft.setEdits(edits);
    this.#store(edits);
    this.#handToLine();
    this.plan.line.refresh();
    if (this.#car !== null) this.table.choose(this.#car);
  }

  #edit(type, fields) {
    this.#setEdits([...this.plan.draft.edits, { type, car: this.#car, ...fields }]);
  }

  #toggleBlock() {
    const { draft } = this.plan;
    if (draft.added.has(this.#car)) this.#edit("remove", { name: this.cars.name(this.#car) });
    else this.#edit(draft.blocked.has(this.#car) ? "unblock" : "block");
  }

  #togglePin() {
    const pin = (position) => this.#edit("place", { kind: "pin", position });
    if (this.#placed("pin")) pin(null);
    else if (this.#position) pin(this.#position);
    else this.#askPosition("Pin", this.plan.draft.size, pin);
  }

  #toggleDue() {
    const due = (position) => this.#edit("place", { kind: "due", position });
    if (this.#placed("due")) due(null);
    else this.#askPosition("Set", this.plan.draft.size, due, "Due by position");
  }

  #moveTo(position) {
    if (position !== this.#position) this.#edit("move", { position });
  }

  #askPosition(verb, max, use, label = "To position") {
    const attributes = { type: "number", min: 1, max, value: this.#position || 1 };
    const question = {
      title: `Car ${this.cars.name(this.#car)}`,
      input: { label, attributes },
      verb,
    };
    ask(question, (text) => use(Number(text)));
  }

  #add(order) {
    const { draft } = this.plan;
    const name = order.row[this.cars.key];
    if (!name) throw new Error("The order needs an identifier.");
    if (draft.rows.some((car) => this.cars.name(car) === name))
      throw new Error(`The car ${name} is already in the list.`);
    this.#edit("add", order);
    this.table.reveal(draft.rows.at(-1));
  }

  #show() {
    const { draft } = this.table;
    for (const part of $$("#edit-plan, #editing, #replan-form")) part.hidden = !this.plan.draft;
    $("#editing").disabled = $("#replan-form fieldset").disabled = !draft;
    $("#unkept-edits").hidden = !this.plan.draft?.edits.length;
    if (!draft)
      return setText(
        $("#edit-score"),
        "The plan can be edited while the line shows the run's final best.",
      );
    this.#showCar(draft);
    this.#showScore(draft);
    $("#undo-edit").disabled = !draft.edits.length;
    this.form.show();
  }

  #showCar(draft) {
    const [car, position] = [this.#car, this.#position];
    const [isChosen, isBlocked] = [car !== null, draft.blocked.has(car)];
    const where = position
      ? `position ${number(position)}`
      : isBlocked
        ? "blocked"
        : "not yet placed";
    setText($("#chosen-car"), isChosen ? `Car ${this.cars.name(car)}, ${where}` : "Choose a row");
    setText($("#block"), isBlocked ? "Bring back" : draft.added.has(car) ? "Remove" : "Block");
    setText($("#pin"), isChosen && this.#placed("pin") ? "Unpin" : "Pin");
    setText($("#due"), isChosen && this.#placed("due") ? "Remove due position" : "Due by…");
    $("#block").disabled = !isChosen || (position > 0 && draft.line.length === 1);
    $("#pin").disabled = $("#due").disabled = !isChosen || isBlocked;
    $("#move-to").disabled = !position;
    $("#move-earlier").disabled = position <= 1;
    $("#move-later").disabled = !position || position === draft.line.length;
  }

  #showScore(draft) {
    const { instance, line } = this.plan;
    const now = line.chart.evaluation;
    if (!draft.edits.length)
      return setText($("#edit-score"), `As planned: ${scoreText(instance, now)}.`);
    this.before ??= instance.evaluate(draft.planned.map((car) => instance.classOf[car]));
    const change = changeText(instance, this.before, now) || "the score is the same";
    const [waiting, { unmet }] = [draft.size - draft.line.length, draft];
    const sentences = [
      `After ${counted(draft.edits.length, "edit")}: ${change}.`,
      unmet && `${counted(unmet, "car is", "cars are")} not where pinned or due.`,
      waiting &&
        `${counted(waiting, "car waits", "cars wait")} for the re-plan, and ${waiting === 1 ? "is" : "are"} not counted.`,
    ];
    setText($("#edit-score"), sentences.filter(Boolean).join(" "));
  }
}
