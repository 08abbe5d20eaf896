// Lessons: which step is open, the learner's prediction, and the slider that the step asks for.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const card = () => (app.state.view === "learn" ? document.querySelector(".part.shown #lesson-card") : null);
  let announced = "";

  /** Keeps the user's own scenario while lessons borrow the controls. */
  function putAside(scenario) {
    app.keep({ aside: scenario });
    document.body.classList.toggle("borrowed", scenario !== null);
  }

  function takeBack() {
    const scenario = app.kept.aside;
    if (!scenario) return;
    app.awaitOpening();
    app.set("opened", { data: { scenario, history: "push", nonce: String(Math.random()) } });
    putAside(null);
  }

  Object.assign(app.actions, {
    step({ lesson, step }) {
      app.beginStep();
      if (lesson && !app.kept.aside) putAside(structuredClone(app.state.scenario));
      if (!lesson) takeBack();
      delete app.place.lesson;
      delete app.place.step;
      if (lesson) {
        Object.assign(app.place, { lesson, step });
        app.awaitOpening();
        app.set("lesson-step", { data: { lesson, step, nonce: Math.random() } });
      }
      app.keep({ prediction: null });
      app.setOptions({ lesson, step, prediction: null });
    },
    predict({ choice }) {
      app.keep({ prediction: Number(choice) });
      app.setOptions({ prediction: Number(choice) });
      if (app.state.options.narrow) document.getElementById("lesson-box").scrollIntoView({ block: "end", behavior: "smooth" });
    },
    solve: () => app.edit(card().dataset.slider, Number(card().dataset.solution)),
    define({ title, meaning }) {
      const [heading, text] = [document.createElement("h2"), document.createElement("p")];
      [heading.textContent, text.textContent] = [title, meaning];
      app.openDialog(heading, text);
    },
  });

  document.addEventListener("fracepi:addressed", ({ detail: { entry } }) => {
    putAside(entry.aside ?? null);
    const { lesson = "", step = "1" } = app.place;
    app.keep({ prediction: entry.prediction ?? null });
    Object.assign(app.state.options, { lesson, step, prediction: app.kept.prediction });
  });

  document.addEventListener("fracepi:opened", ({ detail }) => detail.history === "push" && app.state.view !== "learn" && putAside(null));

  document.addEventListener("fracepi:painted", () => {
    const path = card()?.dataset.slider;
    for (const slider of document.querySelectorAll(".slider")) {
      const asked = slider.dataset.path === path;
      if (asked === slider.classList.contains("asked")) continue;
      slider.classList.toggle("asked", asked);
      slider.closest(".own")?.classList.toggle("lent", asked);
      if (asked) app.reveal(slider);
    }
    if (!document.querySelector(".own .asked")) for (const own of document.querySelectorAll(".lent")) own.classList.remove("lent");
    // The card is redrawn whole, so screen readers are told of its status apart from it.
    const status = card() ? document.getElementById("lesson-status").innerText : "";
    if (status !== announced && !app.state.dragging) document.getElementById("announcer").textContent = announced = status;
  });

  // A slider in focus keeps its own arrow keys. Page Up and Page Down are what presenters' clickers send.
  document.addEventListener("keydown", (event) => {
    const button = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" }[event.key];
    const typing = event.target.closest("input, textarea, select, [role=slider], dialog, .scrolls");
    const applies = event.key.startsWith("Arrow") || app.state.options.large;
    if (!button || !applies || typing || event.altKey || event.metaKey || app.state.view !== "learn") return;
    event.preventDefault();
    document.querySelector(`.part.shown #lesson-${button}`)?.click();
  });
})();
