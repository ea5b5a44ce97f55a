// The line as an ant sees it at one step: the cars so far, the windows that are full, and each
// class that it has left, with the option that rules the class out.

import { $$, el } from "../dom.js";
import { inlineSign } from "../factory/drawings.js";
import { number } from "../format.js";
import { carCells, optionColumn } from "./car-grid.js";

const CARS_SHOWN = 12;

const scrollingCars = (label, cars) =>
  el("div", { class: "cars", tabindex: 0, role: "group", "aria-label": label }, cars);

/** In words: the window that ends at `position`, if the car there needed option `o`. */
export function windowText(instance, order, position, o) {
  const { name, capacity, window } = instance.options[o];
  const first = Math.max(position - window + 1, -instance.earlier.length);
  let load = 1;
  for (let at = first; at < position; at++) load += instance.needs[o][instance.classAt(order, at)];
  const cars =
    first < 0
      ? `the last ${position - first + 1} cars`
      : `cars ${number(first + 1)}–${number(position + 1)}`;
  return `${name} (${load} in ${cars}, limit ${capacity})`;
}

/** The last cars that the ant has placed, and the place that it is filling. */
export function placedCars(instance, order, { position, choices }) {
  const prefix = order.slice(0, position);
  const evaluation = instance.evaluate(prefix);
  const full = new Set(choices.flatMap(({ overloads }) => overloads));
  const cars = [];
  for (let at = Math.max(0, position - CARS_SHOWN); at < position; at++) {
    const car = el("div", { class: "car" }, carCells(instance, prefix, evaluation, at));
    $$(".cell", car).forEach((cell, o) =>
      cell.classList.toggle("full", full.has(o) && position - at < instance.options[o].window),
    );
    cars.push(car);
  }
  const next = el(
    "div",
    { class: "car next" },
    el("span", { class: "place" }, position + 1),
    el("span", {}, "?"),
    instance.options.map((_, o) =>
      full.has(o) ? el("span", { class: "cell full" }, "full") : el("span"),
    ),
  );
  return [optionColumn(instance), scrollingCars("The cars placed so far", [...cars, next])];
}

/** A column for each of `choices`, in the same rows as `placedCars`. */
export function choiceColumns(instance, choices, standingOf) {
  const column = (choice) => {
    const { class_index: c, candidate, probability, overloads } = choice;
    const cell = (_, o) => {
      const isBlocked = overloads.includes(o);
      const sign = instance.needs[o][c] ? inlineSign(instance, o) : null;
      return el("span", { class: isBlocked ? "cell blocked" : "cell" }, isBlocked ? "!" : sign);
    };
    const share = probability < 0.005 ? "<1" : Math.round(100 * probability);
    return el(
      "div",
      { class: `car ${standingOf(choice)}` },
      el("span", { class: "place" }, candidate ? `${share}%` : "out"),
      el("span", { class: "handle", style: `--swatch: ${instance.colour(c)}` }, instance.label(c)),
      instance.options.map(cell),
    );
  };
  return scrollingCars("The options of the classes that have cars left", choices.map(column));
}
