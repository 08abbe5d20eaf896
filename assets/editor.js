// Reads the model editor's tables (fracepi/dashboard/views/learn/editor.html) into a draft for the server to check.
import { send } from "./dash.js";
import { addActions, on } from "./events.js";
import { decimalMark } from "./messages.js";
import { read } from "./sliders.js";
import { numberFrom, textOf } from "./values.js";

const tables = () => [...document.querySelectorAll("#editor-tables table")];
const rowsOf = (table) => [...table.tBodies[0].rows];
const cellOf = (row, key) => row.querySelector(`[data-key="${key}"]`);
const isBegun = (item) => ["name", "from", "to", "rate"].some((key) => key in item);

/** data-rest holds the row as it is stored. A cell shows that in the reader's language, so only a changed one is read. */
function itemOf(row) {
  const item = JSON.parse(row.dataset.rest);
  for (const { dataset, value, defaultValue } of row.querySelectorAll("input")) {
    if (value === defaultValue && dataset.key in item) continue;
    const number = "number" in dataset ? numberFrom(value, dataset.key === "initial", decimalMark) : NaN;
    if (value.trim() === "") delete item[dataset.key];
    else item[dataset.key] = Number.isFinite(number) ? number : value.trim();
  }
  for (const { dataset, value } of row.querySelectorAll("select")) {
    for (const flag of dataset.flags.split(" ")) item[flag] = value.split(" ").includes(flag);
  }
  return item;
}

function submit() {
  const name = document.getElementById("editor-name");
  if (name.value === name.defaultValue) name.value = name.defaultValue = name.dataset.shown;
  const model = { name: name.value === name.dataset.shown ? name.dataset.stored : name.value };
  for (const table of tables()) model[table.dataset.kind] = rowsOf(table).map(itemOf).filter(isBegun);
  for (const flow of model.flows) flow.rate ??= ""; // so that the server's answer names the flow
  send("editor-draft", { model });
}

addActions({
  addRow({ kind }) {
    const row = document.getElementById(`new-${kind}`).content.firstElementChild.cloneNode(true);
    document.querySelector(`#editor-tables [data-kind="${kind}"] tbody`).append(row);
    row.querySelector("input").focus();
  },
  removeRow(data, button) {
    document.getElementById(`add-${button.closest("table").dataset.kind}`).focus();
    button.closest("tr").remove();
    submit();
  },
});

document.addEventListener("change", ({ target }) => target.closest("#editor-tables") && submit());

// A slider that moves takes its cell with it.
on("edited", (path) => {
  const [group, name] = path.split(".");
  const table = tables().find(({ dataset }) => dataset.sliders === group);
  const row = table && rowsOf(table).find((candidate) => cellOf(candidate, "name").value.trim() === name);
  if (!row) return;
  const cell = row.querySelector("[data-number]");
  row.dataset.rest = JSON.stringify({ ...JSON.parse(row.dataset.rest), [cell.dataset.key]: read(path) });
  cell.value = cell.defaultValue = textOf(read(path), decimalMark);
});
