// How an open incident names itself, and which stretch of its chart shows it.
import { rounded, withUnit } from "../core/numbers.js";
import { clockText, DAY, HOUR, iso, MINUTE, parseLength, SECOND } from "../core/time.js";

/**
 * @typedef {object} Incident
 * @property {number} id
 * @property {string} feed
 * @property {string} alert
 * @property {string | null} key
 * @property {boolean} open
 * @property {string} opened_at
 * @property {string | null} closed_at
 * @property {string} last_match_at
 * @property {string} message
 * @property {string | null} acknowledged_by
 * @property {string | null} note
 * @property {string | null} muted_until
 *
 * @typedef {object} Figure
 * @property {string} name
 * @property {number} value
 * @property {string | null} unit
 * @property {string | null} against_name
 * @property {number | null} against
 *
 * @typedef {object} OpenIncident
 * @property {Incident} incident
 * @property {"condition" | "silence" | "unusual"} kind
 * @property {Record<string, string>} key_values
 * @property {string | null} site
 * @property {string | null} site_name
 * @property {Figure | null} figure
 */

const RANGES = ["1h", "6h", "24h", "7d", "30d", "1y"];
const FEWEST_WINDOWS = 12;

/** @param {string} name */
const spaced = (name) => name.replaceAll("_", " ");

/**
 * Gives "Ring Road North (S4)".
 * @param {OpenIncident} open
 */
export function subject({ incident, site_name: name }) {
  if (incident.key === null) return "The whole feed";
  return name ? `${name} (${incident.key})` : incident.key;
}

/**
 * Gives "19 km/h against 90, since 18:08". The date is left out if it is today's.
 * @param {OpenIncident} open
 * @param {string} zone
 * @param {number} now
 */
export function trouble({ incident, kind, figure }, zone, now) {
  const since = `since ${clockText(incident.opened_at, zone, MINUTE).replace(`${clockText(now, zone, DAY)} `, "")}`;
  if (kind === "silence") return `silent ${since}`;
  if (!figure) return since;
  const { name, value, unit, against } = figure;
  const amount = unit ? withUnit(rounded(value), unit) : `${spaced(name)} ${rounded(value)}`;
  return `${amount}${against === null ? "" : ` against ${rounded(against)}`}, ${since}`;
}

/**
 * Says what the numbers of `trouble` are: "congestion: latest average speed against free flow speed".
 * @param {OpenIncident} open
 */
export function explanation({ incident, figure }) {
  const against = figure?.against_name ? ` against ${figure.against_name}` : "";
  return spaced(figure ? `${incident.alert}: latest ${figure.name}${against}` : incident.alert);
}

/**
 * The dashboard's parameters for an incident with some time around it. The range of one that goes on ends now, so that
 * its chart keeps moving.
 * @param {Pick<OpenIncident, "incident" | "kind" | "key_values">} open
 * @param {number} windowSeconds of the feed's finest grain
 * @param {number} now
 * @returns {Record<string, string>}
 */
export function chartParameters({ incident, kind, key_values: values }, windowSeconds, now) {
  const keys = Object.fromEntries(Object.entries(values).map(([column, value]) => [`key.${column}`, value]));
  const opened = Date.parse(incident.opened_at);
  const closed = incident.closed_at;
  const last = kind === "silence" && !closed ? now : Date.parse(closed ?? incident.last_match_at);
  const least = kind === "unusual" ? DAY / 2 : HOUR / 2;
  const margin = Math.max(least, (FEWEST_WINDOWS / 2) * windowSeconds * SECOND, (last - opened) / 2);
  const goesOn = !closed && last > now - margin && opened <= now;
  const range = goesOn && RANGES.find((name) => Number(parseLength(name)) >= now - opened + margin);
  return range ? { range, ...keys } : { from: iso(opened - margin), to: iso(last + margin), ...keys };
}
