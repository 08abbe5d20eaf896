// Holds the scenario, and keeps the page in step with it. Each request is for the newest values, and no answer is painted over a newer one.
// The other side is fracepi/dashboard/shell/live.py.
import { expose, setProps } from "./dash.js";
import { emit, on } from "./events.js";
import { _ } from "./messages.js";
import { forgetProps, paint } from "./paint.js";
import { post } from "./server.js";
import { isMounted, mount } from "./views.js";

const RETRY_MS = 1500;
const SETTLE_MS = 120;
const PACE_MS = 33;
const MOST_IN_FLIGHT = 4; // a browser has six connections

export const state = { scenario: null, view: "explore", options: {}, dragging: "", drags: 0 };

let stored = ""; // the scenario as Dash's store has it
let wanted = false;
const flights = new Set();
let [sent, answered] = [0, 0]; // the serial numbers of the newest request, and of the newest that has its answer
let [sentAt, serverMs] = [0, 0];
let newestOpening = null;
let paceTimer;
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

function show(update, serial, isOfDrag) {
  if (isOfDrag && serial < answered) return; // a newer answer is waiting to be drawn
  paint(update, state.dragging);
  emit("painted", update);
}

function fail(error, isNewest) {
  if (error.name === "AbortError") {
    wanted = true;
  } else if (error.refused) {
    if (isNewest) report(_("{cause} The page still shows the last result that worked.", { cause: error.message }));
  } else {
    report(_("The server is not answering. Your scenario is safe in this page, which will catch up when the server is back."));
    clearTimeout(retryTimer);
    retryTimer = setTimeout(request, RETRY_MS);
    wanted = false;
  }
}

async function ask() {
  const flight = { controller: new AbortController(), isOfDrag: Boolean(state.dragging) };
  const serial = ++sent;
  flights.add(flight);
  sentAt = performance.now();
  try {
    for (let view; view !== state.view; ) await mount((view = state.view));
    wanted = false;
    const asked = state.scenario;
    const body = JSON.stringify({ scenario: asked, options: { ...state.options, dragging: state.dragging } });
    const update = await post(`live/${state.view}`, body, flight);
    if (serial < answered || asked !== state.scenario) return; // overtaken, or another scenario has been opened meanwhile
    [answered, serverMs] = [serial, update.milliseconds];
    report("");
    emit("updated", { ...update, isNewest: !wanted && serial === sent });
    setTimeout(show, 0, update, serial, flight.isOfDrag); // so that the next request travels while this answer is drawn
  } catch (error) {
    if (serial < answered) return;
    if (error.refused) answered = serial;
    if (error.refused && !isMounted(state.view)) wanted = false;
    fail(error, !wanted && serial === sent);
  } finally {
    flights.delete(flight);
    askIfDue();
  }
}

/** Requests overlap only those of a drag, and follow no faster than the server computes: it is the way that they share. */
function askIfDue() {
  clearTimeout(paceTimer);
  document.querySelector("main").setAttribute("aria-busy", wanted || flights.size > 0);
  if (!wanted || flights.size >= MOST_IN_FLIGHT || [...flights].some(({ isOfDrag }) => !isOfDrag)) return;
  const wait = flights.size ? sentAt + Math.max(PACE_MS, 1.5 * serverMs) - performance.now() : 0;
  if (wait > 0) paceTimer = setTimeout(askIfDue, wait);
  else ask();
}

function request() {
  const wasWanted = wanted;
  wanted = true;
  clearTimeout(retryTimer);
  if (!wasWanted) queueMicrotask(askIfDue); // lets the other edits of the same event join this request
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

/** Sets off the callbacks that fit a view's own controls to the scenario. */
const tell = (view, opened) => setProps(`${view}-opened`, { data: opened });

function scenarioOpened(opened) {
  const before = state.scenario;
  emit("opening", opened);
  state.scenario = structuredClone(opened.scenario);
  forgetProps();
  store();
  newestOpening = opened;
  for (const { dataset } of document.querySelectorAll("section.view[id]")) if (isMounted(dataset.shows)) tell(dataset.shows, opened);
  emit("opened", { ...opened, before });
  refresh();
}

export function startDrag(path) {
  if (state.dragging === path) return;
  state.dragging = path;
  state.drags += 1;
  for (const { isOfDrag, controller } of flights) if (!isOfDrag) controller.abort(); // a slow update, with bands, must not hold up the drag
}

export function endDrag() {
  if (!state.dragging) return;
  state.dragging = "";
  refresh();
}

expose({ scenarioOpened });
on("mounted", (view) => {
  if (!newestOpening) return;
  tell(view, { ...newestOpening, scenario: structuredClone(state.scenario), focus: null });
  forgetProps();
});

// A click may feed a callback that reads the scenario, so the store must not lag behind an edit.
document.addEventListener("click", () => state.scenario && store(), true);
