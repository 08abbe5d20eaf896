// What can be done with a chart: pinning its curve, saving it, and clicking the map.
import { expose } from "./dash.js";
import { addActions, on } from "./events.js";
import { keep, kept } from "./history.js";
import { setOptions, state } from "./live.js";
import { edit } from "./sliders.js";

function setPins(pins) {
  keep({ pins });
  setOptions({ pins });
}

addActions({
  pin({ without, most }) {
    const pinned = structuredClone(state.scenario);
    for (const key of without.split(" ")) delete pinned[key];
    setPins([...kept.pins, pinned].slice(-most));
  },
  unpin: () => setPins([]),
  async image({ format }) {
    const { data, layout } = document.querySelector("#chart-trajectory .js-plotly-plot");
    const escaped = (id) => document.getElementById(id)?.innerHTML ?? "";
    const title = { text: escaped("chart-title"), subtitle: { text: escaped("credit") }, x: 0.02, y: 0.95 };
    const figure = { data, layout: { ...layout, title, margin: { ...layout.margin, t: 120 } } };
    const href = await Plotly.toImage(figure, { format, width: 1100, height: 620, scale: format === "png" ? 2 : 1 });
    Object.assign(document.createElement("a"), { href, download: `fracepi.${format}` }).click();
  },
});

expose({
  mapClicked({ points: [point] }, { layout }) {
    for (const axis of ["x", "y"]) edit(layout.meta.paths[axis], Number(point[axis].toPrecision(3)));
  },
});

on("addressed", ({ entry, isFirst }) => isFirst && (state.options.pins = kept.pins = entry.pins ?? []));
