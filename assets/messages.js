// What the page says by itself, in the visitor's language.
import { setProps } from "./dash.js";
import { addActions } from "./events.js";

const translations = new Map(Object.entries(JSON.parse(document.getElementById("translations").textContent)));

export const locale = document.documentElement.dataset.locale;
export const decimalMark = (0.5).toLocaleString(locale)[1];

/** As in fracepi/text/language.py: a whole sentence, and the values of its {places}. */
export const _ = (message, values = {}) => (translations.get(message) ?? message).replace(/\{(\w+)\}/g, (place, name) => values[name]);

export function say(message) {
  setProps("message-text", { children: message });
  setProps("message", { hidden: false });
}

export const dismiss = () => setProps("message", { hidden: true });

export function openDialog(...content) {
  document.getElementById("dialog-body").replaceChildren(...content);
  document.getElementById("dialog").showModal();
}

addActions({ dismiss });
