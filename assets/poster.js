// The live page is built out of sight, and takes the place of the server's poster once it has all that the poster shows.
import { on } from "./events.js";
import { _, say } from "./messages.js";
import { state } from "./live.js";

const page = document.getElementById("react-entry-point");
let isPainted = false;

const has = (selector) => page.querySelector(selector) !== null;

function replaceIfReady() {
  const hasChart = state.view !== "explore" || has("#chart-trajectory .js-plotly-plot");
  const isReady = isPainted && hasChart && has("#controls .slider") && document.getElementById("model").value !== "";
  if (!isReady && !has("#live-error:not(:empty), #message:not([hidden])")) return;
  watching.disconnect();
  document.getElementById("poster")?.remove();
  document.documentElement.classList.remove("loading", "linked");
}

const watching = new MutationObserver(replaceIfReady);
watching.observe(page, { subtree: true, childList: true, attributeFilter: ["value", "hidden"] });

function tellIfPlotlyFailed() {
  if (isPainted && document.readyState === "complete" && !window.Plotly) say(_("The charts could not be loaded. Please reload the page."));
}

window.addEventListener("load", tellIfPlotlyFailed);
on("painted", () => {
  if (isPainted) return;
  isPainted = true;
  tellIfPlotlyFailed();
  replaceIfReady();
});
