// What a feed's site table says about its keys.

/** @typedef {Record<string, string | number | null>} Site */
/** @typedef {{key: string, rows: Site[], columns: {name: string, type: string}[]}} SiteTable */

/** Columns that tell sites apart or say when a row holds, so that no one would group by them. */
const NO_GROUPS = ["name", "latitude", "longitude", "valid_from", "valid_to", "every"];

/** @param {Site} site */
const since = (site) => (site.valid_from ? Date.parse(String(site.valid_from)) : -Infinity);

/**
 * Each key's site: the last one that it had by `time`, or else its first.
 *
 * @param {SiteTable} table
 * @param {number} time
 * @returns {Map<string, Site>}
 */
export function sitesAt({ key, rows }, time) {
  const sites = new Map();
  for (const site of rows.toSorted((a, b) => since(a) - since(b) || 0)) {
    if (since(site) <= time || !sites.has(String(site[key]))) sites.set(String(site[key]), site);
  }
  return sites;
}

/**
 * The names of the keys that have one. A name that several keys share is followed by the key.
 *
 * @param {Map<string, Site>} sites
 * @returns {Map<string, string>}
 */
export function namesOf(sites) {
  const named = [...sites].flatMap(([key, { name }]) => (name ? [[key, String(name)]] : []));
  const uses = new Map();
  named.forEach(([, name]) => uses.set(name, (uses.get(name) ?? 0) + 1));
  return new Map(named.map(([key, name]) => [key, uses.get(name) > 1 ? `${name} (${key})` : name]));
}

/**
 * A key's name for a place that shows the key too, or undefined if it has none.
 *
 * @type {(label: string, key: string) => string | undefined}
 */
export function nameBeside(label, key) {
  const suffix = ` (${key})`;
  return label === key ? undefined : label.endsWith(suffix) ? label.slice(0, -suffix.length) : label;
}

/**
 * The columns that a view can be split by, as the API names them.
 *
 * @param {SiteTable} table
 */
export const groupColumns = ({ key, columns }) =>
  columns.filter(({ name }) => name !== key && !NO_GROUPS.includes(name)).map(({ name }) => `site.${name}`);

/**
 * The keys that have every word of a search, in themselves or in any text of their sites. Accents do not matter.
 *
 * @param {string[]} keys
 * @param {string} search
 * @param {SiteTable} [table]
 */
export function searchKeys(keys, search, table) {
  /** @param {string} text */
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain(search).split(/\s+/).filter(Boolean);
  if (words.length === 0) return keys;
  const columns = (table?.columns ?? []).filter(({ type }) => type === "string");
  const texts = new Map(keys.map((key) => [key, key]));
  for (const site of table?.rows ?? []) {
    const key = String(site[table?.key ?? ""]);
    texts.set(key, [texts.get(key), ...columns.map(({ name }) => site[name])].join(" "));
  }
  return keys.filter((key) => words.every((word) => plain(texts.get(key) ?? key).includes(word)));
}
