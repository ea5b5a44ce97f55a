// A line of cars that a person reorders by dragging or by keyboard.

import { el } from "../dom.js";
import { carCells, describeCar, optionColumn } from "./car-grid.js";

const SCROLL_EDGE = 40;

export class Reorder {
  #selected = 0;
  #held = false;
  #dragging = false;
  #past = [];

  /** `onChange(evaluation)` is called with every new order's evaluation. */
  constructor(element, instance, order, onChange) {
    Object.assign(this, { element, instance, order, onChange });
    this.cars = order.map((_, position) =>
      el("div", {
        class: "car",
        role: "option",
        onkeydown: (event) => this.#press(event),
        onpointerdown: (event) => this.#grab(event, position),
      }),
    );
    this.line = el(
      "div",
      {
        class: "cars",
        role: "listbox",
        "aria-label": "The cars, in line order",
        "aria-orientation": "horizontal",
        "aria-describedby": "reorder-help",
        onpointermove: (event) => this.#drag(event),
        onlostpointercapture: () => this.#release(),
      },
      this.cars,
    );
    element.replaceChildren(optionColumn(instance), this.line);
    this.#show();
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  replace(order) {
    this.#past.push(this.order);
    this.order = order;
    this.#show();
  }

  undo() {
    this.order = this.#past.pop() ?? this.order;
    this.#show();
  }

  /** Move the selected car by some places. */
  moveSelected(places) {
    const to = this.#clamped(this.#selected + places);
    if (to === this.#selected) return;
    this.#past.push(this.order);
    this.#moveTo(to);
  }

  #clamped = (position) => Math.max(0, Math.min(this.order.length - 1, position));

  #moveTo(position) {
    const order = [...this.order];
    order.splice(position, 0, ...order.splice(this.#selected, 1));
    this.order = order;
    this.#selected = position;
    this.#show();
  }

  #press(event) {
    const far = this.order.length;
    const places = { ArrowLeft: -1, ArrowRight: 1, Home: -far, End: far }[event.key];
    if (places && (this.#held || event.shiftKey)) this.moveSelected(places);
    else if (places) this.#selected = this.#clamped(this.#selected + places);
    else if (event.key === " " || event.key === "Enter") this.#held = !this.#held;
    else if (event.key === "Escape" && this.#held) this.#held = false;
    else return;
    event.preventDefault();
    this.#show();
    this.cars[this.#selected].focus();
  }

  #grab(event, position) {
    this.#selected = position;
    // A finger drags a car by its coloured handle, and scrolls the line by the rest.
    if (event.button === 0 && (event.pointerType !== "touch" || event.target.matches(".handle"))) {
      this.#held = this.#dragging = true;
      this.#past.push(this.order);
      this.line.setPointerCapture(event.pointerId);
    }
    this.#show();
  }

  #drag({ clientX }) {
    if (!this.#dragging) return;
    const { left, right } = this.line.getBoundingClientRect();
    if (clientX > right - SCROLL_EDGE) this.line.scrollLeft += 8;
    if (clientX < left + SCROLL_EDGE) this.line.scrollLeft -= 8;
    const first = this.cars[0].getBoundingClientRect();
    const position = this.#clamped(Math.floor((clientX - first.left) / first.width));
    if (position !== this.#selected) this.#moveTo(position);
  }

  #release() {
    if (!this.#dragging) return;
    this.#held = this.#dragging = false;
    if (this.#past.at(-1) === this.order) this.#past.pop();
    this.#show();
    this.cars[this.#selected].focus({ preventScroll: true });
  }

  #show() {
    const { instance, order } = this;
    const changed = this.shown !== order;
    if (changed) this.evaluation = instance.evaluate(order);
    this.shown = order;
    this.cars.forEach((car, position) => {
      const selected = position === this.#selected;
      car.tabIndex = selected ? 0 : -1;
      car.ariaSelected = String(selected);
      car.classList.toggle("held", selected && this.#held);
      if (!changed) return;
      const cells = carCells(instance, order, this.evaluation, position);
      for (const cell of cells) cell.ariaHidden = "true";
      const spoken = describeCar(instance, order, this.evaluation, position);
      car.replaceChildren(...cells, el("div", { class: "visually-hidden" }, spoken));
    });
    this.onChange(this.evaluation, this);
  }
}
