// The page's side of fracepi/dashboard/jobs.py, and uploads.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const MAX_UPLOAD_MB = 250;
  const awaited = new Set(); // jobs that have neither answered nor been cancelled
  const fail = (name, message) => (document.getElementById(`${name}-failure`).textContent = message);

  app.jobs = {
    busy(name, running) {
      if (running) {
        awaited.add(name);
        fail(name, "");
        return;
      }
      // Dash reports a killed job by ending it without an answer.
      setTimeout(() => {
        if (!document.getElementById(name).disabled && awaited.delete(name)) fail(name, "The task failed: it was stopped before it had an answer. Nothing was changed.");
      }, 1200);
    },
    cancelled: (name) => awaited.delete(name),
    ended(name, result) {
      awaited.delete(name);
      fail(name, result.error ?? "");
      if (result.error) return;
      if (result.scenario) {
        app.set("opened", { data: { scenario: result.scenario, history: "push", nonce: result.nonce, html: result.html } });
      } else {
        app.fill(result.html);
      }
      for (const [id, props] of Object.entries(result.props)) app.set(id, props);
      app.setOptions(result.options);
    },
  };

  async function upload(body, name) {
    const status = document.getElementById("upload-status");
    try {
      if (body.size > MAX_UPLOAD_MB * 1e6) throw new Error(`It has ${Math.round(body.size / 1e6)} MB; the limit is ${MAX_UPLOAD_MB} MB.`);
      status.textContent = `Uploading ${name}…`;
      const { token } = await app.post("upload", body, 600000);
      app.set("data-source", { data: { token, name } });
    } catch (error) {
      app.say(`${name} was not uploaded. ${error.message}`);
    }
    status.textContent = "";
  }

  app.actions.paste = () => upload(new Blob([document.getElementById("data-paste").value]), "pasted text");

  document.addEventListener("change", async ({ target }) => {
    if (target.id !== "data-file" || !target.files.length) return;
    app.actions.goto({ view: "fit", part: "data" });
    await upload(target.files[0], target.files[0].name);
    target.value = "";
  });
})();
