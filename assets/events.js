// How a module tells those above it what has happened, and what buttons do that need no server.
const listeners = new EventTarget();
const actions = {};

export const emit = (name, detail) => listeners.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (name, listener) => listeners.addEventListener(name, ({ detail }) => listener(detail));

/** A button with data-action="name" calls that function with its dataset and itself. */
export const addActions = (functions) => Object.assign(actions, functions);

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  if (button) actions[button.dataset.action](button.dataset, button);
});
