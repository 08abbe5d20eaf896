// What jobs have found. A result stays on show for as long as the parts of the scenario that it is about do.
import { isAsking } from "./callbacks.js";
import { setProps } from "./dash.js";
import { on } from "./events.js";
import { keep, kept } from "./history.js";
import { openScenario, refresh, state } from "./live.js";
import { _ } from "./messages.js";
import { fill, idFrom } from "./paint.js";
import { post } from "./server.js";

const TYPING_MS = 2500;

let typedAt = -Infinity;
let returning = {}; // the results of the history entry that is being opened

const same = (one, other, keys) => keys.every((key) => JSON.stringify(one[key] ?? null) === JSON.stringify(other[key] ?? null));
const pause = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));
const isBusy = () => state.dragging || isAsking() || performance.now() - typedAt < TYPING_MS;

function show(results) {
  for (const { html, options } of Object.values(kept.results)) {
    fill(Object.fromEntries(Object.keys(html).map((id) => [id, ""])));
    for (const name of Object.keys(options)) delete state.options[name];
  }
  for (const { html, options } of Object.values(results)) {
    fill(html);
    Object.assign(state.options, options);
  }
  keep({ results });
  refresh();
}

/** Opening a scenario rebuilds the controls, so it waits until the user is between two edits. */
async function pauseInEditing() {
  do {
    while (isBusy()) await pause(100);
    if (document.activeElement.matches(".panel input")) document.activeElement.blur(); // hands in what was typed
    await pause(100);
  } while (isBusy());
}

function requirePremise(premise) {
  if (!same(state.scenario, premise, Object.keys(premise))) throw new Error(_("The model or the data have changed since it began."));
}

/** The scenario as it is now, with a job's change. It asks again if the user has edited meanwhile. */
async function withChange(premise, change) {
  await pauseInEditing();
  requirePremise(premise);
  const current = JSON.stringify(state.scenario);
  const scenario = await post("merge", `{"current":${current},"change":${JSON.stringify(change)}}`);
  return isBusy() || current !== JSON.stringify(state.scenario) ? withChange(premise, change) : scenario;
}

/** Throws if the result no longer fits the scenario. See Result in fracepi/dashboard/jobs/work.py. */
export async function takeResult(name, { html, props, options, about, premise, change }) {
  const result = { [name]: { html, options, about } };
  if (change) {
    const scenario = await withChange(premise, change);
    const focus = [...document.querySelectorAll("#plan-editor .fold")].findIndex((fold) => fold.open);
    openScenario(scenario, { result, focus: Math.max(focus, 0) });
  } else {
    requirePremise(premise);
    for (const [id, values] of Object.entries(props)) setProps(idFrom(id), values);
    show({ ...kept.results, ...result });
  }
}

document.addEventListener("input", ({ target }) => target.closest(".panel, .editor") && (typedAt = performance.now()), true);
on("addressed", ({ entry, isOpen }) => {
  returning = isOpen ? {} : entry.results ?? {};
  if (isOpen) show({ ...entry.results, ...kept.results });
});
on("mounted", () => Object.values(kept.results).forEach(({ html }) => fill(html)));
on("opened", ({ before, scenario, result, history }) => {
  const holds = (keys) => before && same(before, scenario, keys);
  const lasting = Object.entries(kept.results).filter(([, { about }]) => holds(about));
  show({ ...Object.fromEntries(lasting), ...(history === "replace" ? returning : {}), ...result });
  returning = {};
  if (!before || holds(["model", "data"])) return;
  for (const failure of document.querySelectorAll(".failure")) failure.replaceChildren();
  if (!holds(["data"])) for (const option of ["origin", "today"]) setProps({ option }, { value: 0 });
});
