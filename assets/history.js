// The address holds the scenario and the view; the browser's history entry holds the rest, for a reload and for Back.
import { send, setProps } from "./dash.js";
import { addActions, emit, on } from "./events.js";
import { refresh, state } from "./live.js";
import { mount, whenMounted } from "./views.js";

const DRAGGING_MS = 350; // Safari allows 100 writes in 30 seconds
const RESTING_MS = 60;
const ONE_STEP_MS = 1500; // edits of one value that follow this closely are undone together

const QUERY = location.search; // it says the language, which an earlier history entry must not change

let token = null;
let mode = "replace"; // or "push" when a new step has begun, or "keep" while the address must stay as it is
let written = "";
let timer;
let lastEdit = {};
let isBehind = false; // whether the scenario has been edited since its token was made

/** What the address holds besides the scenario. */
export let place = {};
export const kept = { inputs: {}, results: {}, aside: null, resultsAside: {}, prediction: null, running: [] };

const partOption = () => `${state.view}_part`;

function address() {
  const part = state.options[partOption()];
  if (part) place.part = part;
  else delete place.part;
  return `${location.href.split("#")[0]}#${String(new URLSearchParams({ s: token, ...place })).replace(/%2C|%7E/g, decodeURIComponent)}`;
}

export function writeAddress() {
  clearTimeout(timer);
  timer = undefined;
  if (!token || mode === "keep") return;
  const [href, entry] = [address(), JSON.stringify(kept)];
  const moved = href !== location.href;
  if (!moved && entry === written) return;
  try {
    history[moved && mode === "push" ? "pushState" : "replaceState"](entry, "", href);
  } catch {
    timer = setTimeout(writeAddress, 2000); // too many writes
    return;
  }
  written = entry;
  if (moved) mode = "replace";
}

const writeSoon = () => (timer ??= setTimeout(writeAddress, state.dragging ? DRAGGING_MS : RESTING_MS));

/** What changes from now on is one step for the Back button. */
export function beginStep() {
  writeAddress();
  mode = "push";
  lastEdit = {};
  writeSoon();
}

/** Leave the address alone until the scenario that has been asked for has opened. */
export const awaitOpening = () => (mode = "keep");

export function keep(changes) {
  Object.assign(kept, changes);
  writeSoon();
}

/** Let a control's setting outlast a reload. */
export const keepInput = (id, props) => keep({ inputs: { ...kept.inputs, [JSON.stringify(id)]: props } });

function showView(view) {
  state.view = document.body.dataset.view = place.view = view;
  if (view === "explore") delete place.view;
  for (const tab of document.querySelectorAll("nav [data-view]")) tab.setAttribute("aria-current", tab.dataset.view === view && "page");
  for (const section of document.querySelectorAll(".view")) section.classList.toggle("shown", section.dataset.shows === view);
  mount(view)?.catch(() => {}); // the live update tries again, and reports a failure
  refresh();
}

function showPart(part) {
  state.options[partOption()] = part;
  setProps({ option: partOption() }, { value: part });
}

export function goTo({ view, part }) {
  beginStep();
  showView(view);
  if (!part) return;
  showPart(part);
  scrollTo(0, 0);
}

export function readAddress() {
  if (location.search !== QUERY) history.replaceState(history.state, "", location.pathname + QUERY + location.hash);
  const { s = null, ...rest } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const understood = s !== null || location.hash.length < 2 || "view" in rest;
  const entry = typeof history.state === "string" ? JSON.parse(history.state) : {};
  const [isFirst, isOpen] = [!state.scenario, s !== null && s === token && !isBehind];
  written = "";
  lastEdit = {};
  mode = isOpen ? "replace" : "keep";
  const heir = rest.view && document.querySelector(`[data-formerly="${CSS.escape(rest.view)}"]`);
  place = heir ? { ...rest, view: heir.dataset.shows, part: rest.view } : rest;
  if (isFirst) for (const [id, props] of Object.entries(entry.inputs ?? {})) setProps(JSON.parse(id), props);
  emit("addressed", { entry, isOpen, isFirst });
  showView(document.getElementById(`view-${place.view}`) ? place.view : "explore");
  const [addressed, { part }] = [place, place];
  whenMounted(state.view, () => {
    const parts = [...document.querySelectorAll(`[data-of="${partOption()}"]`)].map(({ dataset }) => dataset.part);
    const isStillAsked = place === addressed && parts.length && (part || state.options[partOption()]);
    if (isStillAsked) showPart(parts.includes(part) ? part : parts[0]);
  });
  if (isOpen) return;
  token = null;
  send("address", { token: understood ? s : "", place });
}

addActions({
  goto: goTo,
  ask({ view, part, store, request }) {
    goTo({ view, part });
    awaitOpening(); // so that the question and its answer are one step back
    send(store, JSON.parse(request));
    scrollTo(0, 0);
    document.querySelector(".panel").scrollTop = 0; // where the answer's own controls are
  },
});
on("opening", (opened) => {
  writeAddress();
  mode = opened.history;
  token = null;
  lastEdit = {};
});
on("edited", (path) => {
  const isHeld = state.dragging && lastEdit.drag === state.drags;
  if (path !== lastEdit.path || !(isHeld || performance.now() - lastEdit.at < ONE_STEP_MS)) beginStep();
  lastEdit = { path, at: performance.now(), drag: state.drags };
  isBehind = true;
});
on("updated", (update) => {
  token = update.token;
  isBehind = !update.isNewest;
  writeSoon();
});
document.addEventListener("click", ({ target }) => target.matches(".tabs input") && beginStep(), true);
window.addEventListener("popstate", () => state.scenario && readAddress());
