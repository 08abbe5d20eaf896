// Holds the scenario, and keeps the page in step with it: one request in flight at a time, always for the newest values.
// The other side is fracepi/dashboard/shell/live.py.
import { expose, setProps } from "./dash.js";
import { emit } from "./events.js";
import { _ } from "./messages.js";
import { forgetProps, paint } from "./paint.js";
import { post } from "./server.js";

const RETRY_MS = 1500;
const SETTLE_MS = 120;

export const state = { scenario: null, view: "explore", options: {}, dragging: "", drags: 0 };

let stored = ""; // the scenario as Dash's store has it
let wanted = false;
let inFlight = null;
let settleTimer;
let retryTimer;

function store() {
  const text = JSON.stringify(state.scenario);
  if (text !== stored) setProps("scenario", { data: JSON.parse((stored = text)) });
}

/** Runs once the values rest, and hands the scenario to the ordinary callbacks. */
function settle() {
  if (state.dragging) return;
  store();
  emit("settled");
}

function report(message) {
  const box = document.getElementById("live-error");
  if (box.textContent !== message) box.textContent = message;
  document.body.classList.toggle("stale", message !== "");
}

function show(update) {
  paint(update, state.dragging);
  emit("painted", update);
}

async function request() {
  wanted = true;
  if (inFlight) return;
  inFlight = new AbortController();
  clearTimeout(retryTimer);
  await null; // lets the other edits of the same event join this request
  document.querySelector("main").setAttribute("aria-busy", true);
  while (wanted) {
    wanted = false;
    inFlight = new AbortController();
    const asked = state.scenario;
    try {
      const body = JSON.stringify({ scenario: asked, options: { ...state.options, dragging: state.dragging } });
      const update = await post(`live/${state.view}`, body, { controller: inFlight });
      if (asked !== state.scenario) continue; // another scenario has been opened meanwhile
      report("");
      emit("updated", { ...update, isNewest: !wanted });
      setTimeout(show, 0, update); // so that the next request travels while this answer is drawn
    } catch (error) {
      if (error.name === "AbortError") {
        wanted = true;
      } else if (error.refused) {
        if (!wanted) report(_("{cause} The page still shows the last result that worked.", { cause: error.message }));
      } else {
        report(_("The server is not answering. Your scenario is safe in this page, which will catch up when the server is back."));
        retryTimer = setTimeout(request, RETRY_MS);
        wanted = false;
      }
    }
  }
  inFlight = null;
  document.querySelector("main").setAttribute("aria-busy", false);
}

export function refresh() {
  if (!state.scenario) return;
  request();
  clearTimeout(settleTimer);
  settleTimer = setTimeout(settle, SETTLE_MS);
}

export function setOptions(options) {
  Object.assign(state.options, options);
  refresh();
}

/** Replace the scenario, as a step for the Back button. It goes through Dash, whose callbacks rebuild the controls. */
export const openScenario = (scenario, more) => setProps("opened", { data: { scenario, history: "push", nonce: String(Math.random()), ...more } });

function scenarioOpened(opened) {
  const before = state.scenario;
  emit("opening", opened);
  state.scenario = structuredClone(opened.scenario);
  forgetProps();
  store();
  emit("opened", { ...opened, before });
  refresh();
}

export function startDrag(path) {
  if (state.dragging === path) return;
  state.dragging = path;
  state.drags += 1;
  inFlight?.abort(); // a slow update, with bands, must not hold up the drag
}

export function endDrag() {
  if (!state.dragging) return;
  state.dragging = "";
  refresh();
}

expose({ scenarioOpened });

// A click may feed a callback that reads the scenario, so the store must not lag behind an edit.
document.addEventListener("click", () => state.scenario && store(), true);
