// Puts a view on the page when it is first opened. The other side is `mountable` in fracepi/dashboard/shell/page.py.
import { setProps, setWaitingProps } from "./dash.js";
import { emit, on } from "./events.js";
import { post } from "./server.js";

const mounting = new Map();

const sectionOf = (view) => document.getElementById(`view-${view}`);
export const isMounted = (view) => sectionOf(view).hasChildNodes();

async function fetchAndMount(view) {
  const children = await post(`view/${view}`);
  await new Promise((resolve) => {
    const observer = new MutationObserver(() => resolve(observer.disconnect()));
    observer.observe(sectionOf(view), { childList: true });
    setProps(`view-${view}`, { children });
  });
  setWaitingProps();
  emit("mounted", view);
}

/** It may be called again after a failure. */
export function mount(view) {
  if (!mounting.has(view) && !isMounted(view)) {
    mounting.set(view, fetchAndMount(view).finally(() => mounting.delete(view)));
  }
  return mounting.get(view);
}

/** Runs `action` now if the view is on the page, and otherwise when it gets there. */
export function whenMounted(view, action) {
  if (isMounted(view) && !mounting.has(view)) return action();
  let isDone = false;
  on("mounted", (other) => {
    if (other !== view || isDone) return;
    isDone = true;
    action();
  });
}
