// Every chart as a file: the control on its frame, and the words from the page that go with it.
import { addActions, on } from "./events.js";
import { _ } from "./messages.js";
import { pngOf, svgOf } from "./pictures.js";
import { plotIn } from "./plots.js";
import { csvOf, plain, rowsOf } from "./tables.js";

const ICON = '<svg viewBox="0 0 16 16" aria-hidden="true"><path d="M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10"/></svg>';
const KEPT_MS = 60000; // for the browser to fetch a file

const tidy = (text) => text.replace(/[ \n\t]+/g, " ").trim();
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** The nearest heading among the elements before this one, up to a table or another chart. */
function headingBefore(element) {
  for (let before = element.previousElementSibling; before && !before.matches(".chart"); before = before.previousElementSibling) {
    if (before.querySelector("table")) break;
    const heading = before.matches("h2") ? before : !before.querySelector(".chart") && before.querySelector("h2");
    if (heading?.offsetParent) return tidy(heading.innerText);
  }
  return "";
}

/** A chart's own heading. Without one, it is its description, after the heading of the section if there is one. */
function titleOf(frame) {
  const own = headingBefore(frame);
  if (own) return own;
  const description = tidy(frame.querySelector("[role=img]").getAttribute("aria-label"));
  const name = description.endsWith(".") ? description.split(/\.(?: |$)/)[0] : description; // further sentences point to the page
  for (let outer = frame.parentElement; !outer.matches(".part, .view, main"); outer = outer.parentElement) {
    const section = headingBefore(outer);
    if (section) return `${section} · ${name}`;
  }
  const subtitle = frame.closest(".view")?.querySelector("h1 small"); // such a headline is a title, and not a finding
  return subtitle ? tidy(`${subtitle.textContent} · ${subtitle.previousSibling.textContent}`) : name;
}

/** What stands right under the chart, the source under its heading, and the credit that its data carry or its part of the view gives. */
function notesOf(frame) {
  const under = frame.nextElementSibling?.matches(".caption, [role=status]") ? frame.nextElementSibling.innerText.split("\n") : [];
  const plots = [...frame.parentElement.querySelectorAll(":scope > .chart .js-plotly-plot")];
  const carried = (frame.closest(".part") ? plots : [plotIn(frame)]).flatMap(({ data }) => data.flatMap(({ meta }) => meta?.credit ?? []));
  const sources = [...(frame.closest(".part")?.querySelectorAll(".source") ?? [])];
  const isOfData = (source) => !carried.length && tidy(source.textContent).startsWith(_("Data: {credit}", { credit: "" }));
  const given = sources.filter((source) => source.matches("h2 + *") || isOfData(source)).map(({ textContent }) => textContent);
  const credits = [...given, ...carried.map(plain)].map(tidy);
  const aboutPage = tidy(frame.nextElementSibling?.querySelector(".about-the-page")?.innerText ?? "");
  const notes = under.map(tidy).filter((note) => !aboutPage.includes(note));
  return [...new Set([...notes, ...credits.filter((credit) => !notes.some((note) => note.includes(credit)))])];
}

function tableOf(figure, title, notes) {
  const words = {
    value: title,
    lower: (name) => _("{name}, lower end", { name }),
    upper: (name) => _("{name}, upper end", { name }),
    edge: (name) => _("{name}, its edge", { name }),
  };
  const quantity = plain(figure.layout.yaxis.title?.text);
  const caveat = _("These are the numbers as drawn. What leaves the chart may be missing, or cut off at its edge.");
  return new Blob(["\ufeff", csvOf(rowsOf(figure, words), [...new Set([title, quantity || title]), ...notes, caveat])], { type: "text/csv" }); // the mark tells Excel of UTF-8
}

const WRITERS = { png: pngOf, svg: svgOf, csv: tableOf };

export const fileOf = async (frame, format) => WRITERS[format](plotIn(frame), titleOf(frame), notesOf(frame));

export function fileName(frame, format) {
  const words = `fracepi ${titleOf(frame)}`.normalize("NFKC").toLowerCase().replace(/['’]/g, "").match(/[\p{L}\p{N}]+/gu);
  return `${words.join("-").slice(0, 110)}.${format}`;
}

export function save(file, name) {
  const href = URL.createObjectURL(file);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

addActions({
  async saveChart({ chart, format }, button) {
    const frame = document.getElementById(`${chart}-frame`);
    button.closest(".menu").firstElementChild.focus({ preventScroll: true }); // the menu is about to close
    save(await fileOf(frame, format), fileName(frame, format));
  },
});

function controlFor(chart) {
  const summary = make("summary", { innerHTML: ICON, title: _("Download this chart") });
  summary.setAttribute("aria-label", summary.title);
  const [control, formats] = [make("details", { className: "menu saving" }), make("div")];
  for (const format of Object.keys(WRITERS)) {
    const button = formats.appendChild(make("button", { className: "button", textContent: format.toUpperCase() }));
    Object.assign(button.dataset, { action: "saveChart", chart, format });
  }
  control.append(summary, formats);
  return control;
}

on("drawn", (frame) => {
  const [plot, control] = [plotIn(frame), frame.appendChild(controlFor(frame.querySelector("[role=img]").id))];
  const offer = () => control.toggleAttribute("hidden", !plot.data.length);
  plot.on("plotly_afterplot", offer);
  offer();
});
