// Keeps a chart in sight during a drag. On a phone the panel lies over the page, so the page can move under the finger.
import { on } from "./events.js";
import { state } from "./live.js";

const GAP = 4;

function keepChartInSight() {
  const panel = document.querySelector(".panel");
  if (!state.dragging || getComputedStyle(panel).position !== "fixed") return;
  const [top, bottom] = [Math.max(document.querySelector(".messages").getBoundingClientRect().bottom, 0), panel.getBoundingClientRect().top];
  const charts = [...document.querySelectorAll(".view.shown .chart")].map((chart) => chart.getBoundingClientRect()).filter(({ height }) => height);
  const moves = charts.map((chart) => (chart.bottom > bottom ? chart.bottom - bottom + GAP : Math.max(Math.min(chart.top - top, 0), chart.bottom - bottom)));
  const [shortest = 0] = moves.sort((one, other) => Math.abs(one) - Math.abs(other));
  if (Math.abs(shortest) >= 1) scrollBy(0, shortest);
}

// The text above a chart may grow while the slider moves.
on("painted", keepChartInSight);
document.addEventListener("pointerdown", keepChartInSight);
