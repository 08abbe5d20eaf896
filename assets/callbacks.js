// Gives each Dash callback one request in flight at a time. Dash applies a callback's set_props whenever its answer
// arrives, so otherwise a slow answer to an earlier click or edit would undo a later one.
(() => {
  const send = window.fetch.bind(window);
  const answered = new Map(); // a callback → when its newest request will have been read to the end

  window.fetch = (url, options) => {
    if (!String(url).includes("_dash-update-component")) return send(url, options);
    const callback = JSON.parse(options.body).output;
    const answer = Promise.resolve(answered.get(callback)).then(() => send(url, options));
    answered.set(callback, answer.then((response) => response.clone().blob()).catch(() => {})); // Dash reports failures
    return answer;
  };
})();
