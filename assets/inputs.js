// The inputs other than sliders. Their ids name a path in the scenario, or a live option.
import { callbackInputs, expose, triggeredBy } from "./dash.js";
import { keepInput } from "./history.js";
import { setOptions } from "./live.js";
import { edit, isTouched, read } from "./sliders.js";

const changedInputs = () => callbackInputs().filter(({ id, property }) => triggeredBy(id, property));

expose({
  fieldsChanged() {
    for (const { id, value } of changedInputs()) {
      const before = read(id.field) ?? "";
      const given = value || (typeof before === "number" || value === 0 ? 0 : ""); // an emptied box of numbers gives ""
      if (isTouched(document.getElementById(JSON.stringify(id))) && before !== given) edit(id.field, given);
    }
  },
  optionsChanged() {
    for (const { id, property, value } of changedInputs()) {
      const parts = document.querySelectorAll(`[data-of="${id.option}"]`);
      for (const part of parts) part.classList.toggle("shown", part.dataset.part === value);
      if (!parts.length) keepInput(id, { [property]: value }); // the address holds a view's part
      setOptions({ [id.option ?? id.switch]: value });
    }
  },
  settingChanged: (value, id) => keepInput(id, { value }),
});

// A fold is a live option too, under its id.
document.addEventListener("toggle", ({ target }) => target.id && setOptions({ [target.id.replaceAll("-", "_")]: target.open }), true);
