// The page as a whole: its views, its theme, and the buttons that need no server.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const NARROW = matchMedia("(max-width: 560px)");

  app.say = (message) => {
    app.set("message-text", { children: message });
    app.set("message", { hidden: false });
  };

  app.openDialog = (...content) => {
    document.getElementById("dialog-body").replaceChildren(...content);
    document.getElementById("dialog").showModal();
  };

  app.show = (view) => {
    app.state.view = document.body.dataset.view = app.place.view = view;
    if (view === "explore") delete app.place.view;
    for (const tab of document.querySelectorAll("nav [data-view]")) tab.setAttribute("aria-current", tab.dataset.view === view && "page");
    for (const section of document.querySelectorAll(".view")) section.classList.toggle("shown", section.dataset.shows === view);
    app.emit("shown", view);
    app.refresh();
  };

  app.showPart = (part) => {
    const option = `${app.state.view}_part`;
    app.state.options[option] = part;
    app.set({ option }, { value: part });
  };

  /** Browsers keep their clipboard from pages on plain http, but still obey the older command. */
  async function copyText(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      const box = Object.assign(document.createElement("textarea"), { value: text, readOnly: true, className: "link-to-copy" });
      box.setAttribute("aria-label", "The link");
      app.openDialog("This browser does not let the page copy. Copy the link from here:", box);
      box.select();
      box.setSelectionRange(0, text.length); // iOS ignores select()
      const copied = document.execCommand("copy");
      if (copied) document.getElementById("dialog").close();
      return copied;
    }
  }

  function setPins(pins) {
    app.keep({ pins });
    app.setOptions({ pins });
  }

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
    view({ view }) {
      app.beginStep();
      app.show(view);
    },
    goto({ view, part }) {
      app.actions.view({ view });
      app.showPart(part);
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
      if (!(await copyText(location.href))) return;
      button.classList.add("done");
      setTimeout(() => button.classList.remove("done"), 1500);
    },
    pin() {
      const { data, uncertainty, comparison, ...pinned } = structuredClone(app.state.scenario);
      setPins([...app.kept.pins, pinned].slice(-3));
    },
    unpin: () => setPins([]),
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

    let example = null;
    app.on("opened", (opened) => {
      if (opened.note) app.say(opened.note);
      else if (opened.history === "push") app.actions.dismiss();
    });
    app.on("updated", (update) => {
      if (example && !update.preset) app.set("preset", { value: null });
      example = update.preset;
    });
    const rebuilt = new MutationObserver(() => app.emit("built"));
    for (const part of document.querySelectorAll("#controls, .panel .own")) rebuilt.observe(part, { childList: true });
    app.set("visitor", { data: crypto.getRandomValues(new Uint32Array(4)).join("-") });
    applyTheme();
    app.readAddress();
  }

  // Dash draws the layout some time after the scripts have run.
  const waiting = new MutationObserver(() => {
    if (!document.getElementById("controls")) return;
    waiting.disconnect();
    setTimeout(start);
  });
  waiting.observe(document.body, { childList: true, subtree: true });
})();
