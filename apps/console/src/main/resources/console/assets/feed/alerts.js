import { choice, here, offset, parameter, withQuery } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded } from "../core/numbers.js";
import { stamp } from "../core/time.js";
import { asText, keyLabel } from "../core/values.js";
import { incidentHistory } from "../incidents/history.js";
import { ago, card, empty, loaded } from "../parts/blocks.js";
import { filter, pager } from "../parts/controls.js";
import { badge } from "../parts/state.js";
import { table } from "../parts/table.js";
import { feedUrl, liveAlertSummary } from "./addresses.js";

const PAGE = 25;
const SHOWS = ["all", "open"];
/** What every match has. Its other fields are the feed's own. */
const COMMON = new Set(["id", "alert", "time", "key", "open", "raised_at"]);

export const alerts = (feed) =>
  loaded(liveAlertSummary(feed.name), ({ rows }) =>
    rows.length
      ? html`${card("Alerts", declared(feed, rows))} ${incidentHistory(feed, rows)} ${matches(feed)}`
      : card(
          "Alerts",
          empty(
            "This feed declares no alerts",
            html`Add an <code>alerts</code> section to <code>${feed.file}</code> to be told of a condition or a silence.`,
          ),
        ),
  );

function declared(feed, rows) {
  const link = ({ alert }) =>
    html`<a href=${here({ alert, offset: null, incidents: null })} aria-current=${alert === parameter("alert")}>${alert}</a>`;
  return table(
    [
      {
        label: "Alert",
        style: "name",
        cell: (row) => html`${link(row)}<small class="whole">${row.description}</small>`,
      },
      { label: "State", cell: (row) => badge(row.open_incidents ? "open" : "quiet") },
      { label: "Open", style: "number", cell: (row) => rounded(row.open_incidents) },
      { label: "Matches", style: "number", cell: (row) => rounded(row.matches) },
      { label: "Latest", cell: (row) => ago(row.latest, feed.timezone) },
    ],
    rows,
  );
}

function matches(feed) {
  const [alert, show] = [parameter("alert"), choice("show", SHOWS)];
  const query = { alert, open: show === "open" || null, limit: PAGE, offset: offset() };
  const page = live(withQuery(`${feedUrl(feed.name)}/alerts`, query), 2_000, { slot: `alerts of ${feed.name}` });
  const columns = [
    { label: "Time", cell: (match) => stamp(match.time, feed.timezone) },
    { label: "Alert", cell: (match) => html`${match.alert} ${match.open ? badge("open") : nothing}` },
    { label: "Key", cell: (match) => keyLabel(match.key) },
    { label: "Fields", style: "name", cell: fields },
  ];
  return card(
    alert === undefined ? "Latest matches" : `Matches of ${alert}`,
    loaded(
      page,
      ({ rows, next }) =>
        html`${rows.length ? table(columns, rows, (match) => match.id) : empty("No matches", "There is nothing to do. A match shows here within seconds of its message.")}
        ${pager({ size: PAGE, shown: rows.length, more: next !== null })}`,
    ),
    html`${alert === undefined ? nothing : html`<a href=${here({ alert: null, offset: null })}>Show every alert</a>`}
    ${filter("Which matches", "show", SHOWS)}`,
  );
}

const fields = (match) =>
  html`<div class="fields">
    ${Object.entries(match)
      .filter(([name, value]) => !COMMON.has(name) && value !== null)
      .map(([name, value]) => html`<span><span class="quiet">${name}</span> ${asText(value)}</span>`)}
  </div>`;
