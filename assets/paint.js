// Puts what the server has sent on the page: HTML, props and figures, each by element id.
import { setProps } from "./dash.js";
import { draw } from "./plots.js";

const shown = { html: {}, props: {} };

/** An id that is a dict is written as JSON. */
export const idFrom = (text) => (text.startsWith("{") ? JSON.parse(text) : text);

export const forgetProps = () => (shown.props = {});

function refocus(element, id) {
  const usual = element.querySelector(".primary, button:not(.term)") ?? element.querySelector("button");
  (document.getElementById(id) ?? usual)?.focus({ preventScroll: true });
}

/** Put HTML that the server has rendered, and escaped, into its slots. */
export function fill(html) {
  for (const [id, markup] of Object.entries(html)) {
    const element = document.getElementById(id);
    if (!element || (shown.html[id] === markup && element.hasChildNodes())) continue;
    const focused = document.activeElement;
    const losesFocus = element !== focused && element.contains(focused);
    element.innerHTML = shown.html[id] = markup;
    if (losesFocus) refocus(element, focused.id);
  }
}

/** `dragging` is the path of the slider in hand, if any is. */
export function paint(update, dragging) {
  fill(update.html);
  for (const [id, props] of Object.entries(update.props)) {
    const text = JSON.stringify(props);
    if (shown.props[id] === text || !(id.startsWith("{") || document.getElementById(id))) continue;
    setProps(idFrom(id), props);
    shown.props[id] = text;
  }
  for (const [id, figure] of Object.entries(update.figures)) draw(id, figure, dragging);
}
