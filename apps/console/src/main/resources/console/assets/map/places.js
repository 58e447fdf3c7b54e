// Where a feed's keys stand, and how strongly each is coloured.

/**
 * @typedef {Record<string, string | number | null>} Row
 *
 * @typedef {object} Place a key at one position
 * @property {string} id
 * @property {string} key
 * @property {string} name the site's, or else the key
 * @property {string} label with both
 * @property {[latitude: number, longitude: number] | undefined} position
 * @property {boolean} isCurrent whether the key stood there at any time of the span
 */

/** @type {(key: unknown, latitude: unknown, longitude: unknown) => string} */
const placeId = (key, latitude, longitude) => JSON.stringify([String(key), latitude ?? null, longitude ?? null]);

/**
 * Whether any key has moved or may do so. Then a key's total would put one street's traffic in another.
 * @param {{ rows: Row[] }} table
 */
export const hasDates = ({ rows }) => rows.some((site) => site.valid_from || site.valid_to);

/**
 * Each key's positions, the earliest first.
 * @param {{ key: string, rows: Row[] }} table the feed's sites, each key's in order of time
 * @param {number} from
 * @param {number} to
 * @returns {Place[]}
 */
export function placesOf(table, from, to) {
  /** @type {Map<string, Place>} */
  const places = new Map();
  for (const site of table.rows) {
    const { latitude, longitude, name, valid_from: start, valid_to: end } = site;
    const [key, id] = [String(site[table.key]), placeId(site[table.key], latitude, longitude)];
    const isCurrent = (!start || Date.parse(`${start}`) < to) && (!end || Date.parse(`${end}`) > from);
    const isPlaced = typeof latitude === "number" && typeof longitude === "number";
    if (isCurrent || !places.has(id)) {
      const label = name ? `${name} (${key})` : key;
      /** @type {Place["position"]} */
      const position = isPlaced ? [latitude, longitude] : undefined;
      places.set(id, { id, key, name: `${name ?? key}`, label, position, isCurrent });
    }
  }
  return [...places.values()];
}

/**
 * A view's totals by the id of their place, and how many keys have a total but no place.
 * @param {Place[]} places
 * @param {Row[]} rows by key, and also by the site's position if keys move
 * @param {string} by
 * @param {string} measure
 */
export function valuesByPlace(places, rows, by, measure) {
  const idOfKey = new Map(places.map(({ key, id }) => [key, id]));
  const known = new Set(places.map(({ id }) => id));
  /** @type {Map<string, number>} */
  const values = new Map();
  const unplaced = new Set();
  for (const row of rows) {
    const value = row[measure];
    if (typeof value !== "number") continue;
    const moves = "site.latitude" in row;
    const id = moves ? placeId(row[by], row["site.latitude"], row["site.longitude"]) : idOfKey.get(String(row[by]));
    if (id !== undefined && known.has(id)) values.set(id, value);
    else unplaced.add(row[by]);
  }
  return { values, unplaced: unplaced.size };
}

/**
 * The ends of the colours, and a value's strength between them, from 0 to 1.
 * @param {number[]} values
 * @param {{ min: number | null, max: number | null, order: string }} panel
 */
export function scaleOf(values, { min, max, order }) {
  const low = min ?? values.reduce((a, b) => Math.min(a, b), max ?? Infinity);
  const high = max ?? values.reduce((a, b) => Math.max(a, b), low);
  /** @param {number} value */
  const strength = (value) => {
    const part = high > low ? Math.min(1, Math.max(0, (value - low) / (high - low))) : 0.5;
    return order === "lowest" ? 1 - part : part;
  };
  return { low, high, strength };
}
