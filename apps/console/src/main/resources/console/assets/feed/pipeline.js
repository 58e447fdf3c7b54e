// How a feed's records travel, for those who run it: lag, ledger, topic and lake under one tab.
import { html } from "../core/html.js";
import { heading } from "../core/values.js";
import { dagLink } from "../dag/addresses.js";
import { facts, loaded } from "../parts/blocks.js";
import { links } from "../parts/controls.js";
import { feedLink, liveStatus, streamDag } from "./addresses.js";
import { lake } from "./lake.js";
import { ledger } from "./ledger.js";
import { sourceFacts } from "./sources.js";
import { freshness, lag, rate } from "./status.js";
import { topic } from "./topic.js";

/** @import { Feed } from "./description.js" */
/** @typedef {{ sources: import("./sources.js").SourceStatus[], stream: object | null }} Status */

/** @type {Record<string, (feed: Feed) => unknown>} */
const PAGES = { ledger, topic, lake };

export const PIPELINE_PAGES = Object.keys(PAGES);

/**
 * @param {Feed} feed
 * @param {string} page one of `PIPELINE_PAGES`
 */
export function pipeline(feed, page) {
  const choices = PIPELINE_PAGES.map((name) => ({
    label: heading(name),
    href: feedLink(feed.name, name),
    isCurrent: name === page,
  }));
  return html`<section class="card" aria-label="Pace of the layers">
      ${loaded(liveStatus(feed.name), (/** @type {Status} */ status) => vitals(feed, status))}
    </section>
    <div class="toolbar">${links("segments", "Parts of the pipeline", choices)}</div>
    ${PAGES[page](feed)}`;
}

/**
 * @param {Feed} feed
 * @param {Status} status
 */
function vitals(feed, status) {
  /** @type {(name: string, dag: string) => unknown} */
  const layer = (name, dag) => html`<a class="plain" href=${dagLink(dag)}>${freshness(feed, status, name)}</a>`;
  return facts([
    ...sourceFacts(feed, status.sources),
    ["Rate", feed.stream && rate(status)],
    ["Lag", feed.stream && lag(status)],
    ["Batch layer", layer("batch", feed.history.dag_id)],
    ["Real-time layer", feed.stream && layer("realtime", streamDag(feed.name))],
  ]);
}
