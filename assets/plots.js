// Draws figures with Plotly, which loads beside the page. A chart is drawn once it has a size, and again when that changes.
import { emit } from "./events.js";
import { decimalMark, locale } from "./messages.js";
import { monthName } from "./values.js";

const AXES = ["xaxis", "yaxis"];
const monthNames = (length) => [...Array(12).keys()].map((month) => monthName(month, locale, length));
const localFormat = () => ({ months: monthNames("long"), shortMonths: monthNames("short"), decimal: decimalMark, thousands: (1e6).toLocaleString(locale)[1] });
const LOCAL = locale.startsWith("en") ? {} : { locale, locales: { [locale]: { format: localFormat() } } };
export const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, ...LOCAL };

const figures = new WeakMap(); // a chart's element → its newest figure
const drawnAs = new WeakMap(); // and the text of the figure and the size that it shows
const script = document.getElementById("plotly");
const loaded = new Promise((resolve) => (window.Plotly ? resolve() : script.addEventListener("load", resolve)));

export const plotIn = (chart) => chart.querySelector(".js-plotly-plot");

function drawAtItsSize(chart) {
  const [figure, { clientWidth: width, clientHeight: height }] = [figures.get(chart), chart];
  if (!window.Plotly) return void loaded.then(() => drawAtItsSize(chart));
  if (!width || !height) return;
  const text = JSON.stringify([figure, width, height]);
  if (drawnAs.get(chart) === text) return;
  drawnAs.set(chart, text);
  const isNew = !plotIn(chart);
  const plot = plotIn(chart) ?? chart.appendChild(document.createElement("div"));
  Plotly.react(plot, figure.data, { ...structuredClone(figure.layout), width, height }, CONFIG);
  if (!isNew) return;
  plot.on("plotly_click", ({ points }) => emit("picked", { chart: chart.id, point: points[0], layout: plot.layout }));
  emit("drawn", chart.parentElement);
}

const sizes = new ResizeObserver((changes) => {
  for (const { target } of changes) target.isConnected ? drawAtItsSize(target) : sizes.unobserve(target);
});

function withRangesOf(before, figure) {
  const layout = { ...figure.layout };
  for (const axis of AXES) {
    const { type, range } = before.layout[axis];
    if (range && layout[axis].range && layout[axis].type === type) layout[axis] = { ...layout[axis], range };
  }
  return { data: figure.data, layout };
}

/** At the size and margins that the chart has, which spares Plotly its measuring. */
function redraw(plot, figure) {
  const { width, height, _size: { l, r, t, b } } = plot._fullLayout;
  const layout = { ...figure.layout, width, height, margin: { l, r, t, b, autoexpand: false } };
  for (const axis of AXES) layout[axis] = { ...layout[axis], automargin: false, ticklabeloverflow: "allow" };
  Plotly.react(plot, figure.data, layout, CONFIG);
}

/** `dragging` is the path of the slider in hand. The axes then keep their ranges until the update after its release. */
export function draw(id, sent, dragging) {
  const chart = document.getElementById(id);
  if (!chart) return;
  const before = figures.get(chart);
  figures.set(chart, dragging && before && dragging !== "days" ? withRangesOf(before, sent) : sent);
  if (!before) sizes.observe(chart);
  if (!(dragging && plotIn(chart))) return drawAtItsSize(chart);
  drawnAs.delete(chart);
  redraw(plotIn(chart), figures.get(chart));
}
