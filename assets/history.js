// The address holds the scenario and the view; the browser's history entry holds the rest, for a reload and for Back.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const DRAGGING_MS = 350; // Safari allows 100 writes in 30 seconds
  const RESTING_MS = 60;
  const ONE_STEP_MS = 1500; // edits of one value that follow this closely are undone together
  let token = null;
  let mode = "replace"; // or "push" when a new step has begun, or "keep" while the address must stay as it is
  let written = "";
  let timer;
  let lastEdit = {};
  let isBehind = false; // whether the scenario has been edited since its token was made

  app.place = {}; // what the address holds besides the scenario
  app.kept = { inputs: {}, results: {}, pins: [], aside: null, prediction: null, running: [] };

  const partOption = () => `${app.state.view}_part`;

  function address() {
    const part = app.state.options[partOption()];
    if (part) app.place.part = part;
    else delete app.place.part;
    return `${location.href.split("#")[0]}#${new URLSearchParams({ s: token, ...app.place })}`;
  }

  app.writeAddress = () => {
    clearTimeout(timer);
    timer = undefined;
    if (!token || mode === "keep") return;
    const [href, kept] = [address(), JSON.stringify(app.kept)];
    const moved = href !== location.href;
    if (!moved && kept === written) return;
    try {
      history[moved && mode === "push" ? "pushState" : "replaceState"](kept, "", href);
    } catch {
      timer = setTimeout(app.writeAddress, 2000); // too many writes
      return;
    }
    written = kept;
    if (moved) mode = "replace";
  };

  const writeSoon = () => (timer ??= setTimeout(app.writeAddress, app.state.dragging ? DRAGGING_MS : RESTING_MS));

  /** What changes from now on is one step for the Back button. */
  app.beginStep = () => {
    app.writeAddress();
    mode = "push";
    lastEdit = {};
    writeSoon();
  };

  /** Leave the address alone until the scenario that has been asked for has opened. */
  app.awaitOpening = () => (mode = "keep");

  app.keep = (changes) => {
    Object.assign(app.kept, changes);
    writeSoon();
  };

  /** Let a control's setting outlast a reload. */
  app.keepInput = (id, props) => app.keep({ inputs: { ...app.kept.inputs, [JSON.stringify(id)]: props } });

  app.readAddress = () => {
    const { s = null, ...place } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
    const understood = s !== null || location.hash.length < 2 || "view" in place;
    const entry = typeof history.state === "string" ? JSON.parse(history.state) : {};
    const isOpen = s !== null && s === token && !isBehind;
    written = "";
    lastEdit = {};
    mode = isOpen ? "replace" : "keep";
    app.place = place;
    if (!app.state.scenario) {
      for (const [id, props] of Object.entries(entry.inputs ?? {})) app.set(JSON.parse(id), props);
      app.state.options.pins = app.kept.pins = entry.pins ?? [];
    }
    app.emit("addressed", { entry, isOpen, isFirst: !app.state.scenario });
    app.show(document.getElementById(`view-${place.view}`) ? place.view : "explore");
    const parts = [...document.querySelectorAll(`[data-of="${partOption()}"]`)].map(({ dataset }) => dataset.part);
    if (parts.length && (place.part || app.state.options[partOption()])) app.showPart(parts.includes(place.part) ? place.part : parts[0]);
    if (isOpen) return;
    token = null;
    app.set("address", { data: { token: understood ? s : "", place, nonce: Math.random() } });
  };

  const on = (name, listener) => document.addEventListener(`fracepi:${name}`, ({ detail }) => listener(detail));
  on("opening", (opened) => {
    app.writeAddress();
    mode = opened.history;
    token = null;
    lastEdit = {};
  });
  on("edited", (path) => {
    const isHeld = app.state.dragging && lastEdit.drag === app.state.drags;
    if (path !== lastEdit.path || !(isHeld || performance.now() - lastEdit.at < ONE_STEP_MS)) app.beginStep();
    lastEdit = { path, at: performance.now(), drag: app.state.drags };
    isBehind = true;
  });
  on("updated", (update) => {
    token = update.token;
    isBehind = !update.isNewest;
    writeSoon();
  });
  document.addEventListener("click", ({ target }) => target.matches(".tabs input") && app.beginStep(), true);
  window.addEventListener("popstate", () => app.state.scenario && app.readAddress());
})();
