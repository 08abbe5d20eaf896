// Keeps a chart in sight during a drag on a phone, where the panel lies over the page and the text above a chart is long.
import { addActions, on } from "./events.js";

const PHONE = matchMedia("(max-width: 820px)");
const GAP = 4;

let isHeld = false;
let isSolving = false; // a lesson is moving the slider itself

const boxOf = (element) => element.getBoundingClientRect();

/** By the shortest way. If a chart is too tall, its foot shows. */
function bringChartInSight() {
  const [messages, panel] = [".messages", ".panel"].map((part) => boxOf(document.querySelector(part)));
  const [top, bottom] = [Math.max(messages.bottom, 0), panel.height ? panel.top : innerHeight];
  const charts = [...document.querySelectorAll(".view.shown .chart")].map(boxOf).filter(({ height }) => height);
  const moves = charts.map((chart) => (chart.bottom > bottom ? chart.bottom - bottom + GAP : Math.max(Math.min(chart.top - top, 0), chart.bottom - bottom)));
  const [shortest = 0] = moves.sort((one, other) => Math.abs(one) - Math.abs(other));
  if (Math.abs(shortest) >= 1) scrollBy(0, shortest);
}

function keepChartInSight() {
  if (!(isHeld || isSolving) || !PHONE.matches) return;
  isSolving = false;
  bringChartInSight();
}

addActions({
  unfoldPanel(data, handle) {
    const opens = handle.getAttribute("aria-expanded") !== "true";
    handle.setAttribute("aria-expanded", opens);
    if (opens) bringChartInSight();
  },
});

function grab({ target }) {
  isHeld = Boolean(target.closest?.(".slider-track, .timeline"));
  isSolving = Boolean(target.closest?.("[data-action=solve]"));
}

// Not before the first repaint: a touch must reach the slider where it was.
on("painted", keepChartInSight);
document.addEventListener("pointerdown", grab, true);
for (const name of ["pointerup", "pointercancel"]) document.addEventListener(name, () => (isHeld = false), true);
