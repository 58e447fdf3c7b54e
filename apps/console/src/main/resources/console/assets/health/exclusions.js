// The periods that are marked as bad: their list, and the dialogs that add and remove one.
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded } from "../core/numbers.js";
import { session } from "../core/session.js";
import { iso, stamp, toInput } from "../core/time.js";
import { feedUrl } from "../feed/addresses.js";
import { empty, loaded } from "../parts/blocks.js";
import { checkbox } from "../parts/controls.js";
import { dataTable } from "../parts/data-table.js";
import { openDialog } from "../parts/dialog.js";
import { badge } from "../parts/state.js";
import { toast } from "../parts/toast.js";
import { spanInWords } from "./cells.js";
import { select } from "./selection.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Exclusion } from "./cells.js" */
/** @typedef {{ key?: string, all?: string, from: string, to: string, reason: string }} Fields */

const PAGE = 10;

/** @param {Feed} feed */
const url = (feed) => `${feedUrl(feed.name)}/exclusions`;

/**
 * @param {Feed} feed
 * @returns {{ data: { rows: Exclusion[] } | undefined, error: unknown }}
 */
export const liveExclusions = (feed) => live(url(feed), 3_000);

/**
 * Asks for the reason, and lets the key and the times be corrected.
 * @param {Feed} feed
 * @param {{ key: string, from: number, to: number }} [chosen]
 */
export function markPeriod(feed, chosen) {
  if (!session.mayOperate) return;
  const zone = feed.timezone;
  const hasKey = feed.sites !== null || feed.identity.some((column) => column !== feed.time);
  const shown = (/** @type {"from" | "to"} */ end) => (chosen ? toInput(chosen[end], zone) : "");
  // A wall time cannot tell the two hours apart that the clocks repeat, so a time that was not edited goes exactly.
  /** @type {(fields: Fields, end: "from" | "to") => string} */
  const time = (fields, end) => (chosen && fields[end] === shown(end) ? iso(chosen[end]) : fields[end]);
  /** @type {(label: string, end: "from" | "to") => unknown} */
  const timeField = (label, end) =>
    html`<label class="field">${label} <input type="datetime-local" name=${end} value=${shown(end)} required /></label>`;
  /** @param {Fields} fields */
  const keyFields = ({ all }) =>
    html`<label class="field">Key <input name="key" value=${chosen?.key ?? ""} ?disabled=${all} required /></label>
      ${checkbox("all", "Every key of the feed")}`;
  openDialog({
    title: "Mark a period as bad",
    action: "Mark as bad",
    body: (/** @type {Fields} */ fields) =>
      html`<p>Its rows leave the charts and reports. They stay in the lake, and come back if you remove the mark.</p>
        ${hasKey ? keyFields(fields) : nothing}
        <div class="pair">${timeField(`From (${zone})`, "from")} ${timeField("Until just before", "to")}</div>
        <label class="field"
          >Reason <input name="reason" maxlength="1000" required ?autofocus=${Boolean(chosen)}
        /></label>`,
    submit: async (/** @type {Fields} */ fields) => {
      const period = { from: time(fields, "from"), to: time(fields, "to") };
      await send("POST", url(feed), { key: fields.key, ...period, reason: fields.reason });
      select();
      toast("The period is marked. A batch run is now taking its rows out of the figures.");
    },
  });
}

/**
 * @param {Feed} feed
 * @param {(key: string) => string} label
 */
export function exclusionList(feed, label) {
  /** @param {{ rows: Exclusion[] }} answer */
  const draw = ({ rows }) =>
    rows.length
      ? dataTable(`exclusions of ${feed.name}`, columns(feed, label), rows.toSorted(newestFirst), PAGE)
      : empty("No period is marked as bad", "A marked period, such as a week of roadworks, is left out of the figures.");
  return html`<section class="card" aria-label="Marked as bad">
    <header>
      <h2>Marked as bad</h2>
      ${session.mayOperate ? html`<button class="button" @click=${() => markPeriod(feed)}>Mark a period</button>` : nothing}
    </header>
    ${loaded(liveExclusions(feed), draw)}
  </section>`;
}

/** @type {(a: Exclusion, b: Exclusion) => number} */
const newestFirst = (a, b) => b.id - a.id;

/**
 * @param {Feed} feed
 * @param {(key: string) => string} label
 * @returns {{ label: unknown, style?: string, value?: (row: Exclusion) => unknown, cell: (row: Exclusion) => unknown }[]}
 */
function columns(feed, label) {
  const zone = feed.timezone;
  /** @param {Exclusion} row */
  const who = ({ key }) => {
    if (key === null) return "Every key";
    const pairs = Object.entries(key).map(([column, value]) => `${column}=${value}`);
    return typeof key === "string" ? label(key) : pairs.join(" ");
  };
  const when = (/** @type {Exclusion} */ { from, to }) => spanInWords(Date.parse(from), Date.parse(to), zone);
  /** @param {Exclusion} row */
  const remove = (row) =>
    openDialog({
      title: "Remove this mark?",
      action: "Remove",
      body: () => html`<p>A batch run will count these rows again: ${who(row)}, ${when(row)} (${row.reason}).</p>`,
      submit: () => send("DELETE", `${url(feed)}/${row.id}`),
    });
  const removal = {
    label: html`<span class="unseen">Actions</span>`,
    style: "narrow",
    cell: (/** @type {Exclusion} */ row) =>
      html`<button class="button" aria-label="Remove the mark of ${who(row)}, ${when(row)}" @click=${() => remove(row)}>
        Remove
      </button>`,
  };
  return [
    { label: "Key", style: "text", value: who, cell: who },
    { label: `Period (${zone})`, value: when, cell: when },
    {
      label: "Reason",
      style: "name",
      value: (row) => row.reason,
      cell: (row) => html`${row.reason}<small>${row.created_by}, ${stamp(row.created_at, zone)}</small>`,
    },
    {
      label: "Rows left out",
      style: "number",
      value: (row) => row.rows,
      cell: (row) => (row.state === "pending" ? badge("waiting") : rounded(row.rows)),
    },
    ...(session.mayOperate ? [removal] : []),
  ];
}
