// Turns the sliders of fracepi/dashboard/shell/widgets.py into edits of the scenario, and keeps them showing it.
import { expose, noUpdate, setProps, triggeredBy } from "./dash.js";
import { emit, on } from "./events.js";
import { endDrag, refresh, startDrag, state } from "./live.js";
import { _, decimalMark, dismiss, locale, say } from "./messages.js";
import { dateFrom, numberFrom, setValue, textOf, valueAt } from "./values.js";

const DAY_MS = 86400000;

const showing = new WeakMap(); // a slider's element → the value, position and text that it was last given
// Dash also calls back when controls are rebuilt or set, at times with the values of the scenario before.
// Only a control that the user has touched since this scenario opened may edit it.
let touched = new WeakSet();
let opening = ""; // marks the controls that were built for this scenario
let complained = false; // about a typed value

const sliderAt = (path) => document.querySelector(`.slider[data-path="${CSS.escape(path)}"]`);

export const specOf = (element) => JSON.parse(element.dataset.spec);
export const isTouched = (element) => touched.has(element);
export const read = (path) => valueAt(state.scenario, path);

export function edit(path, value) {
  const slider = sliderAt(path);
  setValue(state.scenario, path, value, slider ? specOf(slider).ties : {});
  emit("edited", path);
  refresh();
}

function positionOf({ range: [low, high, log] }, value) {
  const inside = Math.min(Math.max(value ?? high, low), high);
  return log ? Math.log10(inside) : inside;
}

function valueOf({ range: [, , log] }, position) {
  return Number(log ? (10 ** position).toPrecision(4) : position.toPrecision(10));
}

const dateOf = (spec, day) => new Date(Date.parse(spec.day_0) + day * DAY_MS);
const textFor = (spec, value) => (value === null ? spec.blank : spec.as_date ? dateText(spec, value) : textOf(value, decimalMark));

function dateText(spec, number) {
  const [year, month, day] = dateOf(spec, number).toISOString().slice(0, 10).split("-");
  // Translators: a date in a box that can be typed in. The page reads this form, and {day}.{month}.{year}.
  return _("{year}-{month}-{day}", { year, month, day });
}

function showDate(element, day) {
  const spec = specOf(element);
  const date = spec.day_0 && !spec.as_date && day !== null && dateOf(spec, day);
  element.querySelector(".slider-help").dataset.date = date ? date.toLocaleDateString(locale, { dateStyle: "medium", timeZone: "UTC" }) : "";
}

function remember(element, value, position) {
  showDate(element, value);
  const now = { value, position, text: textFor(specOf(element), value) };
  showing.set(element, now);
  element.querySelector("[role=slider]")?.setAttribute("aria-valuetext", now.text);
  return now;
}

/** Each of these three returns the value that the slider is to show. */
function accept(spec, value) {
  if (complained) dismiss();
  edit(spec.path, value);
  const taken = read(spec.path);
  complained = taken !== value;
  if (complained) say(_("A measure must end after it starts, so its end was set to {day}.", { day: spec.as_date ? textFor(spec, taken) : _("day {day}", { day: taken }) }));
  return taken;
}

function refuse(spec, typed) {
  complained = Boolean(typed);
  if (typed && spec.as_date) say(_('{label} needs a date from {example} on; "{typed}" is not one.', { label: spec.label, example: textFor(spec, spec.range[0]), typed }));
  else if (typed && spec.day_0) say(_('{label} needs the number of a day, or a date such as {example}; "{typed}" is neither.', { label: spec.label, example: dateText(spec, 0), typed }));
  else if (typed) say(_('{label} needs a number, such as {example}; "{typed}" is not one.', { label: spec.label, example: textOf(spec.value ?? 1, decimalMark), typed }));
  return read(spec.path) ?? (spec.blank ? null : spec.value);
}

