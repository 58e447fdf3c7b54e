// Reads the escape sequences that terminals understand. Colours and emphasis are kept, and all others are dropped.

/**
 * @typedef {object} Look
 * @property {string} [colour] a CSS colour, made here from numbers alone
 * @property {string} [background]
 * @property {boolean} [bold]
 * @property {boolean} [dim]
 * @property {boolean} [italic]
 * @property {boolean} [underline]
 *
 * @typedef {{ start: number, end: number, look: Look }} Stretch a part of a line's text that is not plain
 */

/** A control sequence, a command such as a title or a link, or a short escape; each may be cut off by the line's end. */
// eslint-disable-next-line no-control-regex
const ESCAPE = /\x1b(?:\[([0-?]*)[ -/]*([@-~]?)|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~]?)/g;

/** @type {Look} */
export const PLAIN = {};

/** @type {Record<number, Look>} */
const CHANGES = {
  1: { bold: true },
  2: { dim: true },
  3: { italic: true },
  4: { underline: true },
  22: { bold: false, dim: false },
  23: { italic: false },
  24: { underline: false },
  39: { colour: undefined },
  49: { background: undefined },
};

/**
 * Gives a line's text with no escapes, how its parts look, and the look in which the next line starts.
 * @param {string} line
 * @param {Look} look that in which this line starts
 */
export function readEscapes(line, look) {
  /** @type {Stretch[]} */
  const stretches = [];
  let text = "";
  let position = 0;
  /** @param {number} end */
  const takeUpTo = (end) => {
    const start = text.length;
    text += line.slice(position, end);
    if (look !== PLAIN && text.length > start) stretches.push({ start, end: text.length, look });
  };
  for (const escape of line.matchAll(ESCAPE)) {
    takeUpTo(escape.index);
    position = escape.index + escape[0].length;
    if (escape[2] === "m") look = changed(look, escape[1]);
  }
  takeUpTo(line.length);
  return { text, stretches, look };
}

/**
 * @param {Look} look
 * @param {string} parameters
 */
function changed(look, parameters) {
  // With colons, a true colour may name a colour space before its three parts.
  const codes = parameters
    .replaceAll(/([34]8:2):\d*(?=(?::\d+){3})/g, "$1")
    .split(/[;:]/)
    .map(Number);
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    look = code === 0 ? PLAIN : { ...look, ...change(code, codes) };
  }
  return Object.values(look).some(Boolean) ? look : PLAIN;
}

/**
 * @param {number} code
 * @param {number[]} rest the codes after it, from which it takes its arguments
 * @returns {Look | undefined}
 */
function change(code, rest) {
  if (code >= 30 && code <= 37) return { colour: indexed(code - 30) };
  if (code >= 40 && code <= 47) return { background: indexed(code - 40) };
  if (code >= 90 && code <= 97) return { colour: indexed(code - 82) };
  if (code >= 100 && code <= 107) return { background: indexed(code - 92) };
  if (code !== 38 && code !== 48) return CHANGES[code];
  const colour = rest.shift() === 5 ? indexed(rest.shift() ?? NaN) : rgb(rest.splice(0, 3));
  return code === 38 ? { colour } : { background: colour };
}

/** @param {number} index among xterm's 256 colours */
function indexed(index) {
  if (index < 16) return `var(--ansi-${index})`;
  if (index >= 232) return rgb(Array(3).fill(8 + 10 * (index - 232)));
  const levels = [36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6);
  return rgb(levels.map((level) => level && 55 + 40 * level));
}

/** @param {number[]} parts */
const rgb = (parts) =>
  parts.length === 3 && parts.every((part) => part <= 255) ? `rgb(${parts.join(" ")})` : undefined;
