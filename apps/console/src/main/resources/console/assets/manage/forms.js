// What the pages of pools, variables, users and tokens share.
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { openDialog } from "../parts/dialog.js";
import { icon } from "../parts/icon.js";

/** @typedef {Record<string, string>} Values the fields of a form, by name */

/** Users, tokens and the audit log belong to no feed or DAG, so their times are the reader's own. */
export const READERS_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export const ROLES = { viewer: "Viewer", operator: "Operator", admin: "Admin" };
export const ANY_ROLE = { "": "Any role", ...ROLES };

/**
 * @param {string} label
 * @param {() => void} open
 */
export const addButton = (label, open) =>
  html`<button class="button primary" @click=${open}>${icon("plus")}${label}</button>`;

/**
 * The column of buttons at the end of a row.
 * @template Row
 * @param {(row: Row) => string} subject
 * @param {(row: Row) => Record<string, (() => void) | false>} actions by label; false for one that the row lacks
 * @returns {import("../parts/server-list.js").Column<Row>}
 */
export const actionColumn = (subject, actions) => ({
  label: html`<span class="unseen">Actions</span>`,
  style: "narrow actions",
  cell: (row) =>
    Object.entries(actions(row)).map(([label, open]) =>
      open
        ? html`<button class="button" aria-label="${label}: ${subject(row)}" @click=${open}>${label}</button>`
        : nothing,
    ),
});

/**
 * @param {string} label
 * @param {unknown} control
 * @param {string} [hint]
 */
export const field = (label, control, hint) =>
  html`<label class="field">${label} ${control} ${hint ? html`<span class="note">${hint}</span>` : nothing}</label>`;

/**
 * @param {string} name
 * @param {Record<string, string>} options the label of each value
 * @param {string} [first] the value that is chosen at first
 */
export const menu = (name, options, first) =>
  html`<select name=${name}>
    ${Object.entries(options).map(([value, text]) => html`<option value=${value} ?selected=${value === first}>${text}</option>`)}
  </select>`;

/** @param {string} name */
export const newPassword = (name) =>
  html`<input name=${name} type="password" autocomplete="new-password" minlength="8" required />`;

/**
 * Asks before it deletes.
 * @param {string} action
 * @param {string} subject
 * @param {string} consequence
 * @param {string} url
 */
export const openRemoval = (action, subject, consequence, url) =>
  openDialog({
    title: `${action} ${subject}`,
    action,
    isDestructive: true,
    body: () => html`<p class="quiet">${consequence}</p>`,
    submit: () => send("DELETE", url),
  });
