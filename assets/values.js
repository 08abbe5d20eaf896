// Numbers as they are typed and shown, and values by their dotted paths. It touches no page, and knows no key of a scenario.

const SCALES = [
  [/^(k|thousand|tsd|tausend)$/i, 1e3],
  [/^(m|mn|mio|mill|million(s|en)?)$/i, 1e6],
  [/^(bn|billion|mrd|milliarden?)$/i, 1e9],
];

const swapMarks = (text) => text.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));

/**
 * "0,5" and "0.5" are the same. "1,000" could be either, so it is read as thousands only where a fraction cannot be meant.
 * In a language with a decimal comma, that holds for "1.000". "8.9 million" is a number too.
 */
export function numberFrom(typed, mayBeLarge, decimalMark = ".") {
  const [, digits, word] = /^(.*\d)\s*([a-z]+)\.?\s*$/i.exec(typed) ?? [];
  const scale = SCALES.find(([words]) => words.test(word ?? ""))?.[1];
  if (scale) return Number((numberFrom(digits, false, decimalMark) * scale).toPrecision(15));
  const text = (decimalMark === "," ? swapMarks(typed) : typed).replace(/[\s_']/g, "").replace("−", "-");
  const grouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) && mayBeLarge;
  return text === "" ? NaN : Number(grouped ? text.replaceAll(",", "") : text.replace(",", "."));
}

/** Milliseconds since 1970 of "2020-10-20", "20.10.2020" or "20 Oct 2020", with English months or those of `locale`. Otherwise NaN. */
export function dateFrom(typed, locale) {
  const text = typed.trim().toLowerCase();
  const [, day, name, year] = /^(\d{1,2})[.\s]+(\d{1,2}|\p{L}{3,})[.,\s]+(\d{4})$/u.exec(text) ?? [];
  const isCalled = (month) => ["en", locale].some((code) => monthName(month, code, "long").toLowerCase().startsWith(name));
  const month = Number(name) || [...Array(12).keys()].findIndex(isCalled) + 1;
  const iso = year ? `${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}` : text;
  const time = /^\d{4}-\d\d-\d\d$/.test(iso) ? Date.parse(iso) : NaN;
  return Number.isNaN(time) || !new Date(time).toISOString().startsWith(iso) ? NaN : time; // 31 June is no day
}

/** As it stands after a day. */
export function monthName(month, locale, length) {
  const parts = new Intl.DateTimeFormat(locale, { day: "numeric", month: length }).formatToParts(new Date(2001, month));
  return parts.find(({ type }) => type === "month").value;
}

export function textOf(value, decimalMark = ".") {
  const rounded = Number(value.toPrecision(Number.isInteger(value) ? 15 : 6));
  const text = rounded !== 0 && Math.abs(rounded) < 1e-4 ? Number(value.toPrecision(4)).toExponential() : String(rounded);
  return text.replace(".", decimalMark);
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
export function setValue(data, path, value, { carries, after, shared_by: sharing = [], renames } = {}) {
  const read = (other) => valueAt(data, other) ?? 0;
  if (sharing.length) {
    const table = path.slice(0, path.lastIndexOf("."));
    put(data, table, Object.fromEntries(sharing.map((name) => [name, read(`${table}.${name}`)])));
  }
  if (carries && read(carries)) put(data, carries, read(carries) + value - read(path));
  if (renames?.[1].includes(read(renames[0])) && value !== read(path)) put(data, renames[0], renames[2].replace("{day}", value));
  put(data, path, after && value !== null ? Math.max(value, read(after) + 1) : value);
}
