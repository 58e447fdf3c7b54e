// Searches, orders and pages the keys. Only those on the page are counted cell by cell.
import { amend, choice, offset, parameter, path, withQuery } from "../core/address.js";
import { get } from "../core/api.js";
import { html } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded } from "../core/numbers.js";
import { iso } from "../core/time.js";
import { compare, contains, heading } from "../core/values.js";
import { liveStatus } from "../feed/addresses.js";
import { empty, loaded } from "../parts/blocks.js";
import { filter, pager, searchBox } from "../parts/controls.js";
import { liveExclusions } from "./exclusions.js";
import { keyGrid } from "./grid.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Key } from "./grid.js" */
/** @import { Span } from "./range.js" */

const PAGE = 25;
const EVERY = 30_000;
/** Years of a thousand keys take long, and asking again would only add to the work. */
const PATIENCE = 180_000;
const STATES = ["all", "silent", "constant", "intermittent", "good"];
const ORDERS = ["worst", "name"];

/**
 * Counting is costly, so it is repeated seldom, but at once when a batch run has applied a mark or a file.
 * @type {(feed: Feed, url: string, slot?: string) => ReturnType<typeof live>}
 */
export function afterEachRun(feed, url, slot = url) {
  const status = liveStatus(feed.name);
  if (!status.data) return status;
  const load = (/** @type {AbortSignal} */ signal) => get(url, { signal });
  return live(`${url} ${status.data.freshness.batch.updated_at}`, EVERY, { slot, load, patience: PATIENCE });
}

/** @type {(feed: Feed, range: Span, grain: string, all: Key[]) => unknown} */
export function keyList(feed, range, grain, all) {
  if (all.length === 0) return empty("No key was expected in this range", "Choose another, or load some data.");
  const [search, state] = [parameter("search") ?? "", choice("state", STATES)];
  const found = all.filter(({ label }) => contains(label, search));
  const having = (/** @type {string} */ name) => found.filter((key) => name === "all" || key.state === name);
  const byName = having(state).sort((a, b) => compare(a.label, b.label));
  const keys = choice("order", ORDERS) === "name" ? byName : byName.sort(worstFirst);
  const start = offset() < keys.length ? offset() : 0;
  const page = keys.slice(start, start + PAGE);
  const counted = (/** @type {string} */ name) =>
    html`${heading(name)} <span class="count">${rounded(having(name).length)}</span>`;
  const onSearch = (/** @type {string} */ text) => amend({ search: text || null, offset: null });
  return html`<div class="tools">
      ${searchBox("Search keys", search, onSearch)} ${filter("Which keys", "state", STATES, /** @type {any} */ (counted))}
      ${filter("Order", "order", ORDERS, (name) => (name === "name" ? "By name" : "Worst first"))}
      ${pager({ size: PAGE, shown: page.length, total: keys.length, more: undefined, start })}
    </div>
    ${page.length ? strips(feed, range, grain, page) : empty("No key matches", "Try other words, or another state.")}`;
}

/** @type {(a: Key, b: Key) => number} */
const worstFirst = (a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state) || a.completeness - b.completeness;

/** @type {(feed: Feed, range: Span, grain: string, page: Key[]) => unknown} */
function strips(feed, range, grain, page) {
  const id = withQuery(path`/api/console/feeds/${feed.name}/completeness`, {
    from: iso(range.from),
    to: iso(range.to),
    grain,
  });
  const exclusions = liveExclusions(feed).data?.rows ?? [];
  const counts = afterEachRun(feed, withQuery(id, { key: page.map(({ key }) => key).sort() }), id);
  return loaded(counts, (/** @type {{ edges: string[], rows: import("./cells.js").Counts[] }} */ { edges, rows }) =>
    keyGrid({ id, feed, edges: edges.map(Date.parse), exclusions }, page, rows, grain === "1h"),
  );
}
