// The periods marked as bad that a dashboard's figures leave out.
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { feedUrl } from "../feed/addresses.js";
import { coversInWords } from "./covers.js";
import { labelsOf, pickedValues } from "./picks.js";
import { bounds } from "./range.js";

/** @import {Feed, Period, Range, Row} from "./types.js" */

/** @typedef {Period & {row: Row, key: [string, unknown][], isTotal: boolean}} Exclusion `isTotal` if no key is left */

const MOST_LISTED = 20;

/** @type {(feed: Feed, key: unknown) => [string, unknown][]} */
function byColumn(feed, key) {
  if (key === null || typeof key === "object") return Object.entries(key ?? {});
  return [[feed.identity.find((column) => column !== feed.time) ?? String(feed.sites?.key), key]];
}

/**
 * The exclusions that overlap a period and touch the picked keys.
 *
 * @param {Feed} feed
 * @param {Period} period
 * @param {Record<string, unknown[]>} [shown] the only values that a chart shows of some columns
 * @returns {Exclusion[]}
 */
export function exclusionsIn(feed, period, shown = {}) {
  /** @type {Row[]} */
  const rows = live(`${feedUrl(feed.name)}/exclusions`, 10_000).data?.rows ?? [];
  /** @type {Map<string, Set<string> | undefined>} */
  const values = new Map(Object.entries(shown).map(([column, keys]) => [column, new Set(keys.map(String))]));
  /** @param {string} column */
  const valuesOf = (column) =>
    (values.has(column) ? values : values.set(column, pickedValues(feed, column))).get(column);
  return rows.flatMap((row) => {
    const [from, to, key] = [Date.parse(row.from), Date.parse(row.to), byColumn(feed, row.key)];
    const touches = key.every(([column, value]) => valuesOf(column)?.has(String(value)) ?? true);
    const isTotal = key.every(([column]) => valuesOf(column)?.size === 1);
    return touches && from < period.to && period.from < to ? { from, to, row, key, isTotal } : [];
  });
}

/** @type {(feed: Feed, range: Range) => unknown} */
export function exclusionNote(feed, range) {
  const found = exclusionsIn(feed, bounds(range, now()));
  if (found.length === 0) return nothing;
  /** @param {Exclusion} exclusion */
  const item = ({ row, key }) =>
    html`<li>
      <b>${key.map(([column, value]) => labelsOf(feed, column, range)(value)).join(", ") || "Every key"}</b>,
      ${coversInWords({ from: row.from, to: row.to }, feed.timezone, now())}${row.reason ? `: ${row.reason}` : ""}
      ${row.state === "pending" ? "(still counted until a batch run has ended)" : ""}
    </li>`;
  return html`<details class="excluded">
    <summary>This range has ${count(found.length, "excluded period")}</summary>
    <ul>
      ${found.slice(0, MOST_LISTED).map(item)}
      ${found.length > MOST_LISTED ? html`<li>And ${found.length - MOST_LISTED} more.</li>` : nothing}
    </ul>
  </details>`;
}
