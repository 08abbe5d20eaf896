// Projector mode: the switch, the choice of sliders, and the play buttons.
import { send, setProps } from "./dash.js";
import { addActions, on } from "./events.js";
import { place } from "./history.js";
import { endDrag, setOptions, startDrag, state } from "./live.js";
import { _, openDialog, say } from "./messages.js";
import { edit, reveal, specOf, syncSliders } from "./sliders.js";

const SWEEP_MS = 12000;
const RUN_MS = 10000;
const MARGINS = 125; // pixels of a chart that its legend and its axis take

let stopPlaying = null;
let beforeSweep = null; // the order that a stopped sweep owes back

const sliders = () => [...document.querySelectorAll(".panel .slider")];

function showChosen() {
  if (!state.options.large) return;
  for (const slider of sliders()) {
    const chosen = (state.options.projected ?? []).includes(slider.dataset.path);
    if (chosen && !slider.classList.contains("chosen")) reveal(slider);
    slider.classList.toggle("chosen", chosen);
  }
}

/** The first chart reaches down to the controls. Under much text it reaches further, and the page scrolls. */
function fillScreen() {
  const chart = state.options.large && !state.dragging && [...document.querySelectorAll(".view.shown .chart")].find(({ offsetHeight }) => offsetHeight);
  if (!chart) return;
  document.querySelector(".page").style.setProperty("--bar", `${document.querySelector(".projector-bar").offsetHeight + 6}px`);
  const [box, panel, bar] = [chart, ...document.querySelectorAll(".panel, .projector-bar")].map((part) => part.getBoundingClientRect());
  const isOverPanel = panel.height && panel.left < box.right; // as in a lesson, where neither scrolls
  const room = isOverPanel ? panel.top - box.top : bar.top - box.top - scrollY;
  document.querySelector("main").style.setProperty("--room", `${Math.round(Math.max(room - 2, innerHeight / 2 + MARGINS))}px`);
}

function offerSliders() {
  if (!state.options.large) return;
  const data = sliders().map(specOf).map(({ path, label }) => ({ value: path, label }));
  const kept = (state.options.projected ?? []).filter((path) => data.some(({ value }) => value === path));
  const usual = [...document.querySelectorAll("#controls > div > .slider")].map(({ dataset }) => dataset.path);
  setProps({ option: "projected" }, { data, value: kept.length ? kept : usual });
}

function restoreOrder() {
  if (beforeSweep !== null) edit("order", beforeSweep);
  beforeSweep = null;
}

function project(isOn) {
  stopPlaying?.();
  restoreOrder();
  document.documentElement.classList.toggle("projector", isOn);
  setOptions({ large: isOn });
  offerSliders();
  document.querySelector(`${isOn ? ".projector-bar" : ".masthead"} [data-action=project]`).focus();
  if (isOn) document.documentElement.requestFullscreen?.().catch(() => {}); // the mode works in a window too
  else if (document.fullscreenElement) document.exitFullscreen();
}

/** Runs `start`, which returns how to stop. The same button, or any other play button, stops it. */
function play(button, start) {
  const wasPlaying = button.getAttribute("aria-pressed") === "true";
  stopPlaying?.();
  if (wasPlaying) return;
  const stop = start(() => stopPlaying?.());
  button.setAttribute("aria-pressed", "true");
  stopPlaying = () => {
    stopPlaying = null;
    button.setAttribute("aria-pressed", "false");
    stop();
  };
}

function sweepOrder(finish) {
  const began = performance.now();
  beforeSweep ??= structuredClone(state.scenario.order);
  const timer = setInterval(() => {
    const share = (performance.now() - began) / SWEEP_MS;
    if (share >= 1) {
      restoreOrder();
      return finish();
    }
    startDrag("order");
    edit("order", Number((0.65 + 0.35 * Math.cos(2 * Math.PI * share)).toFixed(3)));
    syncSliders();
  }, 90);
  return () => {
    clearInterval(timer);
    endDrag();
  };
}

function runDays(finish) {
  const wipe = { clipPath: ["inset(-5% 100% -5% 0)", "inset(-5% 0 -5% 0)"] };
  const runs = [...document.querySelectorAll(".view.shown .js-plotly-plot")]
    .filter((chart) => chart.offsetParent && chart.layout.meta?.days)
    .map((chart) => chart.querySelector(".scatterlayer").animate(wipe, RUN_MS));
  if (!runs.length) say(_("This chart has no days to run."));
  const timer = setTimeout(finish, runs.length ? RUN_MS : 0);
  return () => {
    clearTimeout(timer);
    for (const run of runs) run.cancel();
  };
}

addActions({
  project: () => project(!state.options.large),
  sweep: (data, button) => play(button, sweepOrder),
  run: (data, button) => play(button, runDays),
  qr() {
    openDialog(_("Making the code…"));
    send("qr-request", { address: location.href.split("#")[0], place });
  },
});

on("built", offerSliders);
on("opened", () => {
  stopPlaying?.();
  beforeSweep = null;
});
on("edited", (path) => path.startsWith("order") && !stopPlaying && (beforeSweep = null));
on("painted", showChosen);
on("painted", () => requestAnimationFrame(fillScreen));
window.addEventListener("resize", fillScreen);
document.addEventListener("pointerdown", ({ target }) => target.closest?.(".slider") && stopPlaying?.(), true);
document.addEventListener("fullscreenchange", () => !document.fullscreenElement && state.options.large && project(false));
document.addEventListener("keydown", ({ key, target }) => {
  if (key === "Escape" && state.options.large && !target.closest("dialog, input")) project(false);
});
