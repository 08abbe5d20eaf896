// Turns the controls of fracepi/dashboard/widgets.py into edits of the scenario, and keeps them showing it.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const showing = new WeakMap(); // a slider's element → the value, position and text that it was last given
  // Dash also calls back when controls are rebuilt or set, at times with the values of the scenario before.
  // Only a control that the user has touched since this scenario opened may edit it.
  let touched = new WeakSet();
  let opening = ""; // marks the controls that were built for this scenario
  let complained = false; // about a typed value

  const sliderAt = (path) => document.querySelector(`.slider[data-path="${CSS.escape(path)}"]`);
  const specOf = (element) => JSON.parse(element.dataset.spec);
  const textOf = (value, spec) => {
    if (value === null) return spec.blank;
    const rounded = Number(value.toPrecision(Number.isInteger(value) ? 15 : 6));
    return rounded !== 0 && Math.abs(rounded) < 1e-4 ? Number(value.toPrecision(4)).toExponential() : String(rounded);
  };

  function positionOf({ range: [low, high, log] }, value) {
    const inside = Math.min(Math.max(value ?? high, low), high);
    return log ? Math.log10(inside) : inside;
  }

  const valueAt = (spec, position) => Number(spec.range[2] ? (10 ** position).toPrecision(4) : position.toPrecision(10));

  /** "0,5" and "0.5" are the same. "1,000" could be either, so it is read as thousands only where a fraction cannot be meant. */
  app.numberFrom = (typed, mayBeLarge) => {
    const text = typed.replace(/[\s_']/g, "").replace("−", "-");
    const grouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) && mayBeLarge;
    return text === "" ? NaN : Number(grouped ? text.replaceAll(",", "") : text.replace(",", "."));
  };

  /** The value at a dotted path. The single order is null while compartments differ. */
  app.read = (path) => {
    const { scenario } = app.state;
    if (path === "order" && typeof scenario.order === "object") {
      const orders = new Set(Object.values(scenario.order));
      return orders.size === 1 ? [...orders][0] : null;
    }
    if (path.startsWith("order.") && typeof scenario.order === "number") return scenario.order;
    return path.split(".").reduce((inner, key) => inner?.[key], scenario);
  };

  app.edit = (path, value) => {
    const { scenario } = app.state;
    if (path.startsWith("order.") && typeof scenario.order === "number") {
      scenario.order = Object.fromEntries(Object.keys(scenario.initial).map((name) => [name, scenario.order]));
    }
    const keys = path.split(".");
    const last = keys.pop();
    const holder = keys.reduce((inner, key) => (inner[key] ??= {}), scenario);
    // A measure that is moved keeps its length, and one that is shortened lasts at least a day.
    if (last === "start_day" && holder.end_day) holder.end_day += value - (holder.start_day ?? 0);
    holder[last] = last === "end_day" && value !== null ? Math.max(value, (holder.start_day ?? 0) + 1) : value;
    app.emit("edited", path);
    app.refresh();
  };

  function showDate(element, day) {
    const { day_0: start } = specOf(element);
    const date = start && day !== null && new Date(Date.parse(start) + day * 86400000);
    const text = date ? date.toLocaleDateString("en-GB", { dateStyle: "medium", timeZone: "UTC" }) : "";
    element.querySelector(".slider-help").dataset.date = text;
  }

  function remember(element, value, position) {
    showDate(element, value);
    const now = { value, position, text: textOf(value, specOf(element)) };
    showing.set(element, now);
    element.querySelector("[role=slider]")?.setAttribute("aria-valuetext", now.text);
    return now;
  }

  /** The clientside callback of every slider. Returns its new position and text. */
  app.sliderChanged = (path, position, typed) => {
    const { no_update: same, callback_context: context } = window.dash_clientside;
    const element = sliderAt(path);
    if (!touched.has(element)) return [same, same];
    const spec = specOf(element);
    const before = showing.get(element);
    const by = (kind) => context.triggered.some(({ prop_id }) => prop_id.startsWith(`{"part":"${kind}"`));
    if (by("slider") && position !== before?.position && position !== positionOf(spec, app.read(path) ?? spec.value)) {
      const value = valueAt(spec, position);
      app.edit(path, value);
      return [same, remember(element, value, position).text];
    }
    if (by("reset") || (by("box") && typed !== before?.text)) {
      let value = by("reset") ? spec.value : app.numberFrom(typed ?? "", spec.range[1] > 100);
      if (Number.isFinite(value) || (path.endsWith(".end_day") && (by("reset") || ["", spec.blank].includes(typed)))) {
        value = Number.isFinite(value) ? value : null;
        if (complained) app.actions.dismiss();
        complained = false;
        app.edit(path, value);
        complained = app.read(path) !== value;
        if (complained) app.say(`A measure must end after it starts, so its end was set to day ${(value = app.read(path))}.`);
      } else {
        complained = Boolean(typed);
        if (typed) app.say(`${spec.label} needs a number, such as ${spec.value ?? 1}; "${typed}" is not one.`);
        value = app.read(path) ?? (spec.blank ? null : spec.value);
      }
      const now = remember(element, value, positionOf(spec, value ?? spec.value));
      return [now.position, now.text];
    }
    return [same, same];
  };

  /** The clientside callback of the other inputs, whose ids name a path in the scenario or a live option. */
  app.inputsChanged = () => {
    const { inputs_list: [inputs], triggered } = window.dash_clientside.callback_context;
    for (const { id, value, property } of inputs) {
      if (!triggered.some(({ prop_id }) => prop_id === `${JSON.stringify(id)}.${property}`)) continue;
      for (const part of document.querySelectorAll(`[data-of="${id.option}"]`)) part.classList.toggle("shown", part.dataset.part === value);
      if (id.field === undefined && !id.option?.endsWith("_part")) app.keepInput(id, { [property]: value });
      if (id.field === undefined) app.setOptions({ [id.option ?? id.switch]: value });
      else if (touched.has(document.getElementById(JSON.stringify(id))) && (app.read(id.field) ?? "") !== (value ?? "")) app.edit(id.field, value ?? "");
    }
  };

  /** Unfold a slider and scroll the panel to it. */
  app.reveal = (slider) => {
    const fold = slider.closest("details");
    if (fold) fold.open = true;
    const panel = slider.closest(".panel");
    const below = slider.getBoundingClientRect().bottom - panel.getBoundingClientRect().bottom;
    if (below > 0) panel.scrollTop += below + 12;
  };

  /** Move every slider that something else has changed. Those of an earlier scenario are about to be replaced. */
  app.syncSliders = () => {
    for (const element of document.querySelectorAll(`[data-opened="${opening}"] .slider`)) {
      const spec = specOf(element);
      const value = app.read(spec.path);
      if (value === undefined || showing.get(element)?.value === value) continue;
      const fresh = !showing.has(element) && value === spec.value;
      const now = remember(element, value, positionOf(spec, value ?? spec.value));
      if (fresh) continue;
      app.set({ part: "slider", path: spec.path }, { value: now.position });
      app.set({ part: "box", path: spec.path }, { value: now.text });
    }
  };

  for (const name of ["pointerdown", "keydown", "input", "click"]) {
    document.addEventListener(name, ({ target }) => touched.add(target.closest?.(".slider") ?? target), true);
  }
  document.addEventListener("fracepi:opened", ({ detail }) => {
    touched = new WeakSet();
    opening = detail.nonce;
  });
  document.addEventListener("fracepi:settled", () => app.syncSliders());
  document.addEventListener("fracepi:built", () => app.refresh());

  // Each change that passes through Dash costs a visit to every component on the page. So a drag is read
  // straight from the thumb, and Dash hears of the value on release.
  const following = new MutationObserver((changes) => {
    const thumb = changes[0].target;
    const element = thumb.closest(".slider");
    const spec = specOf(element);
    const value = valueAt(spec, Number(thumb.getAttribute("aria-valuenow")));
    element.querySelector(".slider-box input").value = textOf(value, spec);
    showDate(element, value);
    app.edit(spec.path, value);
  });
  document.addEventListener("pointerdown", ({ target }) => {
    const track = target.closest?.(".slider-track");
    if (!track) return;
    app.startDrag(track.closest(".slider").dataset.path);
    following.observe(track.querySelector("[role=slider]"), { attributeFilter: ["aria-valuenow"] });
  }, true);
  for (const name of ["pointerup", "pointercancel"]) {
    document.addEventListener(name, () => {
      following.disconnect();
      app.endDrag();
    }, true);
  }
})();
