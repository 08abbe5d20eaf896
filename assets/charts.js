// What can be done with a chart: saving it, and clicking the map.
import { addActions, on } from "./events.js";
import { edit } from "./sliders.js";

/** A chart as a data: address, under the text of two elements. */
export function imageOf(chart, format, titleId, subtitleId) {
  const { data, layout } = document.querySelector(`#${chart} .js-plotly-plot`);
  const escaped = (id) => document.getElementById(id)?.innerHTML.trim().replace(/\s*\n\s*/g, " ") ?? "";
  const title = { text: escaped(titleId) || " ", subtitle: { text: escaped(subtitleId) }, x: 0.02, y: titleId ? 0.95 : 0.99 };
  const figure = { data, layout: { ...layout, title, margin: { ...layout.margin, t: titleId ? 120 : 80 } } };
  return Plotly.toImage(figure, { format, width: 1100, height: 620, scale: format === "png" ? 2 : 1 });
}

export const saveImage = (href, format) => Object.assign(document.createElement("a"), { href, download: `fracepi.${format}` }).click();

addActions({
  image: async ({ format }) => saveImage(await imageOf("chart-trajectory", format, "chart-title", "credit"), format),
});

on("picked", ({ chart, point, layout }) => {
  if (chart === "chart-map") for (const axis of ["x", "y"]) edit(layout.meta.paths[axis], Number(point[axis].toPrecision(3)));
});
