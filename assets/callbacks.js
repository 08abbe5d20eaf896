// The page's side of fracepi/dashboard/shell/callbacks.py. Dash tells only the console of a failure, so this tells the user.
import { expose, send, setProps } from "./dash.js";
import { addActions, emit } from "./events.js";
import { _, say } from "./messages.js";
import { fill, idFrom } from "./paint.js";
import { draw } from "./plots.js";
import { refusal } from "./server.js";

const asking = new Set(); // the callbacks that await the server, by their outputs

const jobOf = (output) => output.match(/^(.+)-result\.data$/)?.[1];

/** Jobs do not count, since the page goes on while they run. */
export const isAsking = () => [...asking].some((output) => !jobOf(output));

const fail = (cause) => say(_("That did not work. {cause} Your scenario is unchanged.", { cause }));
const failInPage = (error) => fail(_("The fault lies in fracepi's page ({detail}).", { detail: error?.message }));

expose({
  answered({ html = {}, props = {}, figures = {} }) {
    fill(html);
    for (const [id, values] of Object.entries(props)) setProps(idFrom(id), values);
    for (const [id, figure] of Object.entries(figures)) draw(id, figure);
  },
  requestBegun: ({ output }) => asking.add(output),
  async callbackEnded({ output, clientside_function: isInPage }, { error }) {
    asking.delete(output);
    if (!error) return;
    if (isInPage) return failInPage(error);
    const answer = error instanceof Response ? await refusal(error.clone()) : null; // Dash reads it too
    if (jobOf(output)) emit("jobLost", { name: jobOf(output), refusal: answer?.refused ? answer.message : null });
    else fail(answer?.message ?? _("The server is not answering."));
  },
});

// A button that is built anew with each scenario asks through a store, so that only a press sets its callback off.
addActions({ send: ({ store, request }) => send(store, JSON.parse(request)) });

const isOurs = (place) => String(place).includes("/assets/");
window.addEventListener("error", ({ filename, error }) => isOurs(filename) && failInPage(error));
window.addEventListener("unhandledrejection", ({ reason }) => isOurs(reason?.stack) && failInPage(reason));
