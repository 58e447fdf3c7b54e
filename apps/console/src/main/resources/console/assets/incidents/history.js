// A feed's incidents, open or over, on its Alerts tab.
import { amend, choice, here, parameter, withQuery } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { session } from "../core/session.js";
import { heading } from "../core/values.js";
import { siteNames } from "../dashboard/site-names.js";
import { feedUrl } from "../feed/addresses.js";
import { empty, loaded } from "../parts/blocks.js";
import { downloadLink, links, pager } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { badge } from "../parts/state.js";
import { table } from "../parts/table.js";
import { chartLink } from "./open.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Incident, OpenIncident } from "./words.js" */
/** @typedef {{ alert: string, kind: OpenIncident["kind"], key: string[] }} DeclaredAlert */

const PAGE = 10;
const SHOWS = ["all", "open"];

/**
 * @param {Feed} feed
 * @param {DeclaredAlert[]} alerts
 */
export function incidentHistory(feed, alerts) {
  const start = Math.min(Math.max(0, Number.parseInt(parameter("incidents"), 10) || 0), 1e9);
  const url = withQuery(`${feedUrl(feed.name)}/incidents`, {
    alert: parameter("alert"),
    open: choice("show", SHOWS) === "open" || null,
  });
  const page = live(withQuery(url, { limit: PAGE, offset: start }), 3_000, { slot: `incidents of ${feed.name}` });
  /** @param {{ rows: Incident[], next: string | null }} answer */
  const draw = ({ rows, next }) => {
    const onMove = (/** @type {number} */ to) => amend({ incidents: to || null });
    const paging = { size: PAGE, shown: rows.length, total: undefined, more: next !== null, start, onMove };
    return html`${rows.length ? table(columns(feed, alerts), rows, (incident) => incident.id) : empty("No incidents", "There is nothing to do.")}
    ${pager(paging)}`;
  };
  const shows = SHOWS.map((show) => ({
    label: heading(show),
    href: here({ show: show === SHOWS[0] ? null : show, offset: null, incidents: null }),
    isCurrent: show === choice("show", SHOWS),
  }));
  return html`<section class="card" aria-label="Incidents">
    <header>
      <h2>Incidents <span class="note">in ${feed.timezone}</span></h2>
      <div class="tools">
        ${links("segments", "Which incidents", shows)} ${downloadLink(withQuery(url, { format: "csv" }), "incidents")}
      </div>
    </header>
    ${loaded(page, draw)}
  </section>`;
}

/**
 * @param {Feed} feed
 * @param {DeclaredAlert[]} alerts
 * @returns {{ label: string, style?: string, cell: (incident: Incident) => unknown }[]}
 */
function columns(feed, alerts) {
  const nameOf = siteNames(feed);
  /** @param {Incident} incident */
  const what = (incident) => {
    const alert = alerts.find((each) => each.alert === incident.alert);
    const values = keyValues(incident.key, alert?.key ?? []);
    const site = values[feed.sites?.key ?? ""];
    const name = site !== undefined && nameOf(site) !== site ? `${nameOf(site)} · ` : "";
    const href = chartLink({ incident, kind: alert?.kind ?? "condition", key_values: values }, feed);
    return html`<a href=${href}>${name}${incident.message}</a><small class="whole">${incident.note}</small>`;
  };
  return [
    { label: "Incident", style: "name", cell: what },
    { label: "State", cell: ({ open }) => (open ? badge("open") : html`<span class="quiet">Over</span>`) },
    { label: "Seen by", cell: (incident) => incident.acknowledged_by ?? acknowledgeButton(incident) },
  ];
}

/**
 * A key's values by column. There are none if a value holds the bar that joins them.
 * @param {string | null} key
 * @param {string[]} names
 * @returns {Record<string, string>}
 */
function keyValues(key, names) {
  const values = key === null ? [] : names.length === 1 ? [key] : key.split("|");
  return values.length === names.length ? Object.fromEntries(names.map((name, index) => [name, values[index]])) : {};
}

/** @param {Incident} incident */
function acknowledgeButton({ feed, id, open, message }) {
  if (!open || !session.mayOperate) return nothing;
  const ask = () =>
    openDialog({
      title: "Acknowledge this incident",
      action: "Acknowledge",
      body: () =>
        html`<p>${message}</p>
          <label class="field">What is known or being done <input name="note" maxlength="1000" /></label>`,
      submit: (/** @type {{ note: string }} */ { note }) =>
        send("POST", `${feedUrl(feed)}/incidents/${id}/acknowledge`, { note: note || null }),
    });
  return html`<button class="button" @click=${ask}>Acknowledge</button>`;
}
