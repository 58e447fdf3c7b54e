import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded } from "../core/numbers.js";
import { feedLink, liveAlertSummary, liveFeeds, openAlerts } from "../feed/addresses.js";
import { exampleSwitch } from "../feed/example.js";
import { openRejects } from "../feed/dismissals.js";
import { feedState, freshness, lag, rate } from "../feed/status.js";
import { card, empty, loaded } from "../parts/blocks.js";
import { icon } from "../parts/icon.js";
import { table } from "../parts/table.js";

const COLUMNS = [
  {
    label: "Feed",
    style: "name",
    cell: ({ feed }) => html`<a href=${feedLink(feed.name)}>${feed.name}</a><small>${feed.description}</small>`,
  },
  { label: "State", cell: ({ status }) => feedState(status) },
  { label: "Rate", style: "number", cell: ({ status }) => rate(status) },
  { label: "Lag", style: "number", cell: ({ status }) => lag(status) },
  { label: "Batch layer", cell: ({ feed, status }) => freshness(feed, status, "batch") },
  { label: "Real-time layer", cell: ({ feed, status }) => freshness(feed, status, "realtime") },
  {
    label: "Rejects",
    style: "number",
    cell: ({ feed, status }) => tally(openRejects(status), "warn", feedLink(feed.name, "rejects")),
  },
  {
    label: "Incidents",
    style: "number",
    cell: ({ feed }) => tally(openAlerts(liveAlertSummary(feed.name)), "bad", feedLink(feed.name, "alerts")),
  },
  { label: "Simulated", cell: ({ feed }) => exampleSwitch(feed.name) },
];

export function feedList() {
  const feeds = liveFeeds().data;
  return card(
    "Feeds",
    loaded(live("/api/status", 2_000), (statuses) => {
      if (!feeds) return nothing;
      if (feeds.rows.length === 0 && feeds.checking.length)
        return empty("The feeds are being checked", "They show here as soon as a worker has read their files.");
      const rows = feeds.rows
        .map((feed) => ({ feed, status: statuses.rows.find((status) => status.feed === feed.name) }))
        .filter(({ status }) => status);
      return rows.length
        ? html`<div class="feeds">${table(COLUMNS, rows, ({ feed }) => feed.name)}</div>`
        : empty(
            "No feeds yet",
            html`An admin can <a href="/new-feed">make one from a file</a>, or put its YAML in <code>feeds/</code>.`,
          );
    }),
  );
}

const tally = (number, tone, href) =>
  number
    ? html`<a class="badge ${tone}" href=${href}>${icon("alert")}${rounded(number)}</a>`
    : html`<span class="quiet">${rounded(number)}</span>`;
