// What the user has said about a draft, and the request that it makes. Whatever is undefined is left to the draft.

/**
 * @typedef {object} Choices
 * @property {string} name
 * @property {string} timezone
 * @property {string} options lines of KEY=VALUE
 * @property {string} [dateOrder]
 * @property {boolean} [isWide] whether each column of numbers is a sensor
 * @property {string[]} [time]
 * @property {boolean} [loadTime]
 * @property {Record<string, string>} [types]
 * @property {string[]} [identity]
 * @property {string[]} [by]
 * @property {Record<string, string[]>} [measures]
 * @property {string} [poll] the address, if the feed is to poll it
 * @property {string} [every]
 * @property {string} [source] the feed file, once it is edited as text
 */

const MAX_NAME = 40;

/** These can rename or remove columns, which the choices that name columns would not survive. */
const RESHAPING = ["options", "isWide", "time", "loadTime", "poll"];

/**
 * A feed's name from a file's.
 *
 * @param {string} file
 * @param {string[]} taken
 */
export function suggestName(file, taken) {
  const plain = file
    .replace(/(\.[a-z][a-z0-9]{1,6})+$/i, "")
    .normalize("NFD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^[^a-z]+/, "");
  const base = plain.slice(0, MAX_NAME - 4).replace(/_$/, "") || "feed";
  let name = base;
  for (let number = 2; taken.includes(name); number++) name = `${base}_${number}`;
  return name;
}

/**
 * @param {Choices} choices
 * @param {Partial<Choices>} change
 * @returns {Choices}
 */
export function changed(choices, change) {
  const reshapes = RESHAPING.some((key) => key in change);
  const forgotten = reshapes ? { types: undefined, identity: undefined, by: undefined, measures: undefined } : {};
  return { ...choices, ...forgotten, ...change };
}

/** @param {Choices} choices */
export function requestBody({ dateOrder, isWide, loadTime, options, ...rest }) {
  if (rest.source !== undefined) return { name: rest.name, source: rest.source };
  const lines = options.split("\n").filter((line) => line.trim());
  const typed = lines.map((line) => {
    const [, key, value] = /^\s*([\w.]+)\s*[=:]\s*(.*?)\s*$/.exec(line) ?? [];
    if (!key) throw new Error(`The reading option "${line.trim()}" is not of the form KEY=VALUE.`);
    // Advice quotes a value as a shell would want it.
    return [key, value.replace(/^'([^']*)'$/, "$1")];
  });
  return {
    ...rest,
    load_time: loadTime,
    options: {
      ...(dateOrder ? { date_order: dateOrder } : {}),
      ...(isWide ? { "unpivot.name": "sensor" } : {}),
      ...Object.fromEntries(typed),
    },
  };
}

/**
 * The list with an item put in or taken out.
 *
 * @param {string[]} items
 * @param {string} item
 */
export const toggled = (items, item) => (items.includes(item) ? items.filter((each) => each !== item) : [...items, item]);
