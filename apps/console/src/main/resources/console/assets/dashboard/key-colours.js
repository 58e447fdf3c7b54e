// A key keeps its colour in every panel, whatever the range and whichever other keys are shown.
import { COLOURS, seriesColour } from "../charts/palette.js";

/** @typedef {{colour: string, variant: number}} Look `variant` counts the earlier keys of a chart with that colour */

const STORED = "twolane.colours";
const MOST_STORED = 2_000;

/** Numbered keys such as S1 and S2 take the colours in turn, so that everyone sees the same ones. */
function preferred(/** @type {string} */ key) {
  const [, number] = /(\d{1,9})[^\d\n]*$/.exec(key) ?? [];
  if (number) return (Number(number) + COLOURS - 1) % COLOURS;
  return [...key].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 65_521, 0) % COLOURS;
}

/**
 * The looks of the keys of one chart. A key that has no colour yet gets one that the chart uses least.
 *
 * @param {Map<string, number>} given the colours so far, which it adds to
 * @param {string[]} keys
 * @returns {Look[]}
 */
export function assignLooks(given, keys) {
  const uses = Array(COLOURS).fill(0);
  keys.forEach((key) => given.has(key) && uses[Number(given.get(key))]++);
  /** @type {(key: string, index: number) => void} */
  const give = (key, index) => {
    given.set(key, index);
    uses[index]++;
  };
  // First every key whose own colour is free, so that no other takes it.
  keys.forEach((key) => !given.has(key) && uses[preferred(key)] === 0 && give(key, preferred(key)));
  keys.forEach((key) => !given.has(key) && give(key, uses.indexOf(Math.min(...uses))));
  const seen = Array(COLOURS).fill(0);
  return keys.map((key) => Number(given.get(key))).map((at) => ({ colour: seriesColour(at), variant: seen[at]++ }));
}

/** @type {Map<string, number> | undefined} */
let remembered;

/**
 * The browser remembers the colours that it has given.
 *
 * @param {string} scope names the feed and the dimension
 * @param {unknown[]} keys
 */
export function looksOf(scope, keys) {
  remembered ??= restore();
  const known = remembered.size;
  const looks = assignLooks(
    remembered,
    keys.map((key) => `${scope}\n${key}`),
  );
  if (remembered.size > known) store(remembered);
  return looks;
}

/** @returns {Map<string, number>} */
function restore() {
  try {
    return new Map(JSON.parse(localStorage.getItem(STORED) ?? "[]"));
  } catch {
    return new Map();
  }
}

/** @param {Map<string, number>} colours */
function store(colours) {
  try {
    localStorage.setItem(STORED, JSON.stringify([...colours].slice(-MOST_STORED)));
  } catch {
    // Where storage is full or forbidden, the colours last as long as the page.
  }
}
