// A figure's numbers as a table. It touches no page.

const FORMULA = /^ *[=+\-@\t\r]/;
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&#123;": "{", "&amp;": "&" };

/** Undoes `text` in fracepi/charts/parts.py. Of a label with several lines, the first is its name. */
export const plain = (label = "") => label.split("<br>")[0].replace(/<[^>]*>/g, "").replace(/&(lt|gt|#123|amp);/g, (entity) => ENTITIES[entity]).trim();

/** "#ff0000" and "rgba(255,0,0,0.5)" both give "255,0,0". */
export const rgbOf = (colour = "") =>
  (/^#[0-9a-f]{6}$/.test(colour) ? colour.match(/\w\w/g).map((pair) => parseInt(pair, 16)).join() : /^rgba\((\d+,\d+,\d+),[\d.]+\)$/.exec(colour)?.[1]);

const isKnown = (value) => value !== null && value !== undefined && !Number.isNaN(value);

/** A place on an axis: a date as ISO, a category by its name, or the number. */
function placeOn(axis, value) {
  if (!isKnown(value)) return null;
  if (axis.type === "date") return new Date(value).toISOString().slice(0, 10);
  return typeof value === "string" ? plain(value) : value;
}

/** Pairs of a place and its value. Horizontal bars have their places on the y axis. */
function pointsOf(trace, { xaxis, yaxis }) {
  if (trace.orientation === "h") {
    return trace.y.map((place, k) => [placeOn(yaxis, yaxis.ticktext?.[yaxis.tickvals.indexOf(place)] ?? place), trace.x[k]]);
  }
  const first = xaxis.type === "date" ? Date.parse(trace.x0) : (trace.x0 ?? 0);
  return (trace.meta?.uncut ?? trace.y).map((value, k) => [placeOn(xaxis, trace.x ? trace.x[k] : first + k * (trace.dx ?? 1)), value]);
}

/** A band is two traces, of which the second fills to the first. One without a name belongs to the line of its colour. */
function nameOf(data, position, words) {
  const [trace, next] = data.slice(position);
  const upper = [trace, next].find((edge) => edge?.fill === "tonexty");
  if (!upper) return trace.fill === "toself" ? words.edge(plain(trace.name)) : plain(trace.name);
  const name = upper.name || data.find((other) => other.name && rgbOf(other.line?.color) === rgbOf(upper.fillcolor))?.name;
  return words[upper === trace ? "upper" : "lower"](plain(name) || words.value);
}

/** Without what only decorates: the legend's samples, marks without a name, and the sheet behind a region. */
function seriesOf({ data, layout }, words) {
  const found = [];
  data.forEach((trace, position) => {
    const [name, colour] = [nameOf(data, position, words), trace.line?.color];
    const isBackdrop = trace.fill === "toself" && data[position + 1]?.fill === "toself" && data[position + 1].name === trace.name;
    if (isBackdrop || (!name && trace.showlegend === false)) return;
    const points = pointsOf(trace, layout).filter((point) => point.every(isKnown));
    const continued = colour && found.find((other) => other.name === name && other.colour === colour);
    if (continued) continued.points = continued.points.concat(points.filter(([place]) => place !== continued.points[continued.points.length - 1][0]));
    else if (points.length) found.push({ name, colour, points, labels: trace.text });
  });
  return found;
}

/** A row for each cell. Where the legend names the cells' colours, the value is that name. */
function cellRows(map, { data, layout }, words) {
  function meaning(value) {
    const share = (value - map.zmin) / (map.zmax - map.zmin);
    const colour = map.colorscale?.find?.(([upTo]) => upTo >= share)?.[1];
    return plain(data.find((trace) => colour && trace.marker?.color === colour)?.name) || value;
  }
  const cells = map.z.flatMap((row, j) => row.map((value, i) => [map.x[i], map.y[j], meaning(value)]));
  return [[plain(layout.xaxis.title?.text) || "x", plain(layout.yaxis.title?.text) || "y", words.value], ...cells];
}

/** Wide, with a column for each series, if each has one value a day or a bar. Otherwise long, with a row for each point. */
export function rowsOf(figure, words) {
  const { data, layout } = figure;
  const map = data.find(({ type }) => type === "heatmap");
  if (map) return cellRows(map, figure, words);
  const [series, isTurned] = [seriesOf(figure, words), data[0].orientation === "h"];
  const [across, up] = (isTurned ? [layout.yaxis, layout.xaxis] : [layout.xaxis, layout.yaxis]).map(({ title }) => plain(title?.text));
  const isDated = layout.xaxis.type === "date";
  const place = across || (isDated ? "date" : isTurned ? "name" : "x");
  const columns = series.map(({ points }) => new Map(points));
  const hasSharedPlaces = isDated || layout.meta?.days || data[0].type === "bar";
  if (!hasSharedPlaces || columns.some((column, k) => column.size < series[k].points.length)) {
    const rows = series.flatMap(({ name, points, labels }) => points.map((point, k) => [plain(labels?.[k]) || name, ...point]));
    return [["series", place, up || "y"], ...rows];
  }
  const places = [...new Set(columns.flatMap((column) => [...column.keys()]))];
  if (!isTurned) places.sort((one, other) => (one < other ? -1 : 1));
  return [[place, ...series.map(({ name }) => name || up || words.value)], ...places.map((at) => [at, ...columns.map((column) => column.get(at))])];
}

/** As `to_csv` in fracepi/reports/tables.py: text that a spreadsheet would run as a formula gets an apostrophe. */
function field(cell) {
  if (typeof cell !== "string") return cell ?? "";
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A last column says what the table is `about`, so that the file stays one plain table. */
export function csvOf(rows, about) {
  const [notes, blank] = [["about", ...about], rows[0].map(() => "")];
  const lines = Array.from({ length: Math.max(rows.length, notes.length) }, (_row, k) => [...(rows[k] ?? blank), notes[k]]);
  return lines.map((line) => `${line.map(field).join(",")}\n`).join("");
}
