import { amend, here, parameter } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { clockText, DAY, fromWall, iso } from "../core/time.js";
import { asText } from "../core/values.js";
import { icon } from "../parts/icon.js";
import { chosen, listCard, liveList, menuFor, searchFor, titledPage } from "../parts/server-list.js";
import { READERS_ZONE } from "./forms.js";

/**
 * @typedef {object} Entry
 * @property {string} time
 * @property {string} user
 * @property {string} action
 * @property {string} target
 * @property {Record<string, unknown>} detail
 * @property {number} status
 * @property {string} address
 */

const OUTCOMES = { "": "Any outcome", true: "Accepted", false: "Refused or failed" };

/** @type {import("../parts/server-list.js").Column<Entry>[]} */
const COLUMNS = [
  { label: `Time (${READERS_ZONE})`, cell: (entry) => clockText(entry.time, READERS_ZONE) },
  { label: "User", cell: ({ user, address }) => html`${only("user", user)}<small>${address}</small>` },
  { label: "Action", cell: (entry) => only("action", entry.action) },
  {
    label: "Target",
    style: "name",
    cell: ({ target, detail }) =>
      html`<code>${target}</code>
        <small class="whole"
          >${Object.entries(detail)
            .map(([name, value]) => `${name}: ${asText(value)}`)
            .join(", ")}</small
        >`,
  },
  { label: "Outcome", cell: outcome },
];

export function auditPage() {
  const source = liveList("/api/audit", {
    search: parameter("search"),
    user: parameter("user"),
    action: parameter("action"),
    done: chosen("done", OUTCOMES),
    from: startOfDay("from", 0),
    to: startOfDay("to", DAY),
  });
  const filters = html`${searchFor("Search the log")} ${menuFor("Outcome", "done", OUTCOMES)} ${day("From", "from")}
  ${day("To", "to")} ${["user", "action"].map(undo)}`;
  return titledPage(
    "Audit log",
    "Who changed what, and who tried to, the newest first.",
    listCard({ noun: "event", filters, source, columns: COLUMNS, advice: "Each change and sign-in adds one." }),
  );
}

/**
 * @param {string} name a parameter that holds a day
 * @param {number} later
 */
function startOfDay(name, later) {
  const midnight = Date.parse(`${parameter(name)}T00:00:00Z`);
  return Number.isNaN(midnight) ? null : iso(fromWall(midnight + later, READERS_ZONE));
}

/**
 * @param {string} label
 * @param {string} name
 */
function day(label, name) {
  /** @param {{ target: HTMLInputElement }} event */
  const change = ({ target }) => target.validity.valid && amend({ [name]: target.value || null, offset: null });
  return html`<label class="tools quiet"
    >${label}<input type="date" min="2000-01-01" max="9998-12-31" .value=${parameter(name) ?? ""} @change=${change} />
  </label>`;
}

/**
 * @param {string} name
 * @param {string} value
 */
const only = (name, value) =>
  html`<a href=${here({ [name]: value, offset: null })} title="List only these">${value}</a>`;

/** @param {string} name */
const undo = (name) =>
  parameter(name) === undefined
    ? nothing
    : html`<a class="button on" href=${here({ [name]: null, offset: null })} title="List every ${name}"
        >${parameter(name)}${icon("cross")}</a
      >`;

/** @param {Entry} entry */
function outcome({ status, detail }) {
  // A dialog lists what it would touch with a dry run, which changes nothing.
  if (status < 400 && detail.dry_run === true) return html`<span class="badge idle">${icon("dash")}Dry run</span>`;
  if (status < 400) return html`<span class="badge good">${icon("check")}Done</span>`;
  return html`<span class="badge bad">${icon("cross")}${status < 500 ? "Refused" : "Failed"}, ${status}</span>`;
}
