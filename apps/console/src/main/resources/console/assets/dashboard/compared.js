// A panel's figures beside those of the period that the address compares with.
import { parameter } from "../core/address.js";
import { now } from "../core/clock.js";
import { changeOf, completenessCaveat, isPartial } from "./change.js";
import { askedComparison, comparedPeriods, filledSpan } from "./comparison.js";
import { withCompleteness } from "./completeness.js";

/** @import {Figure, Period, Row, Source, ViewQuery} from "./types.js" */

/** @typedef {{base: unknown, change: number | null, caveat?: string}} Difference */

/**
 * The questions about a period that moves on as time passes. `role` tells it from the panel's other periods.
 *
 * @type {(query: ViewQuery, period: Period, role: string, isSettled: boolean) => ViewQuery}
 */
export const during = (query, { from, to }, role, isSettled) =>
  query.over({
    name: `${from}/${to}`,
    from,
    to,
    isSettled,
    slot: `${role} ${parameter("compare")} ${query.range.name}`,
  });

/** @type {(source: Source, asked: Period) => Period} */
export const coveredBy = ({ data }, asked) => ({
  from: data?.covers.from ? Date.parse(data.covers.from) : asked.from,
  to: data?.covers.to ? Date.parse(data.covers.to) : asked.to,
});

/** @type {(query: ViewQuery) => Period} */
const dataOf = ({ view, feed }) => filledSpan(view.span, view, feed.every, feed.timezone);

/**
 * The comparison that the address asks for. It has no `periods` if the range holds no whole window of data.
 *
 * @param {ViewQuery} query
 */
export function comparisonOf(query) {
  const comparison = askedComparison(parameter("compare"));
  const { view, range, feed } = query;
  if (!comparison || !view.span) return undefined;
  const until = Math.min(query.completeUntil(), dataOf(query).to);
  return {
    ...comparison,
    periods: comparedPeriods(comparison, range, view, { now: now(), until, zone: feed.timezone }),
  };
}

/** The totals of two periods, by key or over all keys. */
export class ComparedTotals {
  /**
   * @param {ViewQuery} query
   * @param {{current: Period, base: Period}} periods
   * @param {string | null} by
   */
  constructor(query, { current, base }, by) {
    this.by = by;
    this.query = during(query, current, "current", true);
    this.baseQuery = during(query, base, "base", true);
    /** @type {Source} */
    this.source = this.query.totals(by, withCompleteness(query));
    /** @type {Source} */
    this.baseSource = this.baseQuery.totals(by, withCompleteness(query));
    this.current = coveredBy(this.source, current);
    this.base = coveredBy(this.baseSource, base);
    // Hours such as 7:30-9 need a fine grain, which may not be kept as far back as a period starts.
    this.isExpired = isPartial(current, this.current) || isPartial(base, this.base);
    this.isPartial = this.isExpired || [this.current, this.base].some((period) => isPartial(period, dataOf(query)));
    this.baseRows = new Map(this.baseSource.data?.rows.map((row) => [this.keyOf(row), row]));
  }

  /** @param {Row} row */
  keyOf(row) {
    return this.by ? row[this.by] : null;
  }

  /**
   * A count or sum has no change if the data covers only a part of either period.
   *
   * @type {(row: Row, figure: Figure, baseRow?: Row) => Difference}
   */
  difference(row, { name, adds_up: addsUp }, baseRow = this.baseRows.get(this.keyOf(row))) {
    const base = baseRow?.[name] ?? null;
    const change = addsUp && this.isPartial ? null : changeOf(row[name], base);
    return { base, change, caveat: change === null ? undefined : completenessCaveat(row, baseRow) };
  }
}
