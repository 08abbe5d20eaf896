// The live page is built out of sight, and takes the place of the server's poster once it has all that the poster shows.
import { on } from "./events.js";
import { _, say } from "./messages.js";
import { state } from "./live.js";

const page = document.getElementById("react-entry-point");
let isPainted = false;
let lacksPlotly = false;

const has = (selector) => page.querySelector(selector) !== null;

function replaceIfReady() {
  const hasChart = state.view !== "explore" || lacksPlotly || has("#chart-trajectory .js-plotly-plot");
  const isReady = isPainted && hasChart && has("#controls .slider") && document.getElementById("model").value !== "";
  if (!isReady && !has("#live-error:not(:empty), #message:not([hidden])")) return;
  watching.disconnect();
  document.getElementById("poster")?.remove();
  document.documentElement.classList.remove("loading", "linked");
}

const watching = new MutationObserver(replaceIfReady);
watching.observe(page, { subtree: true, childList: true, attributeFilter: ["value", "hidden"] });
on("painted", () => {
  if (isPainted) return;
  isPainted = true;
  replaceIfReady();
});
document.getElementById("plotly").addEventListener("error", () => {
  lacksPlotly = true;
  on("opened", () => say(_("The charts could not be loaded. Please reload the page.")));
});
