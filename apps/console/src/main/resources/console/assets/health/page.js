// How completely each key of a feed has reported, and which periods are marked as bad.
import { here, parameter, path, withQuery } from "../core/address.js";
import { now } from "../core/clock.js";
import { html } from "../core/html.js";
import { live } from "../core/live.js";
import { iso } from "../core/time.js";
import { heading, keyLabel } from "../core/values.js";
import { siteNames } from "../dashboard/site-names.js";
import { feedUrl } from "../feed/addresses.js";
import { loaded, notice } from "../parts/blocks.js";
import { downloadLink, links } from "../parts/controls.js";
import { icon } from "../parts/icon.js";
import { spanInWords } from "./cells.js";
import { exclusionList } from "./exclusions.js";
import { afterEachRun, keyList } from "./key-list.js";
import { grainOf, healthRange, PRESETS, stepped } from "./range.js";
import { keyColumns } from "./strip.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Key } from "./grid.js" */
/** @import { Span } from "./range.js" */

/** @param {Feed} feed */
export function health(feed) {
  const nameOf = siteNames(feed);
  const columns = keyColumns(feed);
  /** @param {string} key */
  const label = (key) => {
    const site = columns.length > 1 ? key.split("|")[columns.indexOf(feed.sites?.key ?? "")] : key;
    const name = site ? nameOf(site) : site;
    if (name === site) return columns.length ? keyLabel(key) : "The whole feed";
    return name.endsWith(`(${key})`) ? name : `${name} (${key})`;
  };
  const advice = html`To see how completely each key reports, add a line such as <code>every: 15m</code> to the feed's file.`;
  return html`${feed.every ? completeness(feed, feed.every, label) : notice("busy", advice)} ${exclusionList(feed, label)}`;
}

/** @type {(feed: Feed, every: string, label: (key: string) => string) => unknown} */
function completeness(feed, every, label) {
  /** @param {{ spans: Record<string, { from: string, to: string }> }} answer */
  const draw = ({ spans }) => {
    const ends = Object.values(spans).flatMap(({ from, to }) => [Date.parse(from), Date.parse(to)]);
    const data = ends.length ? { from: Math.min(...ends), to: Math.max(...ends) } : undefined;
    const asked = { range: parameter("range"), from: parameter("from"), to: parameter("to") };
    const range = healthRange(asked, data, feed.timezone, now());
    const grain = grainOf(range, every);
    const url = withQuery(`${feedUrl(feed.name)}/quality`, { from: iso(range.from), to: iso(range.to) });
    return html`${rangeBar(range, feed.timezone)}
      <section class="card" aria-label="Completeness">
        <header>
          <div>
            <h2>Completeness by ${grain.word}</h2>
            <p class="note">
              ${spanInWords(range.from, range.to, feed.timezone)} ${feed.timezone} · a period is ${every}, unless a site
              has its own
            </p>
          </div>
          ${downloadLink(withQuery(url, { format: "csv", "csv.times": "local" }), "each key's completeness")}
        </header>
        ${loaded(afterEachRun(feed, url), (/** @type {{ rows: Key[] }} */ { rows }) =>
          keyList(feed, range, grain.name, rows.map((row) => ({ ...row, label: label(row.key) }))),
        )}
      </section>`;
  };
  return loaded(live(path`/api/console/feeds/${feed.name}`, 5_000), draw);
}

/** @type {(range: Span & { name?: string }, zone: string) => unknown} */
function rangeBar(range, zone) {
  const presets = PRESETS.map((name) => ({
    label: heading(name),
    href: here({ range: name, from: null, to: null, offset: null }),
    isCurrent: name === range.name,
  }));
  /** @type {(label: string, shape: string, direction: number) => unknown} */
  const step = (label, shape, direction) => {
    const { from, to } = stepped(range, direction, zone);
    const href = here({ range: null, from: iso(from), to: iso(to), offset: null });
    return html`<a class="button square" href=${href} aria-label=${label} title=${label}>${icon(shape)}</a>`;
  };
  return html`<div class="tools">
    ${step("Earlier", "left", -1)} ${links("segments", "Range", presets)} ${step("Later", "right", 1)}
  </div>`;
}
