// The page's side of Dash: setting props, and the functions that clientside callbacks call.
const clientside = (window.dash_clientside ??= {});

const waiting = new Map(); // props of components whose view has not been mounted yet, by id as JSON

function exists(id) {
  try {
    return window.dash_component_api.getLayout(id)?.props !== undefined;
  } catch {
    return false;
  }
}

export function setProps(id, props) {
  const key = JSON.stringify(id);
  if (exists(id)) clientside.set_props(id, props);
  else waiting.set(key, { ...waiting.get(key), ...props });
}

export function setWaitingProps() {
  const all = [...waiting];
  waiting.clear();
  for (const [key, props] of all) setProps(JSON.parse(key), props);
}

export const noUpdate = () => clientside.no_update;
export const callbackInputs = () => clientside.callback_context.inputs_list[0];

/** Sets a store's callback off, even with the same request as before. */
export const send = (store, request) => setProps(store, { data: { ...request, nonce: Math.random() } });

/** Whether this prop of the component with this id set off the clientside callback that is running. */
export function triggeredBy(id, property) {
  const name = `${typeof id === "string" ? id : JSON.stringify(id)}.${property}`;
  return clientside.callback_context.triggered.some(({ prop_id }) => prop_id === name);
}

/** Makes functions known to Dash, for `in_page` in fracepi/dashboard/shell/callbacks.py. */
export const expose = (functions) => Object.assign((clientside.fracepi ??= {}), functions);
