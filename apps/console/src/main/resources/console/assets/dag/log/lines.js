// The lines of a log that have been read so far, and the rules for finding things in them.
import { PLAIN, readEscapes } from "./ansi.js";

/**
 * @typedef {object} Line
 * @property {number} number from 1
 * @property {string} text with no escapes
 * @property {string | null | undefined} time
 * @property {import("./ansi.js").Stretch[]} stretches
 */

/** Only a service that is watched for long writes more, since the server keeps a few million characters. */
const MOST_LINES = 500_000;

/** In one line, which may have millions of characters. */
const MOST_MARKS = 1_000;

const ERRORS = [
  /\b(?:ERROR|FATAL|SEVERE|CRITICAL|PANIC|FAILED)\b/,
  /\b(?:error|fatal|panic)(?:\[\w+\])?:(?!\s*(?:0|null|none|nil|false)\b)|\[error\]|\blevel"?[=:] ?"?(?:error|fatal)\b/i,
  /\w(?:Error|Exception)(?::|$)|^Exception\b|^Traceback \(/,
  /: (?:command not found|not found|No such file or directory|Permission denied)$/,
  /^\[twolane\] Try \d+ ended as (?:failed|up_for_retry)/,
];

/** @param {string} text */
export const isError = (text) => ERRORS.some((pattern) => pattern.test(text));

export class LogLines {
  /** @type {Line[]} */
  kept = [];
  /** How many have been read, including any that are no longer kept. */
  count = 0;
  /** @type {number | undefined} */
  firstError;
  #look = PLAIN;

  /** @param {{ event: string, timestamp?: string | null }[]} content */
  add(content) {
    for (const { event, timestamp } of content) {
      const { text, stretches, look } = readEscapes(event, this.#look);
      this.#look = look;
      this.kept.push({ number: ++this.count, text, time: timestamp, stretches });
      if (this.firstError === undefined && isError(text)) this.firstError = this.count;
    }
    if (this.kept.length > MOST_LINES) {
      this.kept = this.kept.slice(-MOST_LINES);
      this.firstError = this.kept.find((line) => isError(line.text))?.number;
    }
  }

  /** The number of the first line that is kept. */
  get first() {
    return this.count - this.kept.length + 1;
  }

  /**
   * @param {number} from the number of the first
   * @param {number} to the number of the last
   */
  between(from, to) {
    return this.kept.slice(Math.max(0, from - this.first), Math.max(0, to - this.first + 1));
  }
}

/**
 * Finds a text as it is, whatever the case.
 * @param {string} search not empty
 */
export const patternOf = (search) => new RegExp(search.replaceAll(/[\\^$.*+?()[\]{}|/]/g, "\\$&"), "gi");

/**
 * Cuts a line wherever its look changes or a match begins or ends.
 * @param {Pick<Line, "text" | "stretches">} line
 * @param {RegExp} [pattern]
 */
export function pieces({ text, stretches }, pattern) {
  const matches = [...(pattern ? text.matchAll(pattern) : [])].slice(0, MOST_MARKS).map(({ index, 0: found }) => ({
    start: index,
    end: index + found.length,
  }));
  const edges = [...stretches, ...matches].flatMap(({ start, end }) => [start, end]);
  const cuts = [...new Set([0, text.length, ...edges])].sort((a, b) => a - b);
  let [stretch, match] = [0, 0];
  return cuts.slice(0, -1).map((start, index) => {
    if (stretches[stretch]?.end <= start) stretch++;
    if (matches[match]?.end <= start) match++;
    return {
      text: text.slice(start, cuts[index + 1]),
      look: stretches[stretch]?.start <= start ? stretches[stretch].look : PLAIN,
      isMatch: matches[match]?.start <= start,
    };
  });
}
