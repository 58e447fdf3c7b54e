// Where a reader is in a log: what is searched for, and which of its lines are on the page.
import { LogLines, patternOf } from "./lines.js";

/** A page with many thousands of lines is slow to lay out, so only so many are on it. */
export const WINDOW = 1_000;

export class LogReader {
  lines = new LogLines();
  /** @type {string | null | undefined} where to read on from; null once the log has ended */
  token;
  search = "";
  /** @type {RegExp | undefined} */
  pattern;
  /** @type {number[]} the numbers of the lines that have the search */
  matches = [];
  /** @type {number | undefined} the line that the reader has jumped to */
  current;
  /** @type {number | undefined} the first line on the page, unless the page follows the end */
  #from;

  /** @param {{ content: { event: string, timestamp?: string | null }[], continuation_token: string | null }} answer */
  add({ content, continuation_token: token }) {
    const from = this.lines.count + 1;
    this.lines.add(content);
    this.token = token;
    this.matches = this.matches.filter((number) => number >= this.lines.first).concat(this.#matching(from));
  }

  /** @param {string} search */
  find(search) {
    this.search = search;
    this.pattern = search ? patternOf(search) : undefined;
    this.matches = this.#matching(1);
    this.current = undefined;
    this.step(1);
  }

  /**
   * Goes to the next match or the one before, and round at the ends.
   * @param {1 | -1} direction
   */
  step(direction) {
    const { matches, current = 0 } = this;
    const next =
      direction > 0
        ? (matches.find((number) => number > current) ?? matches[0])
        : (matches.findLast((number) => number < current) ?? matches.at(-1));
    if (next !== undefined) this.jumpTo(next);
  }

  /** @param {number} number */
  jumpTo(number) {
    this.current = number;
    const { from, to } = this.window;
    this.#from = number >= from && number <= to ? from : Math.min(number - WINDOW / 2, this.#lastWindow);
  }

  /** Stays at these lines, though more may come. */
  hold() {
    this.#from = this.window.from;
  }

  follow() {
    this.#from = this.current = undefined;
  }

  /** @param {1 | -1} direction by half a window, so that the line being read stays on the page */
  turn(direction) {
    this.#from = Math.min(this.window.from + (direction * WINDOW) / 2, this.#lastWindow);
  }

  get isFollowing() {
    return this.#from === undefined;
  }

  /** The numbers of the first and last lines on the page. */
  get window() {
    const from = Math.max(this.lines.first, this.#from ?? this.#lastWindow);
    return { from, to: Math.min(this.lines.count, from + WINDOW - 1) };
  }

  get #lastWindow() {
    return this.lines.count - WINDOW + 1;
  }

  /** @param {number} from */
  #matching(from) {
    const { pattern, lines } = this;
    const found = pattern ? lines.between(from, lines.count).filter(({ text }) => text.search(pattern) >= 0) : [];
    return found.map((line) => line.number);
  }
}
