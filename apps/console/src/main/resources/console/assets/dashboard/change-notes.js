// How a comparison is put on a panel.
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { rounded } from "../core/numbers.js";
import { iso } from "../core/time.js";
import { againstText, changeText, daysCaveat, lengthCaveat } from "./change.js";
import { coversInWords } from "./covers.js";
import { DAY_KINDS } from "./picks.js";
import { DAYS, windowStart } from "./windows.js";

/** @import {ComparedTotals, Difference} from "./compared.js" */
/** @import {Figure, Grain, Period, Row, ViewQuery} from "./types.js" */

/** @type {(query: ViewQuery) => number} It is 0 until the answer has come. */
function daysWithData(query) {
  const grain = query.view.grains.findLast((/** @type {Grain} */ { seconds }) => seconds <= DAYS.seconds);
  /** @type {Row[]} */
  const rows = (grain && query.windows(grain).data?.rows) ?? [];
  return new Set(rows.map(({ time }) => windowStart(Date.parse(time), DAYS, query.feed.timezone))).size;
}

/** @type {(compared: ComparedTotals, sum: Figure) => string | undefined} */
function unlikeLengths({ by, query, baseQuery, source, baseRows, current, base }, { name }) {
  /** @type {[unknown, unknown] | undefined} */
  const sums = by ? undefined : [source.data?.rows[0]?.[name], baseRows.get(null)?.[name]];
  return query.only[DAY_KINDS]
    ? daysCaveat(daysWithData(query), daysWithData(baseQuery), sums)
    : lengthCaveat(current, base, sums);
}

/**
 * Names the other period, and says what makes the two unlike.
 *
 * @param {ComparedTotals} compared
 * @param {Figure[]} figures
 * @param {Period} [noted] the span that the panel's own note names, which may be longer than the one compared
 */
export function comparedCaption(compared, figures, noted = compared.current) {
  const { query, current, base, baseSource } = compared;
  const zone = query.feed.timezone;
  /** @param {Period} period */
  const words = ({ from, to }) => coversInWords({ from: iso(from), to: iso(to) }, zone, now())?.replace(` ${zone}`, "");
  if (baseSource.error) return html`<p class="caption sentence">${baseSource.error.message}</p>`;
  if (base.from >= base.to) return html`<p class="caption">The other period has no windows to compare.</p>`;
  const sum = figures.find((figure) => figure.adds_up);
  const lack = compared.isExpired
    ? "older windows are no longer kept"
    : `the data runs only from ${words(query.view.span)}`;
  const caveat = compared.isPartial ? lack : sum && unlikeLengths(compared, sum);
  const start = noted.from === current.from && noted.to === current.to ? "Against" : `${words(current)} against`;
  return html`<p class="caption against">${start} ${words(base)}${caveat ? html` · <em>${caveat}</em>` : nothing}</p>`;
}

/** @type {(difference: Difference) => unknown} A star marks a change between periods of unlike completeness. */
export const changeMark = ({ base, change, caveat }) =>
  html`<span class="change" title=${[againstText(base), caveat].filter(Boolean).join("; ")}
    >${changeText(change)}${caveat ? html`<em>*</em>` : nothing}</span
  >`;

/** @type {(difference: Difference, own?: number) => unknown} `own` is for a panel that does not show that figure. */
export function changeLine({ base, change, caveat }, own) {
  const words = [own === undefined ? "" : rounded(own), againstText(base)].join(" ").trim();
  if (typeof base !== "number") return html`<p class="versus">Nothing to compare with</p>`;
  if (change === null) return html`<p class="versus">No per cent: the other period has ${rounded(base)}</p>`;
  return html`<p class="versus">
    <span class="change">${changeText(change)}</span>
    ${own === undefined ? "" : "· "}${words}${caveat ? html` · <em>${caveat}</em>` : nothing}
  </p>`;
}

export const STAR_NOTE = html`<p class="caption"><em>*</em> One period is more complete than the other.</p>`;

export const NOT_COMPARED = html`<p class="caption">This range has no whole window of data to compare.</p>`;
