// Puts what the server has sent on the page: HTML, props and figures, each by element id.
import { setProps } from "./dash.js";

const shown = { html: {}, props: {}, figures: {}, handed: {} };
const AXES = ["xaxis", "yaxis"];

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

/** Give Dash a figure that it does not have yet. The first one also puts the chart into its frame. */
function hand(id, figure) {
  const text = JSON.stringify(figure);
  if (shown.handed[id] === text) return;
  shown.handed[id] = text;
  if (document.getElementById(id)) return setProps(id, { figure });
  const graph = JSON.parse(document.getElementById(`${id}-frame`).dataset.graph);
  setProps(`${id}-frame`, { children: { ...graph, props: { ...graph.props, figure } } });
}

function withRangesOf(before, figure) {
  const layout = { ...figure.layout };
  for (const axis of AXES) {
    const { type, range } = before.layout[axis];
    if (range && layout[axis].range && layout[axis].type === type) layout[axis] = { ...layout[axis], range };
  }
  return { data: figure.data, layout };
}

/** Past Dash, and at the size and margins that the chart has, which spares Plotly its measuring. */
function redraw(chart, figure) {
  const { width, height, _size: { l, r, t, b } } = chart._fullLayout;
  const layout = { ...figure.layout, width, height, margin: { l, r, t, b, autoexpand: false } };
  for (const axis of AXES) layout[axis] = { ...layout[axis], automargin: false, ticklabeloverflow: "allow" };
  Plotly.react(chart, figure.data, layout);
}

/** During a drag the axes keep their ranges; the update after its release brings the figure's own. */
function draw(id, sent, dragging) {
  const before = shown.figures[id];
  const figure = (shown.figures[id] = dragging && before && dragging !== "days" ? withRangesOf(before, sent) : sent);
  const chart = dragging && document.querySelector(`#${id} .js-plotly-plot`);
  if (!chart) return hand(id, figure);
  delete shown.handed[id];
  redraw(chart, figure);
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
