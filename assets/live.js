// Keeps the page in step with the scenario: one request in flight at a time, always for the newest values.
// The other side is fracepi/dashboard/live.py.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const TIMEOUT_MS = 30000;
  const RETRY_MS = 1500;
  const SETTLE_MS = 120;

  const state = (app.state = { scenario: null, view: "explore", options: {}, dragging: "", drags: 0 });
  const shown = { html: {}, props: {}, figures: {}, handed: {} };
  let stored = ""; // the scenario as Dash's store has it
  let wanted = false;
  let inFlight = null;
  let settleTimer;
  let retryTimer;

  app.set = (id, props) => window.dash_clientside.set_props(id, props);
  app.emit = (name, detail) => document.dispatchEvent(new CustomEvent(`fracepi:${name}`, { detail }));
  app.on = (name, listener) => document.addEventListener(`fracepi:${name}`, (event) => listener(event.detail));

  /** An error in the server's own words. It is `refused` unless the server seems to be away. */
  app.refusal = async (response) => {
    const answer = await response.json().catch(() => null);
    const message = answer?.error ?? `The server answered with status ${response.status}.`;
    return Object.assign(new Error(message), { refused: answer !== null || response.status < 500 });
  };

  app.post = async (path, body, timeout = TIMEOUT_MS, controller = new AbortController()) => {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      controller.abort();
    }, timeout);
    try {
      const response = await fetch(`_page/${path}`, { method: "POST", body, signal: controller.signal });
      if (!response.ok) throw await app.refusal(response);
      return await response.json();
    } catch (error) {
      throw isLate ? new Error("The server did not answer in time.") : error;
    } finally {
      clearTimeout(timer);
    }
  };

  app.open = (opened) => {
    const before = state.scenario;
    app.emit("opening", opened);
    state.scenario = structuredClone(opened.scenario);
    shown.props = {};
    store();
    app.emit("opened", { ...opened, before });
    app.refresh();
  };

  app.setOptions = (options) => {
    Object.assign(state.options, options);
    app.refresh();
  };

  app.refresh = () => {
    if (!state.scenario) return;
    request();
    clearTimeout(settleTimer);
    settleTimer = setTimeout(settle, SETTLE_MS);
  };

  /** Runs once the values rest, and hands the scenario to the ordinary callbacks. */
  function settle() {
    if (state.dragging) return;
    store();
    app.emit("settled");
  }

  function store() {
    const text = JSON.stringify(state.scenario);
    if (text !== stored) app.set("scenario", { data: JSON.parse((stored = text)) });
  }

  async function request() {
    wanted = true;
    if (inFlight) return;
    inFlight = new AbortController();
    clearTimeout(retryTimer);
    await null; // lets the other edits of the same event join this request
    document.querySelector("main").setAttribute("aria-busy", true);
    while (wanted) {
      wanted = false;
      inFlight = new AbortController();
      const asked = state.scenario;
      try {
        const body = JSON.stringify({ scenario: asked, options: { ...state.options, dragging: state.dragging } });
        const update = await app.post(`live/${state.view}`, body, TIMEOUT_MS, inFlight);
        if (asked !== state.scenario) continue; // another scenario has been opened meanwhile
        report("");
        app.emit("updated", { ...update, isNewest: !wanted });
        setTimeout(paint, 0, update); // so that the next request travels while this answer is drawn
      } catch (error) {
        if (error.name === "AbortError") {
          wanted = true;
        } else if (error.refused) {
          if (!wanted) report(`${error.message} The page still shows the last result that worked.`);
        } else {
          report("The server is not answering. Your scenario is safe in this page, which will catch up when the server is back.");
          retryTimer = setTimeout(request, RETRY_MS);
          wanted = false;
        }
      }
    }
    inFlight = null;
    document.querySelector("main").setAttribute("aria-busy", false);
  }

  function report(message) {
    const box = document.getElementById("live-error");
    if (box.textContent !== message) box.textContent = message;
    document.body.classList.toggle("stale", message !== "");
  }

  /** Put HTML that the server has rendered, and escaped, into its slots. */
  app.fill = (html) => {
    for (const [id, markup] of Object.entries(html)) {
      const element = document.getElementById(id);
      if (!element || (shown.html[id] === markup && element.hasChildNodes())) continue;
      const focused = element !== document.activeElement && element.contains(document.activeElement) ? document.activeElement : null;
      element.innerHTML = shown.html[id] = markup;
      if (focused) (document.getElementById(focused.id) ?? element.querySelector(".primary, button:not(.term)") ?? element.querySelector("button"))?.focus({ preventScroll: true });
    }
  };

  function paint(update) {
    app.fill(update.html);
    for (const [id, props] of Object.entries(update.props)) {
      const text = JSON.stringify(props);
      if (shown.props[id] === text || !document.getElementById(id) && !id.startsWith("{")) continue;
      app.set(id.startsWith("{") ? JSON.parse(id) : id, props);
      shown.props[id] = text;
    }
    for (const [id, figure] of Object.entries(update.figures)) draw(id, figure);
    app.emit("painted", update);
  }

  /** During a drag the axes keep their ranges; the update after its release brings the figure's own. */
  function draw(id, figure) {
    const before = shown.figures[id];
    if (state.dragging && before && state.dragging !== "days") {
      const layout = { ...figure.layout };
      for (const axis of ["xaxis", "yaxis"]) {
        if (layout[axis].type === before.layout[axis].type && layout[axis].range && before.layout[axis].range) {
          layout[axis] = { ...layout[axis], range: before.layout[axis].range };
        }
      }
      figure = { data: figure.data, layout };
    }
    shown.figures[id] = figure;
    const chart = state.dragging && document.querySelector(`#${id} .js-plotly-plot`);
    if (!chart) return hand(id, figure);
    delete shown.handed[id];
    // Past Dash, as in controls.js, and at the size and margins that it has, which spares Plotly its measuring.
    const { width, height, _size: { l, r, t, b } } = chart._fullLayout;
    const layout = { ...figure.layout, width, height, margin: { l, r, t, b, autoexpand: false } };
    for (const axis of ["xaxis", "yaxis"]) layout[axis] = { ...layout[axis], automargin: false, ticklabeloverflow: "allow" };
    Plotly.react(chart, figure.data, layout);
  }

  /** Give Dash a figure that it does not have yet. The first one also puts the chart into its frame. */
  function hand(id, figure) {
    const text = JSON.stringify(figure);
    if (shown.handed[id] === text) return;
    shown.handed[id] = text;
    if (document.getElementById(id)) return app.set(id, { figure });
    const graph = JSON.parse(document.getElementById(`${id}-frame`).dataset.graph);
    app.set(`${id}-frame`, { children: { ...graph, props: { ...graph.props, figure } } });
  }

  app.startDrag = (path) => {
    if (state.dragging === path) return;
    state.dragging = path;
    state.drags += 1;
    inFlight?.abort(); // a slow update, with bands, must not hold up the drag
  };

  app.endDrag = () => {
    if (!state.dragging) return;
    state.dragging = "";
    app.refresh();
  };

  // A click may feed a callback that reads the scenario, so the store must not lag behind an edit.
  document.addEventListener("click", () => state.scenario && store(), true);
})();
