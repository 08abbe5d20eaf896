// Gives each Dash callback one request in flight at a time. Dash applies a callback's set_props whenever its answer
// arrives, so otherwise a slow answer to an earlier click or edit would undo a later one.
// Dash tells only the console of a request that fails, so this tells the user.
(() => {
  const app = (window.fracepi ??= { actions: {} });
  const send = window.fetch.bind(window);
  const answered = new Map(); // a callback → when its newest request will have been read to the end
  const fail = (cause) => app.say(`That did not work. ${cause} Your scenario is unchanged.`);
  app.callbacksInFlight = 0;

  async function watch(answer) {
    app.callbacksInFlight += 1;
    try {
      const response = (await answer).clone();
      if (response.ok) await response.blob();
      else fail((await app.refusal(response)).message);
    } catch {
      fail("The server is not answering.");
    }
    app.callbacksInFlight -= 1;
  }

  window.fetch = (url, options) => {
    if (!String(url).includes("_dash-update-component")) return send(url, options);
    const callback = JSON.parse(options.body).output;
    const answer = Promise.resolve(answered.get(callback)).then(() => send(url, options));
    answered.set(callback, watch(answer));
    return answer;
  };

  const isOurs = (place) => String(place).includes("/assets/");
  const failInPage = (error) => fail(`The fault lies in fracepi's page (${error?.message}).`);
  window.addEventListener("error", ({ filename, error }) => isOurs(filename) && failInPage(error));
  window.addEventListener("unhandledrejection", ({ reason }) => isOurs(reason?.stack) && failInPage(reason));
})();
