// The masthead and the menus: the theme, and opening a file.
import { setProps } from "./dash.js";
import { addActions, on } from "./events.js";
import { openScenario, setOptions, state } from "./live.js";
import { _, dismiss, say } from "./messages.js";
import { post } from "./server.js";

const NARROW = matchMedia("(max-width: 560px)");
const DARK = matchMedia("(prefers-color-scheme: dark)");

const chooser = document.getElementById("scenario-file");
let example = null; // the preset that the scenario still is

export function applyTheme() {
  const chosen = localStorage.getItem("fracepi-theme");
  const dark = chosen ? chosen === "dark" : DARK.matches;
  document.documentElement.classList.toggle("dark", dark);
  setProps("theme", { forceColorScheme: dark ? "dark" : "light" });
  setOptions({ dark, narrow: NARROW.matches });
}

/** One byte over the limit is enough for the server to refuse the file. */
async function openChosenFile() {
  const [file] = chooser.files;
  if (!file) return;
  try {
    openScenario(await post("scenario", file.slice(0, Number(chooser.dataset.limit) + 1)));
  } catch (error) {
    say(_("{name} was not opened. {cause}", { name: file.name, cause: error.message }));
  }
  chooser.value = "";
}

addActions({
  choose: ({ input }) => document.getElementById(input).click(),
  theme() {
    localStorage.setItem("fracepi-theme", state.options.dark ? "light" : "dark");
    applyTheme();
  },
});

on("opened", ({ note, history }) => (note ? say(note) : history === "push" && dismiss()));
on("updated", ({ preset }) => {
  if (example && !preset) setProps("preset", { value: null });
  example = preset;
});
chooser.addEventListener("change", openChosenFile);
for (const query of [DARK, NARROW]) query.addEventListener("change", applyTheme);
document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target) && !target.closest("button");
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
});
