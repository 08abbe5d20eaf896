// The page's side of fracepi/dashboard/jobs.py, and uploads.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const MAX_UPLOAD_MB = 250;
  const awaited = new Set(); // jobs that have neither answered nor been cancelled
  const fail = (name, message) => (document.getElementById(`${name}-failure`).textContent = message);

  app.jobs = {
    busy(name, running) {
      app.keep({ running: [...app.kept.running.filter((other) => other !== name), ...(running ? [name] : [])] });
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
    async ended(name, result) {
      const label = document.getElementById(name).textContent;
      awaited.delete(name);
      fail(name, result.error ?? "");
      try {
        if (!result.error) await app.takeResult(name, result);
      } catch (error) {
        fail(name, `The result was not used. ${error.message}`);
      }
      const { textContent: failure, offsetParent: inSight } = document.getElementById(`${name}-failure`);
      if (failure && !inSight) app.say(`“${label}” has ended. ${failure}`);
    },
  };

  document.addEventListener("fracepi:addressed", ({ detail: { entry, isFirst } }) => {
    for (const name of isFirst ? entry.running ?? [] : []) fail(name, "It was still running when the page was left or reloaded. Start it again.");
  });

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
