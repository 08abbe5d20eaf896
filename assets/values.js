// Numbers as they are typed and shown, and values by their dotted paths. It touches no page, and knows no key of a scenario.

/** "0,5" and "0.5" are the same. "1,000" could be either, so it is read as thousands only where a fraction cannot be meant. */
export function numberFrom(typed, mayBeLarge) {
  const text = typed.replace(/[\s_']/g, "").replace("−", "-");
  const grouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) && mayBeLarge;
  return text === "" ? NaN : Number(grouped ? text.replaceAll(",", "") : text.replace(",", "."));
}

export function textOf(value) {
  const rounded = Number(value.toPrecision(Number.isInteger(value) ? 15 : 6));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? Number(value.toPrecision(4)).toExponential() : String(rounded);
}

/** A number on the way stands for all that would lie under it. A table of values reads as the one that they share, or null. */
export function valueAt(data, path) {
  const value = path.split(".").reduce((inner, key) => (typeof inner === "number" ? inner : inner?.[key]), data);
  if (value === null || typeof value !== "object") return value;
  const distinct = new Set(Object.values(value));
  return distinct.size === 1 ? [...distinct][0] : null;
}

function put(data, path, value) {
  const keys = path.split(".");
  const last = keys.pop();
  keys.reduce((inner, key) => (inner[key] ??= {}), data)[last] = value;
}

/** The ties come with the slider. They are decided in fracepi/scenario/paths.py. */
export function setValue(data, path, value, { carries, after, shared_by: sharing = [] } = {}) {
  const read = (other) => valueAt(data, other) ?? 0;
  if (sharing.length) {
    const table = path.slice(0, path.lastIndexOf("."));
    put(data, table, Object.fromEntries(sharing.map((name) => [name, read(`${table}.${name}`)])));
  }
  if (carries && read(carries)) put(data, carries, read(carries) + value - read(path));
  put(data, path, after && value !== null ? Math.max(value, read(after) + 1) : value);
}
