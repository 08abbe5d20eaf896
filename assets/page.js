// The page as a whole: its address, its views, its theme, and the buttons that need no server.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const ADDRESS_MS = 350; // browsers limit how often history may be rewritten
  const NARROW = matchMedia("(max-width: 560px)");
  let token = null;
  let historyMode = "replace";
  let addressTimer;

  app.say = (message) => {
    app.set("message-text", { children: message });
    app.set("message", { hidden: false });
  };

  app.place = {}; // what the address holds besides the scenario

  app.address = () => `${location.href.split("#")[0]}#${new URLSearchParams({ s: token, ...app.place })}`;

  app.writeAddress = () => {
    clearTimeout(addressTimer);
    addressTimer = undefined;
    if (!token || historyMode === "keep" || app.address() === location.href) return;
    history[historyMode === "push" ? "pushState" : "replaceState"](null, "", app.address());
    historyMode = "replace";
  };

  /** Leave the address alone until the scenario that has been asked for has opened. */
  app.awaitOpening = () => (historyMode = "keep");

  app.openDialog = (...content) => {
    document.getElementById("dialog-body").replaceChildren(...content);
    document.getElementById("dialog").showModal();
  };

  function readAddress() {
    const { s = null, ...place } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
    const understood = s !== null || location.hash.length < 2 || "view" in place;
    app.awaitOpening();
    app.place = place;
    app.emit("addressed");
    app.show(document.getElementById(`view-${place.view}`) ? place.view : "explore");
    const option = `${app.state.view}_part`;
    if (document.querySelector(`[data-of="${option}"][data-part="${CSS.escape(place.part)}"]`)) app.set({ option }, { value: place.part });
    app.set("address", { data: { token: understood ? s : "", place, nonce: Math.random() } });
  }

  app.show = (view) => {
    app.state.view = document.body.dataset.view = app.place.view = view;
    if (view === "explore") delete app.place.view;
    for (const tab of document.querySelectorAll("nav [data-view]")) tab.setAttribute("aria-current", tab.dataset.view === view && "page");
    for (const section of document.querySelectorAll(".view")) section.classList.toggle("shown", section.dataset.shows === view);
    app.emit("shown", view);
    app.refresh();
  };

  function applyTheme() {
    const dark = (localStorage.getItem("fracepi-theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark";
    app.set("theme", { forceColorScheme: dark ? "dark" : "light" });
    app.setOptions({ dark, narrow: NARROW.matches });
  }

  async function openScenarioFile(input) {
    const [file] = input.files;
    if (!file) return;
    try {
      const scenario = await app.post("scenario", file.slice(0, 1_000_001));
      app.set("opened", { data: { scenario, history: "push", nonce: String(Math.random()) } });
    } catch (error) {
      app.say(`${file.name} was not opened. ${error.message}`);
    }
    input.value = "";
  }

  Object.assign(app.actions, {
    view: ({ view }) => app.show(view),
    goto({ view, part }) {
      app.show(view);
      app.set({ option: `${view}_part` }, { value: part });
      scrollTo(0, 0);
    },
    dismiss: () => app.set("message", { hidden: true }),
    choose: ({ input }) => document.getElementById(input).click(),
    theme() {
      localStorage.setItem("fracepi-theme", app.state.options.dark ? "light" : "dark");
      applyTheme();
    },
    async copy(_, button) {
      app.writeAddress();
      try {
        await navigator.clipboard.writeText(location.href);
        button.classList.add("done");
        setTimeout(() => button.classList.remove("done"), 1500);
      } catch {
        app.say("This browser does not let the page copy. The link is in the address bar.");
      }
    },
    pin() {
      const { data, uncertainty, comparison, ...pinned } = structuredClone(app.state.scenario);
      app.setOptions({ pins: [...(app.state.options.pins ?? []), pinned].slice(-3) });
    },
    unpin: () => app.setOptions({ pins: [] }),
    async image({ format }) {
      const { data, layout } = document.querySelector("#chart-trajectory .js-plotly-plot");
      const plain = (id) => document.getElementById(id)?.innerHTML ?? "";
      const title = { text: plain("chart-title"), subtitle: { text: plain("credit") }, x: 0.02, y: 0.95 };
      const figure = { data, layout: { ...layout, title, margin: { ...layout.margin, t: 120 } } };
      const href = await Plotly.toImage(figure, { format, width: 1100, height: 620, scale: format === "png" ? 2 : 1 });
      Object.assign(document.createElement("a"), { href, download: `fracepi.${format}` }).click();
    },
  });

  function start() {
    document.addEventListener("click", ({ target }) => {
      const button = target.closest("[data-action]");
      if (button) app.actions[button.dataset.action](button.dataset, button);
      for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target) && !target.closest("button");
    });
    document.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
    });
    document.addEventListener("toggle", ({ target }) => target.id && app.setOptions({ [target.id.replaceAll("-", "_")]: target.open }), true);
    document.getElementById("scenario-file").addEventListener("change", ({ target }) => openScenarioFile(target));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", applyTheme);
    NARROW.addEventListener("change", applyTheme);
    window.addEventListener("popstate", readAddress);

    let example = null;
    app.on("opened", (opened) => {
      app.writeAddress();
      historyMode = opened.history;
      token = null;
      if (opened.note) app.say(opened.note);
      else if (opened.history === "push") app.actions.dismiss();
    });
    app.on("edited", () => historyMode === "keep" && (historyMode = "push"));
    app.on("updated", (update) => {
      token = update.token;
      app.place.part = app.state.options[`${app.state.view}_part`];
      if (!app.place.part) delete app.place.part;
      if (app.state.dragging) addressTimer ??= setTimeout(app.writeAddress, ADDRESS_MS);
      else addressTimer ??= setTimeout(app.writeAddress, 60);
      if (example && !update.preset) app.set("preset", { value: null });
      example = update.preset;
    });
    const rebuilt = new MutationObserver(() => app.emit("built"));
    for (const part of document.querySelectorAll("#controls, .panel .own")) rebuilt.observe(part, { childList: true });
    app.set("visitor", { data: crypto.getRandomValues(new Uint32Array(4)).join("-") });
    applyTheme();
    readAddress();
  }

  // Dash draws the layout some time after the scripts have run.
  const waiting = new MutationObserver(() => {
    if (!document.getElementById("controls")) return;
    waiting.disconnect();
    setTimeout(start);
  });
  waiting.observe(document.body, { childList: true, subtree: true });
})();
