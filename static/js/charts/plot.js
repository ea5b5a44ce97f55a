// What every Plotly chart shares: the theme, safe labels, and redraws that keep the user's zoom.

// On a touch screen a drag must scroll the page, and the tool bar would never go away.
const isTouchScreen = matchMedia("(pointer: coarse)").matches;

const CONFIG = {
  displayModeBar: isTouchScreen ? false : "hover",
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: "autosize",
  modeBarButtons: [["zoom2d", "pan2d", "autoScale2d"]],
};

/** Plotly reads tags in labels, so users' text must be escaped. */
export const escapeLabel = (text) =>
  String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** A colour of the current theme, by its name in base.css. */
export const themeColour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Chart type follows the page's, which presenting mode enlarges. */
export const fontSize = () =>
  0.74 * parseFloat(getComputedStyle(document.documentElement).fontSize);

export const axis = (title, settings = {}) => ({
  title: { text: title, standoff: 5, font: { size: 1.05 * fontSize() } },
  gridcolor: themeColour("line"),
  linecolor: themeColour("line"),
  zeroline: false,
  automargin: true,
  ...settings,
});

const watched = new WeakSet();
const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const { clientWidth: width, clientHeight: height, layout } = target;
    if (width && height && (width !== layout.width || height !== layout.height)) {
      Plotly.relayout(target, { width, height });
    }
  }
});

/** Draw or redraw a chart that fills `element`, whose height comes from CSS. */
export function plot(element, traces, layout = {}, config = {}) {
  const font = { family: getComputedStyle(document.body).fontFamily, size: fontSize() };
  const drawn = Plotly.react(
    element,
    traces,
    {
      width: element.clientWidth,
      height: element.clientHeight,
      uirevision: "keep",
      paper_bgcolor: themeColour("card"),
      plot_bgcolor: themeColour("card"),
      font: { ...font, color: themeColour("muted") },
      hoverlabel: {
        bgcolor: themeColour("card"),
        bordercolor: themeColour("edge"),
        font: { ...font, color: themeColour("text") },
      },
      modebar: {
        bgcolor: themeColour("card"),
        color: themeColour("edge"),
        activecolor: themeColour("accent"),
      },
      margin: { l: 40, r: 10, t: 8, b: 34 },
      showlegend: false,
      ...(isTouchScreen && { dragmode: false }),
      ...layout,
    },
    { ...CONFIG, ...config },
  );
  if (!watched.has(element)) resizing.observe(element);
  watched.add(element);
  return drawn;
}

/** The range that the user has zoomed an axis to, or null. */
export function zoomedRange(element, name = "xaxis") {
  const shown = element.layout?.[name];
  return shown?.autorange === false ? shown.range : null;
}

export const topLegend = () => ({
  showlegend: true,
  legend: {
    font: { size: fontSize() },
    orientation: "h",
    x: 0,
    y: 1,
    yanchor: "bottom",
    bgcolor: "rgba(0,0,0,0)",
  },
});
