// The things that the factory and the game are drawn from. css/factory.css colours them.

import { svg } from "../dom.js";

// Strokes in a square from -6 to 6. An option with any other name is shown by its number.
const ICONS = [
  [/air.?con|climat/i, "M0-6V6M-5.2-3l10.4 6M-5.2 3l10.4-6M-2-5l2 1.6 2-1.6M-2 5l2-1.6 2 1.6"],
  [
    /wheel/i,
    "M-5.5 0a5.5 5.5 0 1 0 11 0 5.5 5.5 0 1 0-11 0M0 0v-5M0 0l5-1.6M0 0l-5-1.6M0 0l3 4.3M0 0l-3 4.3",
  ],
  [
    /sun.?roof/i,
    "M-2 0a2 2 0 1 0 4 0 2 2 0 1 0-4 0M0-6v1.4M0 6V4.6M-6 0h1.4M6 0H4.6M-4.3-4.3l1 1M4.3 4.3l-1-1M-4.3 4.3l1-1M4.3-4.3l-1 1",
  ],
  [/navi/i, "M0-5.5L4.2 4.5 0 2.2-4.2 4.5z"],
  [/\btow/i, "M-5.5 4H0q3 0 3-3v-2M1.2-3a1.8 1.8 0 1 0 3.6 0 1.8 1.8 0 1 0-3.6 0"],
  [/heat/i, "M-3.5-4.5q-2 2.2 0 4.5t0 4.5M0-4.5q-2 2.2 0 4.5t0 4.5M3.5-4.5q-2 2.2 0 4.5t0 4.5"],
  [/leather/i, "M-4-5.5L-2.5 2H4v3M-2.5 2v3M-2.8-1.2H2"],
];

// In the icons' order. They differ in lightness as well as hue, and none is the overloads' orange.
const SIGN_COLOURS = [
  "#1767b5",
  "#566274",
  "#ffd23f",
  "#0f7a5a",
  "#8e44ad",
  "#ffb3c7",
  "#7a4a26",
  "#8fe0f0",
];
const UNPAINTED = "#a3abb8";

const at = (x, y, scale = 1) => `translate(${x} ${y}) scale(${scale})`;

const iconFor = ({ name }) => ICONS.findIndex(([pattern]) => pattern.test(name));
const inkOn = (colour) => (isLight(colour) ? "#0b0f15" : "#fff");

/** The round sign of an option. Of two with the same icon, the second shows its number instead. */
export function optionSign({ options }, o, x, y, radius, style) {
  const icon = iconFor(options[o]);
  const hasIcon = icon >= 0 && options.findIndex((option) => iconFor(option) === icon) === o;
  const colour = SIGN_COLOURS[(hasIcon ? icon : o) % SIGN_COLOURS.length];
  return svg(
    "g",
    {
      class: style ? `sign ${style}` : "sign",
      style: `--ink: ${inkOn(colour)}`,
      transform: at(x, y, radius / 9),
    },
    svg("circle", { r: 9, fill: colour }),
    hasIcon ? svg("path", { d: ICONS[icon][1] }) : svg("text", { y: 4 }, o + 1),
  );
}

/** The same sign as a picture of its own, to stand in a line of text. */
export const inlineSign = (instance, o) =>
  svg(
    "svg",
    { class: "inline-sign", viewBox: "-9.5 -9.5 19 19", "aria-hidden": "true" },
    optionSign(instance, o, 0, 0, 9),
  );

/** Whether black text reads better than white on a colour given as #rrggbb or rgb(r,g,b). */
function isLight(colour) {
  const [red, green, blue] = colour.startsWith("#")
    ? colour.match(/\w\w/g).map((digits) => parseInt(digits, 16))
    : colour.match(/\d+/g);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 108;
}

/** A car's paint or, where there are no paints, its class's colour. */
export const carColour = (instance, c) =>
  instance.hasPaint ? (instance.paintColour(c) ?? UNPAINTED) : instance.colour(c);

/** A car of class `c` that faces left, 58 wide and 30 high, standing on (x, y). */
export function carDrawing(instance, c, x, y) {
  const [colour, label] = [carColour(instance, c), instance.label(c)];
  const wheel = (cx) => svg("circle", { class: "wheel", cx, cy: -5, r: 4 });
  return svg(
    "g",
    { class: "car-drawing", transform: at(x, y) },
    svg("path", {
      fill: colour,
      d: "M-26-5q-2 0-2-2v-5q0-4 5-5l8-1.5 7-8.5q2-2 5-2h15q3 0 5 2l7 8.5q4 .5 4 4.5v7q0 2-2 2z",
    }),
    svg("path", {
      class: "glass",
      d: "M-11-19l5.5-6.5q1-1 2.5-1h6v7.5zM5.5-26.5H12q1.5 0 2.5 1L20-19H5.5z",
    }),
    wheel(-17),
    wheel(18),
    svg(
      "text",
      { x: 0.5, y: -8, fill: inkOn(colour) },
      label.length > 4 ? `${label.slice(0, 3)}…` : label,
    ),
  );
}

export const carPicture = (instance, c) =>
  svg("svg", { viewBox: "-30 -31 60 32", "aria-hidden": "true" }, carDrawing(instance, c, 0, 0));

/** One of a crew, standing on (x, y): "working", "resting", "behind" or "missing". */
export const workerDrawing = (x, y, state) =>
  svg(
    "g",
    { transform: at(x, y) },
    svg(
      "g",
      { class: `worker ${state}` },
      svg("path", { class: "body", d: "M-5 0v-9q0-5 5-5t5 5v9z" }),
      svg("circle", { class: "head", cy: -18, r: 3.6 }),
      state !== "missing" &&
        svg("path", { class: "helmet", d: "M-4.4-18.5a4.4 4.8 0 0 1 8.8 0h1.6v1h-10.4z" }),
      ["working", "behind"].includes(state) && svg("path", { class: "arm", d: "M2-10l7-3" }),
      state === "behind" &&
        svg("path", { class: "sweat", d: "M-7-21l-3-2M-7.5-17.5h-3.5M-5-24l-1.5-2.5" }),
    ),
  );
