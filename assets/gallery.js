// The papers' figures: which one is open. The choice is part of the address.
import { addActions, on } from "./events.js";
import { beginStep, place } from "./history.js";
import { setOptions, state } from "./live.js";

let chosen = false; // whether a figure has been asked for that has not been shown yet

addActions({
  figure({ figure }) {
    beginStep();
    place.figure = figure;
    chosen = true;
    setOptions({ figure });
  },
});

on("addressed", ({ isFirst }) => {
  state.options.figure = place.figure ?? "";
  chosen = isFirst && place.view === "stability" && place.part === "papers";
});

// The figure changes away from the button in focus, and on a phone it may lie below the screen.
on("painted", () => {
  const title = document.getElementById("gallery-title");
  if (!chosen || !title || title.dataset.figure !== place.figure) return;
  chosen = false;
  document.getElementById("announcer").textContent = title.textContent;
  const { top } = title.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) title.scrollIntoView({ behavior: "smooth" });
});

// A link within the page would leave it scrolled down.
document.addEventListener("click", ({ target, ctrlKey, metaKey }) => target.closest(".gallery-live") && !ctrlKey && !metaKey && scrollTo(0, 0));
