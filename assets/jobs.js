// The page's side of fracepi/dashboard/shell/job.py. A job goes by the id of its button.
import { expose, setProps } from "./dash.js";
import { addActions, on } from "./events.js";
import { goTo, keep, kept } from "./history.js";
import { state } from "./live.js";
import { _, say } from "./messages.js";
import { takeResult } from "./results.js";
import { whenMounted } from "./views.js";

const ANSWER_MS = 1200; // how long after a job's end its answer may come

const awaited = new Set(); // jobs that have neither answered nor been cancelled
let errand = null; // a job in another view, and the view that wants its scenario
let interrupted = []; // jobs that a reload cut off, until their view says so
const failureOf = (name) => document.getElementById(`${name}-failure`);
const fail = (name, message) => (failureOf(name).textContent = message);

/** Dash reports a killed job by ending it without an answer. */
function failIfUnanswered(name) {
  if (document.getElementById(name).disabled || !awaited.delete(name)) return;
  fail(name, _("The task failed: it was stopped before it had an answer. Nothing was changed."));
}

async function take(result, name) {
  awaited.delete(name);
  fail(name, result.error ?? "");
  if (errand?.job === name) errand.isDone = !result.error;
  try {
    if (!result.error) await takeResult(name, result);
  } catch (error) {
    fail(name, _("The result was not used. {cause}", { cause: error.message }));
  }
  const { textContent: failure, offsetParent: inSight } = failureOf(name);
  if (failure && !inSight) say(_("“{task}” has ended. {failure}", { task: document.getElementById(name).textContent, failure }));
}

/** When a request about a job fails, Dash gives up on it but leaves its controls as they were while it ran. */
on("jobLost", ({ name, refusal }) => {
  setProps(name, { disabled: false });
  setProps(`${name}-running`, { hidden: true });
  setProps(`${name}-busy`, { data: false });
  take({ error: refusal ?? _("The server stopped answering, so the task was lost. Nothing was changed. Start it again.") }, name);
});

expose({
  jobBusy(isRunning, name) {
    keep({ running: [...kept.running.filter((other) => other !== name), ...(isRunning ? [name] : [])] });
    if (isRunning) {
      awaited.add(name);
      fail(name, "");
    } else {
      setTimeout(failIfUnanswered, ANSWER_MS, name);
      setProps(`${name}-request`, { data: null }); // the job's own button makes none
    }
  },
  jobCancelled: (clicks, name) => void awaited.delete(name),
  jobEnded: (result, name) => void take(result, name),
});

/** For a job that several buttons start, each with its own request, or from another view, which opens at its top. */
function start({ job, request, view, part }) {
  if (view) goTo({ view, part });
  whenMounted(state.view, () => {
    if (request) setProps(`${job}-request`, { data: request });
    document.getElementById(job).click();
    if (!view) document.getElementById(`${job}-failure`).parentElement.scrollIntoView({ block: "nearest" });
  });
}

addActions({
  start,
  /** Go to the job's view, and come back once it has opened a scenario. It may start at once, or with a file. */
  errand({ view, part, job, request, input }) {
    errand = { job, view, back: state.view };
    goTo({ view, part });
    if (request) start({ job, request });
    if (input) document.getElementById(input).click();
  },
});

on("opened", () => {
  if (errand?.isDone && state.view === errand.view) goTo({ view: errand.back });
  errand = null;
});
document.addEventListener("click", ({ target }) => target.closest("nav") && (errand = null), true);

function tellOfInterrupted() {
  for (const name of interrupted.filter(failureOf)) fail(name, _("It was still running when the page was left or reloaded. Start it again."));
  interrupted = interrupted.filter((name) => !failureOf(name));
}

on("addressed", ({ entry, isFirst }) => {
  if (isFirst) interrupted = entry.running ?? [];
  tellOfInterrupted();
});
on("mounted", tellOfInterrupted);
