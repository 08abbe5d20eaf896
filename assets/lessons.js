// Lessons: which step is open, the learner's prediction, and the slider that the step asks for.
import { send } from "./dash.js";
import { addActions, on } from "./events.js";
import { awaitOpening, beginStep, keep, kept, place } from "./history.js";
import { openScenario, setOptions, state } from "./live.js";
import { _, openDialog, say } from "./messages.js";
import { edit, reveal } from "./sliders.js";
import { mount } from "./views.js";

// Page Up and Page Down are what presenters' clickers send.
const KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };

const card = () => (state.view === "learn" ? document.querySelector(".part.shown #lesson-card") : null);
let announced = "";

/** Keeps the user's own scenario, and what jobs have found about it, while lessons borrow the controls. */
function putAside(scenario, results = {}) {
  keep({ aside: scenario, resultsAside: results });
  document.body.classList.toggle("borrowed", scenario !== null);
}

function takeBack() {
  if (!kept.aside) return;
  awaitOpening();
  openScenario(kept.aside, { result: kept.resultsAside });
  putAside(null);
}

/** What the user makes of a lesson's scenario, such as a model or a fit, is their own, and must not be replaced in turn. */
function endBorrowing({ history, focus, before, scenario, note }) {
  if (!kept.aside || history !== "push" || focus === "lesson") return;
  const isTheSame = (key) => JSON.stringify(before[key]) === JSON.stringify(scenario[key]);
  if (state.view === "learn" && isTheSame("model") && isTheSame("data")) return;
  putAside(null);
  const lost = _("This is now your own scenario. The browser's Back button returns to the one that the lesson had set aside.");
  queueMicrotask(() => say(`${note ?? ""} ${lost}`.trim())); // after the opening's own note
}

function markAskedSlider() {
  const path = card()?.dataset.slider;
  const isElsewhere = path && !document.querySelector(`.slider[data-path="${CSS.escape(path)}"]`);
  if (isElsewhere) for (const own of document.querySelectorAll(".panel .own")) mount(own.dataset.shows)?.catch(() => {});
  for (const slider of document.querySelectorAll(".slider")) {
    const asked = slider.dataset.path === path;
    if (asked === slider.classList.contains("asked")) continue;
    slider.classList.toggle("asked", asked);
    slider.closest(".own")?.classList.toggle("lent", asked);
    if (asked) reveal(slider);
  }
  if (!document.querySelector(".own .asked")) for (const own of document.querySelectorAll(".lent")) own.classList.remove("lent");
}

/** The card is redrawn whole, so screen readers are told of its status apart from it. */
function announceStatus() {
  const status = card() ? document.getElementById("lesson-status").innerText : "";
  if (status !== announced && !state.dragging) document.getElementById("announcer").textContent = announced = status;
}

addActions({
  step({ lesson, step }) {
    beginStep();
    delete place.lesson;
    delete place.step;
    if (lesson) {
      if (!kept.aside) putAside(structuredClone(state.scenario), kept.results);
      Object.assign(place, { lesson, step });
      awaitOpening();
      send("lesson-step", { lesson, step });
    } else {
      takeBack();
    }
    keep({ prediction: null });
    setOptions({ lesson, step, prediction: null });
    if (state.view === "learn") scrollTo(0, 0);
  },
  predict({ choice }) {
    keep({ prediction: Number(choice) });
    setOptions({ prediction: Number(choice) });
    if (state.options.narrow) document.getElementById("lesson-box").scrollIntoView({ block: "end", behavior: "smooth" });
  },
  solve: () => edit(card().dataset.slider, Number(card().dataset.solution)),
  define({ title, meaning }) {
    const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
    openDialog(element("h2", title), element("p", meaning));
  },
});

on("addressed", ({ entry }) => {
  putAside(entry.aside ?? null, entry.resultsAside);
  const { lesson = "", step = "1" } = place;
  keep({ prediction: entry.prediction ?? null });
  Object.assign(state.options, { lesson, step, prediction: kept.prediction });
});
on("opened", endBorrowing);
on("painted", markAskedSlider);
on("painted", announceStatus);

// A slider or a box in focus keeps its own arrow keys. So that a clicker goes on working, it lets go once it has been used.
const letGo = () => card() && state.options.large && document.activeElement.closest(".slider") && document.activeElement.blur();
document.addEventListener("pointerup", ({ target }) => target.closest?.(".slider-track") && setTimeout(letGo));
document.addEventListener("keyup", ({ key }) => key === "Enter" && letGo());
document.addEventListener("keydown", (event) => {
  const [button, isArrow] = [KEYS[event.key], event.key?.startsWith("Arrow")];
  if (!button || event.altKey || event.metaKey || state.view !== "learn" || !(isArrow || state.options.large)) return;
  if (event.target.closest(isArrow ? "input, textarea, select, [role=slider], dialog, .scrolls" : "dialog")) return;
  event.preventDefault();
  document.querySelector(`.part.shown #lesson-${button}`)?.click();
});
