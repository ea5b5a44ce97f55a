// A line of cars that a person reorders: by tapping two to swap them, by dragging, or by keyboard.

import { el } from "../dom.js";
import { batchRows, optionRows, ruleRows } from "../factory/rows.js";
import { carCells, describeCar, optionColumn } from "./car-grid.js";

// Pixels.
const SCROLL_EDGE = 40;
const DRAG_DISTANCE = 8;
const MOST_UPRIGHT_ROWS = 6;
const MOST_UNDONE = 200;

export class Reorder {
  #selected = 0;
  /** The position of the first car of a swap. */
  #marked = null;
  #held = false;
  #pressed = null;
  #dragging = false;

  /** `past` holds the orders that Undo goes back to. `onChange(evaluation, this)` hears of each. */
  constructor(element, instance, { order, past }, onChange) {
    const rows = [optionRows, ruleRows, batchRows].flatMap((rowsOf) => rowsOf(instance));
    Object.assign(this, { element, instance, order, past, onChange, rows });
    this.cars = order.map((_, position) =>
      el("div", {
        class: "car",
        role: "option",
        onkeydown: (event) => this.#pressKey(event),
        onpointerdown: (event) => this.#press(event, position),
        onclick: () => this.#tap(position),
      }),
    );
    this.line = el(
      "div",
      {
        class: "cars",
        role: "listbox",
        "aria-label": "The cars, in line order",
        "aria-describedby": "reorder-help",
        // Chromium would take a quick drag for a fling, and swallow the next tap to stop it.
        // A touch stays with its first target, even once a redraw has removed that.
        ontouchstart: ({ target }) => target.addEventListener("touchmove", this.#preventFling),
        onpointermove: (event) => this.#drag(event),
        onpointerup: () => (this.#pressed = null),
        onlostpointercapture: ({ target }) => target === this.line && this.#release(),
      },
      this.cars,
    );
    // On a phone the line then runs down the page, with cars that a thumb can hit.
    element.classList.toggle("may-stand", this.rows.length <= MOST_UPRIGHT_ROWS);
    element.style.setProperty("--rows", this.rows.length);
    element.replaceChildren(el("div"), this.line);
    this.#show();
  }

  replace(order) {
    this.#keep();
    this.order = order;
    this.#show();
  }

  undo() {
    this.order = this.past.pop() ?? this.order;
    this.#marked = null;
    this.#show();
  }

  /** Move the selected car by some places. */
  moveSelected(places) {
    const to = this.#clamped(this.#selected + places);
    if (to === this.#selected) return;
    this.#keep();
    this.#moveTo(to);
  }

  #keep() {
    this.past = [...this.past.slice(-MOST_UNDONE), this.order];
    this.#marked = null;
  }

  #clamped = (position) => Math.max(0, Math.min(this.order.length - 1, position));

  #moveTo(position) {
    const { order } = this;
    this.order = order.toSpliced(this.#selected, 1).toSpliced(position, 0, order[this.#selected]);
    this.#selected = position;
    this.#show();
  }

  #tap(position) {
    const [first, { order }] = [this.#marked, this];
    this.#selected = position;
    this.#held = false;
    this.#marked = first === null ? position : null;
    if (first === null || order[first] === order[position]) this.#show();
    else this.replace(order.with(first, order[position]).with(position, order[first]));
  }

  #pressKey(event) {
    const far = this.order.length;
    const steps = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -far, End: far };
    const places = steps[event.key];
    if (places && (this.#held || event.shiftKey)) this.moveSelected(places);
    else if (places) this.#selected = this.#clamped(this.#selected + places);
    else if (event.key === "Enter" && !this.#held) this.#tap(this.#selected);
    else if (event.key === " " || event.key === "Enter")
      [this.#held, this.#marked] = [!this.#held, null];
    else if (event.key === "Escape" && (this.#held || this.#marked !== null))
      [this.#held, this.#marked] = [false, null];
    else return;
    event.preventDefault();
    this.#show();
    this.cars[this.#selected].focus();
  }

  #press({ button, pointerType, target, clientX, clientY }, position) {
    // A finger drags a car by its picture, and scrolls by the rest.
    const mayDrag = button === 0 && (pointerType !== "touch" || target.closest(".handle"));
    this.#pressed = mayDrag ? { position, clientX, clientY } : null;
  }

  #drag({ clientX, clientY, pointerId, buttons }) {
    const pressed = this.#pressed;
    if (!pressed || !buttons) return;
    if (!this.#dragging) {
      if (Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) < DRAG_DISTANCE) return;
      this.#held = this.#dragging = true;
      this.#selected = pressed.position;
      this.#keep();
      this.line.setPointerCapture(pointerId);
    }
    const isUpright = getComputedStyle(this.line).flexDirection === "column";
    const { left, right } = this.line.getBoundingClientRect();
    const beyond = (at, from, to) => 8 * ((at > to - SCROLL_EDGE) - (at < from + SCROLL_EDGE));
    // Upright, the counts and the buttons cover the edges of the screen.
    if (isUpright) scrollBy(0, beyond(clientY, 0.12 * innerHeight, 0.9 * innerHeight));
    else this.line.scrollLeft += beyond(clientX, left, right);
    const passed = this.cars.filter((car) => {
      const box = car.getBoundingClientRect();
      return isUpright ? box.bottom <= clientY : box.right <= clientX;
    });
    const position = this.#clamped(passed.length);
    if (position === this.#selected) this.#show();
    else this.#moveTo(position);
  }

  #preventFling = (event) => this.#dragging && event.preventDefault();

  #release() {
    this.#held = this.#dragging = false;
    this.#pressed = null;
    if (this.past.at(-1).join() === this.order.join()) this.past.pop();
    this.#show();
    this.cars[this.#selected].focus({ preventScroll: true });
  }

  #show() {
    const { instance, order, rows } = this;
    const changed = this.shown !== order;
    this.shown = order;
    if (changed) {
      this.evaluation = instance.evaluate(order);
      this.element.firstChild.replaceWith(optionColumn(instance, this.evaluation, rows));
    }
    this.cars.forEach((car, position) => {
      const selected = position === this.#selected;
      car.tabIndex = selected ? 0 : -1;
      car.ariaSelected = String(selected);
      car.classList.toggle("held", (selected && this.#held) || position === this.#marked);
      if (!changed) return;
      const cells = carCells(instance, order, this.evaluation, position, { rows, isDrawn: true });
      for (const cell of cells) cell.ariaHidden = "true";
      const spoken = describeCar(instance, order, this.evaluation, position, rows);
      car.replaceChildren(...cells, el("div", { class: "visually-hidden" }, spoken));
    });
    // An order that is only passed through on a drag is nobody's answer.
    this.onChange(this.evaluation, this, this.#dragging);
  }
}
