// Reads the model editor's tables (fracepi/templates/editor.html) into a draft for the server to check.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const rowsOf = (kind) => [...document.querySelectorAll(`#editor-tables [data-kind="${kind}"] tbody tr`)];
  const cellOf = (row, key) => row.querySelector(`[data-key="${key}"]`);

  /** What the table has no column for, such as a parameter's unit, rides along in data-rest. */
  function itemOf(row) {
    const item = JSON.parse(row.dataset.rest);
    for (const { dataset, value } of row.querySelectorAll("input")) {
      const number = "number" in dataset ? app.numberFrom(value, dataset.key === "initial") : NaN;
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
    if (typeof app.state.scenario.model === "string" && name.value === name.defaultValue) name.value = `My ${name.value.split(":")[0]}`;
    const begun = (item) => ["name", "from", "to", "rate"].some((key) => key in item);
    const model = { name: name.value };
    for (const kind of ["compartments", "parameters", "flows"]) model[kind] = rowsOf(kind).map(itemOf).filter(begun);
    for (const flow of model.flows) flow.rate ??= ""; // so that the server's answer names the flow
    app.set("editor-draft", { data: { model, nonce: Math.random() } });
  }

  Object.assign(app.actions, {
    addRow({ kind }) {
      const row = document.getElementById(`new-${kind}`).content.firstElementChild.cloneNode(true);
      document.querySelector(`#editor-tables [data-kind="${kind}"] tbody`).append(row);
      row.querySelector("input").focus();
    },
    removeRow(_, button) {
      document.getElementById(`add-${button.closest("table").dataset.kind}`).focus();
      button.closest("tr").remove();
      submit();
    },
  });

  document.addEventListener("change", ({ target }) => target.closest("#editor-tables") && submit());

  // A slider that moves takes its cell with it.
  document.addEventListener("fracepi:edited", ({ detail: path }) => {
    const [group, name] = path.split(".");
    const [kind, key] = { parameters: ["parameters", "default"], initial: ["compartments", "initial"] }[group] ?? [];
    const row = kind && rowsOf(kind).find((candidate) => cellOf(candidate, "name").value.trim() === name);
    if (row) cellOf(row, key).value = app.read(path);
  });
})();
