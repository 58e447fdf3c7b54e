// The open incidents, at the top of the overview and of a feed's dashboard.
import { withQuery } from "../core/address.js";
import { now } from "../core/clock.js";
import { html, nothing, repeat } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { stamp } from "../core/time.js";
import { feedLink } from "../feed/addresses.js";
import { mark } from "../parts/state.js";
import { chartParameters, explanation, subject, trouble } from "./words.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { OpenIncident } from "./words.js" */

/**
 * @param {{ feed?: string, alert?: string, limit?: number }} query
 * @returns {{ data: { rows: OpenIncident[], total: number } | undefined, error: unknown }}
 */
export const liveOpenIncidents = (query) => live(withQuery("/api/console/incidents", query), 3_000);

/**
 * @param {Pick<OpenIncident, "incident" | "kind" | "key_values">} open
 * @param {Feed} feed
 */
export function chartLink(open, feed) {
  const finest = Math.min(...feed.views.map((view) => view.grains[0].seconds));
  return withQuery(feedLink(feed.name), chartParameters(open, finest, now()));
}

/** @param {Feed} feed */
export function incidentsOfFeed(feed) {
  const all = html`<a href=${withQuery(feedLink(feed.name, "alerts"), { show: "open" })}>List them all</a>`;
  return list(liveOpenIncidents({ feed: feed.name }).data, [feed], all, false);
}

/** @param {Feed[]} feeds */
export function incidentsOfAll(feeds) {
  const rest = html`<span class="note">The table of feeds leads to the others.</span>`;
  return list(liveOpenIncidents({}).data, feeds, rest, true);
}

/**
 * Nothing while all is well.
 * @param {{ rows: OpenIncident[], total: number } | undefined} answer
 * @param {Feed[]} feeds
 * @param {unknown} more where the others are
 * @param {boolean} namesFeed
 */
function list(answer, feeds, more, namesFeed) {
  if (!answer?.total) return nothing;
  /** @param {OpenIncident} open */
  const item = (open) => {
    const feed = feeds.find(({ name }) => name === open.incident.feed);
    return feed ? incident(open, feed, namesFeed) : nothing;
  };
  return html`<section class="card incidents ${namesFeed ? "" : "brief"}" aria-label="Open incidents">
    <header>
      <h2>${count(answer.total, "open incident")} now</h2>
      ${answer.total > answer.rows.length || !namesFeed ? more : nothing}
    </header>
    <ul>
      ${repeat(answer.rows, (open) => open.incident.id, item)}
    </ul>
  </section>`;
}

/**
 * @param {OpenIncident} open
 * @param {Feed} feed
 * @param {boolean} namesFeed
 */
function incident(open, feed, namesFeed) {
  const { acknowledged_by: user, muted_until: muted, opened_at: opened } = open.incident;
  const remarks = [namesFeed && feed.name, explanation(open), user && `seen by ${user}`, muted && "muted", feed.timezone];
  return html`<li class=${user ? "seen" : ""}>
    <a href=${chartLink(open, feed)} title="Since ${stamp(opened, feed.timezone)}">
      ${mark("open")}
      <div>
        <span><strong>${subject(open)}</strong>, ${trouble(open, feed.timezone, now())}</span>
        <small>${remarks.filter(Boolean).join(" · ")}</small>
      </div>
    </a>
  </li>`;
}
