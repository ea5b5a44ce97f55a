// Real ants on a short and a long way to their food, drawn into each item of the list.

import { $$, svg } from "../dom.js";

const WAYS = {
  short: "M44 140C110 146 250 146 316 140",
  long: "M44 136C70 100 40 22 120 24S170 84 205 66 235 16 280 30 296 110 316 136",
};

function ant(way, share, isReturning) {
  const along = share * way.getTotalLength();
  const [from, to] = [along, along + 1].map((length) => way.getPointAtLength(length));
  const angle = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI + 180 * isReturning;
  return svg(
    "g",
    { class: "ant", transform: `translate(${from.x} ${from.y}) rotate(${angle})` },
    svg("ellipse", { cx: -6, rx: 4.4, ry: 3.2 }),
    svg("ellipse", { cx: 0.5, rx: 3, ry: 1.8 }),
    svg("circle", { cx: 5.6, r: 2.4 }),
    svg("path", {
      d: "M-1 0l-2-5-3-1.5M.5 0v-7M2 0l1.5-4.5 2.5-2M-1 0l-2 5-3 1.5M.5 0v7M2 0l1.5 4.5 2.5 2M7-1l2-2h2M7 1l2 2h2",
    }),
  );
}

for (const item of $$(".ant-trails li")) {
  const scents = item.dataset.scent.split(" ").map(Number);
  const picture = svg("svg", { viewBox: "0 0 360 180", "aria-hidden": "true" });
  item.prepend(picture);
  Object.entries(WAYS).forEach(([name, d], i) => {
    const way = svg("path", { class: "way", d });
    const [opacity, width] = [0.15 + 0.75 * scents[i], 2 + 16 * scents[i]];
    picture.append(way, svg("path", { class: "scent", d, opacity, "stroke-width": width }));
    const count = Number(item.dataset[name]);
    for (let n = 0; n < count; n++)
      picture.append(ant(way, 0.06 + (0.88 * (n + 0.5)) / count, n % 2));
  });
  picture.append(
    svg("path", { class: "nest", d: "M6 156q10-42 28-42t28 42z" }),
    svg("ellipse", { class: "entrance", cx: 36, cy: 141, rx: 7, ry: 8 }),
    svg("path", { class: "food", d: "M326 124c-22-10-24 34-4 32q4-2 8 0c20 2 18-42-4-32z" }),
    svg("path", { class: "leaf", d: "M326 124q0-13 12-13 0 11-12 13z" }),
    svg("text", { x: 34, y: 173 }, "nest"),
    svg("text", { x: 326, y: 173 }, "food"),
    svg("text", { x: 180, y: 173 }, scents[0] > 0.5 ? "pheromone trail" : "short way"),
    svg("text", { x: 112, y: 58 }, "long way"),
  );
}
