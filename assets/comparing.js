// What Explore compares. The address holds it, and fracepi/dashboard/views/explore/asked.py reads it.
import { expose, send } from "./dash.js";
import { addActions, on } from "./events.js";
import { beginStep, place } from "./history.js";
import { setOptions, state } from "./live.js";
import { plotIn } from "./plots.js";
import { fileName } from "./saving.js";

const KEYS = ["orders", "operators", "pins", "curve"];
const FRAME = "chart-trajectory-frame";
const USUAL_LEGEND = 67; // pixels: three rows

const asked = () => Object.fromEntries(KEYS.map((key) => [key, place[key] ?? ""]));

function compare(key, value) {
  if (value === asked()[key]) return;
  beginStep();
  if (value) place[key] = value;
  else delete place[key];
  setOptions(asked());
}

addActions({
  pin({ without, most }) {
    const scenario = { ...state.scenario };
    for (const key of without.split(" ")) delete scenario[key];
    send("pin-asked", { scenario, most });
  },
  unpin: () => compare("pins", ""),
  numbers: () => send("numbers-asked", { scenario: state.scenario, options: asked(), name: fileName(document.getElementById(FRAME), "csv") }),
});

expose({
  pinMade: ({ token, most }) => compare("pins", [...asked().pins.split("~").filter(Boolean), token].slice(-most).join("~")),
});

// The server sets these controls to what it has drawn. Dash would take that for an edit; this event is the user's alone.
document.addEventListener("change", ({ target }) => {
  const control = target.closest("[data-compares]");
  if (!control) return;
  const { compares: key, on: value } = control.dataset;
  compare(key, target.type === "checkbox" ? (target.checked ? value : "") : target.value.trim());
});

on("addressed", () => Object.assign(state.options, asked()));

// A long legend makes the chart taller, and leaves the curves their room.
on("drawn", (frame) => {
  if (frame.id !== FRAME) return;
  const plot = plotIn(frame);
  function makeRoom() {
    const height = plot.layout.legend.maxheight ? Number(plot.querySelector(".legend .bg")?.getAttribute("height") ?? 0) : 0;
    if (!state.dragging) frame.style.setProperty("--legend", `${Math.max(height - USUAL_LEGEND, 0)}px`);
  }
  plot.on("plotly_afterplot", () => requestAnimationFrame(makeRoom));
  requestAnimationFrame(makeRoom);
});
