// Saves charts as SVG, or as a PNG of 1920×1080 for a slide, with a title and a telling name.

import { el, onClick } from "../dom.js";
import { escapeLabel, fontSize, themeColour } from "./plot.js";

// Drawn small and then enlarged, so that type and lines are as bold as a slide needs.
const [WIDTH, HEIGHT, PNG_SCALE] = [800, 450, 2.4];
const LONGEST_SUBJECT = 100;

const fileName = (...parts) =>
  parts
    .join(" ")
    .toLowerCase()
    .replaceAll("τ", "tau")
    .match(/[\p{L}\p{N}]+/gu)
    .join("-");

function slideLayout(layout, title, subject) {
  const size = fontSize();
  const heading = {
    text: escapeLabel(title),
    subtitle: { text: escapeLabel(subject), font: { size, color: themeColour("muted") } },
    font: { size: 1.6 * size, color: themeColour("text") },
    x: 0.02,
    y: 1 - (2 * size) / HEIGHT,
  };
  const margin = {
    l: 60,
    r: 30,
    t: (layout.showlegend || layout.annotations?.length ? 8.5 : 7) * size,
    b: 55,
  };
  return { ...layout, width: WIDTH, height: HEIGHT, title: heading, margin };
}

async function save({ title, figure }, subject, format) {
  const { data, layout } = figure instanceof Element ? figure : figure(WIDTH, HEIGHT);
  const url = await Plotly.toImage(
    { data, layout: slideLayout(layout, title, subject) },
    { format, width: WIDTH, height: HEIGHT, scale: format === "png" ? PNG_SCALE : 1 },
  );
  el("a", { href: url, download: `${fileName(subject, title)}.${format}` }).click();
}

/**
 * A menu that saves `charts`. Each is `{title, figure}`, where `figure` is the element of a drawn
 * chart or a function from a width and a height to Plotly's `{data, layout}`.
 * `subject` says what they are charts of; by default, what the page's title says.
 */
export function saveMenu(charts, subject = document.title.replace(/ · carseq$/, "")) {
  const item = (chart, format) => {
    const text = `${chart.title}: ${format === "png" ? "PNG for a slide" : "SVG"}`;
    const button = el("button", { type: "button" }, text);
    onClick(button, () => save(chart, [...subject].slice(0, LONGEST_SUBJECT).join(""), format));
    return button;
  };
  return el(
    "details",
    { class: "menu save not-presented" },
    el("summary", { class: "button small", "aria-label": `Save ${charts[0].title}` }, "Save"),
    el(
      "div",
      {},
      charts.flatMap((chart) => [item(chart, "png"), item(chart, "svg")]),
    ),
  );
}
