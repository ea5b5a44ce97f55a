// The first colours follow Paul Tol's and Okabe and Ito's schemes for colour-blind readers, and go
// to the hardest classes. No palette tells dozens apart, so a class's label is always at hand too.

export const CLASS_COLOURS = [
  "#cc6677",
  "#3f8fd2",
  "#ddaa33",
  "#2a9d6f",
  "#aa4499",
  "#66ccee",
  "#999933",
  "#7a6fd0",
  "#ee8866",
  "#44bb99",
  "#ffaabb",
  "#77aadd",
  "#bbcc33",
  "#a8765a",
  "#c9a0dc",
  "#9aa5b1",
  "#a03a5e",
  "#2b6a8f",
  "#eedd88",
  "#4f7d2c",
  "#e07bd0",
  "#99ddff",
  "#b8860b",
  "#aaddbb",
];

export const SERIES_COLOURS = ["#2f86d0", "#e69f00", "#009e73", "#cc79a7"];

/** The colour that lies `fraction` of the way from one #rrggbb colour to another. */
export function blend(from, to, fraction) {
  const channel = (colour, at) => parseInt(colour.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map(
    (at) => channel(from, at) * (1 - fraction) + channel(to, at) * fraction,
  );
  return `rgb(${mixed.map(Math.round).join(",")})`;
}

/**
 * A map from each paint's name to its colour, given [{name, colour}] where only a name such as
 * "Red" has a colour. A second or third red is drawn lighter or darker, so that a change shows.
 */
export function paintColours(paints) {
  const uses = new Map();
  const drawn = ({ colour }) => {
    const use = uses.get(colour) ?? 0;
    uses.set(colour, use + 1);
    if (!colour) return CLASS_COLOURS[use % CLASS_COLOURS.length];
    if (!use) return colour;
    const isLight = parseInt(colour.slice(3, 5), 16) > 150;
    return blend(colour, isLight ? "#000000" : "#ffffff", (0.7 * use) / (use + 2));
  };
  return new Map(paints.map((paint) => [paint.name, drawn(paint)]));
}