function takeTyped(spec, typed) {
  const day = (dateFrom(typed ?? "", locale) - Date.parse(spec.day_0)) / DAY_MS;
  const isDate = Number.isFinite(day);
  const percent = spec.range[1] <= 1 && /^(.+)%\s*$/.exec(typed ?? "");
  const number = numberFrom(percent ? percent[1] : typed ?? "", spec.range[1] > 100, decimalMark);
  const value = isDate ? day : percent ? Number((number / 100).toPrecision(12)) : number;
  if (Number.isFinite(value) && (!spec.as_date || (isDate && value >= spec.range[0]))) return accept(spec, value);
  return spec.optional && ["", spec.blank].includes(typed) ? accept(spec, null) : refuse(spec, typed);
}

/** The clientside callback of every slider. Returns its new position and text. */
function sliderChanged(position, typed, resets, { path }) {
  const [element, same] = [sliderAt(path), noUpdate()];
  if (!touched.has(element)) return [same, same];
  const [spec, before] = [specOf(element), showing.get(element)];
  const isMoved = position !== before?.position && position !== positionOf(spec, read(path) ?? spec.value);
  if (isMoved && triggeredBy({ part: "slider", path }, "value")) {
    const value = valueOf(spec, position);
    edit(path, value);
    return [same, remember(element, value, position).text];
  }
  const isReset = triggeredBy({ part: "reset", path }, "n_clicks");
  if (!isReset && !(typed !== before?.text && triggeredBy({ part: "box", path }, "value"))) return [same, same];
  const value = isReset ? accept(spec, spec.value) : takeTyped(spec, typed);
  const now = remember(element, value, positionOf(spec, value ?? spec.value));
  return [now.position, now.text];
}

/** Unfold a slider and scroll the panel to it. */
export function reveal(slider) {
  const fold = slider.closest("details");
  if (fold) fold.open = true;
  const panel = slider.closest(".panel");
  const below = slider.getBoundingClientRect().bottom - panel.getBoundingClientRect().bottom;
  if (below > 0) panel.scrollTop += below + 12;
}

/** Move every slider that something else has changed. Those of an earlier scenario are about to be replaced. */
export function syncSliders() {
  for (const element of document.querySelectorAll(`[data-opened="${opening}"] .slider`)) {
    const spec = specOf(element);
    const value = read(spec.path);
    if (value === undefined || showing.get(element)?.value === value) continue;
    const fresh = !showing.has(element) && value === spec.value;
    const now = remember(element, value, positionOf(spec, value ?? spec.value));
    if (fresh) continue;
    setProps({ part: "slider", path: spec.path }, { value: now.position });
    setProps({ part: "box", path: spec.path }, { value: now.text });
  }
}

// Each change that passes through Dash costs a visit to every component on the page. So a drag is read
// straight from the thumb, and Dash hears of the value on release.
const following = new MutationObserver(([{ target: thumb }]) => {
  const element = thumb.closest(".slider");
  const spec = specOf(element);
  const value = valueOf(spec, Number(thumb.getAttribute("aria-valuenow")));
  element.querySelector(".slider-box input").value = textFor(spec, value);
  showDate(element, value);
  edit(spec.path, value);
});

function grab({ target }) {
  const track = target.closest?.(".slider-track");
  if (!track) return;
  startDrag(track.closest(".slider").dataset.path);
  following.observe(track.querySelector("[role=slider]"), { attributeFilter: ["aria-valuenow"] });
}

function release() {
  following.disconnect();
  endDrag();
}

/** A choice of several is also worked through the marks beside its input. */
const controlOf = (target) => target.closest?.(".slider") ?? target.closest?.(".mantine-MultiSelect-root")?.querySelector("input[id]") ?? target;

expose({ sliderChanged });
on("opened", ({ nonce }) => {
  touched = new WeakSet();
  opening = nonce;
});
on("settled", syncSliders);
on("built", refresh);
for (const name of ["pointerdown", "keydown", "input", "click"]) {
  document.addEventListener(name, ({ target }) => touched.add(controlOf(target)), true);
}
document.addEventListener("pointerdown", grab, true);
for (const name of ["pointerup", "pointercancel"]) document.addEventListener(name, release, true);
