// Projector mode: the switch, the choice of sliders, and the play buttons.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const SWEEP_MS = 12000;
  const RUN_MS = 10000;
  let stopPlaying = null;
  let beforeSweep = null; // the order that a stopped sweep owes back

  const sliders = () => [...document.querySelectorAll(".panel .slider")];

  function showChosen() {
    if (!app.state.options.large) return;
    for (const slider of sliders()) {
      const chosen = (app.state.options.projected ?? []).includes(slider.dataset.path);
      if (chosen && !slider.classList.contains("chosen")) app.reveal(slider);
      slider.classList.toggle("chosen", chosen);
    }
  }

  function offerSliders() {
    if (!app.state.options.large) return;
    const data = sliders().map(({ dataset }) => ({ value: dataset.path, label: JSON.parse(dataset.spec).label }));
    const kept = (app.state.options.projected ?? []).filter((path) => data.some(({ value }) => value === path));
    const usual = [...document.querySelectorAll("#controls > div > .slider")].map(({ dataset }) => dataset.path);
    app.set({ option: "projected" }, { data, value: kept.length ? kept : usual });
  }

  function restoreOrder() {
    if (beforeSweep !== null) app.edit("order", beforeSweep);
    beforeSweep = null;
  }

  function project(on) {
    stopPlaying?.();
    restoreOrder();
    document.documentElement.classList.toggle("projector", on);
    app.setOptions({ large: on });
    offerSliders();
    document.querySelector(`${on ? ".projector-bar" : ".masthead"} [data-action=project]`).focus();
    if (on) document.documentElement.requestFullscreen?.().catch(() => {}); // the mode works in a window too
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /** Runs `start`, which returns how to stop. The same button, or any other play button, stops it. */
  function play(button, start) {
    const wasPlaying = button.getAttribute("aria-pressed") === "true";
    stopPlaying?.();
    if (wasPlaying) return;
    const stop = start(() => stopPlaying?.());
    button.setAttribute("aria-pressed", "true");
    stopPlaying = () => {
      stopPlaying = null;
      button.setAttribute("aria-pressed", "false");
      stop();
    };
  }

  Object.assign(app.actions, {
    project: () => project(!app.state.options.large),
    sweep: (_, button) => play(button, (finish) => {
      const began = performance.now();
      beforeSweep ??= structuredClone(app.state.scenario.order);
      const timer = setInterval(() => {
        const share = (performance.now() - began) / SWEEP_MS;
        if (share >= 1) {
          restoreOrder();
          return finish();
        }
        app.startDrag("order");
        app.edit("order", Number((0.65 + 0.35 * Math.cos(2 * Math.PI * share)).toFixed(3)));
        app.syncSliders();
      }, 90);
      return () => {
        clearInterval(timer);
        app.endDrag();
      };
    }),
    run: (_, button) => play(button, (finish) => {
      const wipe = { clipPath: ["inset(-5% 100% -5% 0)", "inset(-5% 0 -5% 0)"] };
      const runs = [...document.querySelectorAll(".view.shown .js-plotly-plot")]
        .filter((chart) => chart.offsetParent && (chart.layout.xaxis.type === "date" || chart.layout.xaxis.title?.text === "Day"))
        .map((chart) => chart.querySelector(".scatterlayer").animate(wipe, RUN_MS));
      if (!runs.length) app.say("This chart has no days to run.");
      const timer = setTimeout(finish, runs.length ? RUN_MS : 0);
      return () => {
        clearTimeout(timer);
        for (const run of runs) run.cancel();
      };
    }),
    qr() {
      app.openDialog("Making the code…");
      app.set("qr-request", { data: { address: location.href.split("#")[0], place: app.place, nonce: Math.random() } });
    },
  });

  document.addEventListener("fracepi:built", offerSliders);
  document.addEventListener("fracepi:opened", () => {
    stopPlaying?.();
    beforeSweep = null;
  });
  document.addEventListener("fracepi:edited", ({ detail: path }) => path.startsWith("order") && !stopPlaying && (beforeSweep = null));
  document.addEventListener("fracepi:painted", showChosen);
  document.addEventListener("pointerdown", ({ target }) => target.closest?.(".slider") && stopPlaying?.(), true);
  document.addEventListener("fullscreenchange", () => !document.fullscreenElement && app.state.options.large && project(false));
  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape" && app.state.options.large && !target.closest("dialog, input")) project(false);
  });
})();
