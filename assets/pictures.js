// A figure as a picture for paper and slides: on white, under its title and over its notes.
import { CONFIG } from "./plots.js";
import { rgbOf } from "./tables.js";

const [WIDTH, MARGIN, SHARPNESS] = [1100, 20, 2];
const WHITE = "#ffffff";

/** A dark figure brings each colour's light counterpart along. See `figure` in fracepi/charts/parts.py. */
function onWhite({ data, layout }) {
  const counterparts = Object.entries({ ...layout.meta?.light, [layout.paper_bgcolor]: WHITE });
  const light = new Map(counterparts.map(([from, to]) => [rgbOf(from), to]));
  return JSON.parse(JSON.stringify({ data, layout }), (key, value) => {
    const rgb = typeof value === "string" && key !== "name" && rgbOf(value);
    if (!rgb || !light.has(rgb)) return value;
    return value.startsWith("#") ? light.get(rgb) : value.replace(rgb, rgbOf(light.get(rgb)));
  });
}

function linesOf(text, font) {
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font });
  const lines = [];
  for (const word of text.split(" ")) {
    const fits = lines.length && ruler.measureText(`${lines[lines.length - 1]} ${word}`).width < WIDTH - 3 * MARGIN;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

function element(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Plotly neither wraps a title nor keeps it clear of a long legend, so the words are set here. */
export async function svgOf(figure, title, notes) {
  const { data, layout } = onWhite(figure);
  const tall = data.length > 12 ? 700 : 560;
  layout.showlegend ||= data.filter(({ name }) => name).length > 1; // small charts leave theirs to the page
  layout.legend = { ...layout.legend, x: 0, maxheight: 400 };
  const address = await Plotly.toImage({ data, layout, config: CONFIG }, { format: "svg", width: WIDTH - 2 * MARGIN, height: tall });
  const drawing = new DOMParser().parseFromString(decodeURIComponent(address.slice(address.indexOf(",") + 1)), "image/svg+xml");

  let height = MARGIN / 2;
  const { family, color: muted } = layout.font;
  const written = (text, size, weight, fill) =>
    linesOf(text.replace(/\p{Cc}/gu, " "), `${weight} ${size}px ${family}`).map((line) =>
      element("text", { x: MARGIN, y: (height += Math.round(1.4 * size)), fill, "font-family": family, "font-size": size, "font-weight": weight }, line));
  const heading = written(title, 19, 700, layout.legend.font.color);
  const chart = element("g", { transform: `translate(${MARGIN} ${(height += MARGIN / 2)})` }, ...drawing.documentElement.childNodes);
  height += tall;
  const foot = notes.flatMap((note) => written(note, 12, 400, muted));
  height += MARGIN;
  const size = { width: WIDTH, height };
  const picture = element("svg", { ...size, viewBox: `0 0 ${WIDTH} ${height}` }, element("rect", { ...size, fill: WHITE }), ...heading, chart, ...foot);
  return new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
}

export async function pngOf(figure, title, notes) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(await svgOf(figure, title, notes)) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: SHARPNESS * image.width, height: SHARPNESS * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
