import { parameter, path, withQuery } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { session } from "../core/session.js";
import { ago } from "../parts/blocks.js";
import { openDialog } from "../parts/dialog.js";
import { chosen, listCard, liveList, menuFor, searchFor, titledPage } from "../parts/server-list.js";
import { actionColumn, addButton, ANY_ROLE, field, menu, openRemoval, READERS_ZONE, ROLES } from "./forms.js";

/**
 * @typedef {object} Token
 * @property {string} name
 * @property {string} user
 * @property {keyof typeof ROLES} role
 * @property {string} created_at
 * @property {string | null} expires_at
 * @property {string | null} last_used_at
 */

const TOKENS = "/api/tokens";
const LIVES = { "7d": "In 7 days", "30d": "In 30 days", "90d": "In 90 days", "365d": "In a year", "": "Never" };
const IS_ADMIN = session.role === "admin";

/** @type {import("../parts/server-list.js").Column<Token>[]} */
const COLUMNS = [
  { label: "Token", style: "name", cell: (token) => html`<strong>${token.name}</strong>` },
  { label: "User", cell: (token) => token.user },
  { label: "Role", cell: (token) => ROLES[token.role] },
  { label: "Made", cell: (token) => ago(token.created_at, READERS_ZONE) },
  { label: "Last used", cell: (token) => ago(token.last_used_at, READERS_ZONE) },
  { label: "Expires", cell: (token) => ago(token.expires_at, READERS_ZONE) },
  actionColumn(
    (token) => token.name,
    ({ name, user }) => ({
      Revoke: () =>
        openRemoval(
          "Revoke",
          name,
          `Whatever uses this token of ${user} will be refused.`,
          withQuery(TOKENS + path`/${name}`, { user }),
        ),
    }),
  ),
];

export const tokensPage = () =>
  titledPage(
    "Tokens",
    `A token lets a script call the API with no password. ${IS_ADMIN ? "These are everyone's." : "These are yours."}`,
    listCard({
      noun: "token",
      filters: html`${searchFor("Search tokens")} ${menuFor("Role", "role", ANY_ROLE)}`,
      source: liveList(TOKENS, { search: parameter("search"), role: chosen("role", ANY_ROLE) }),
      columns: COLUMNS,
      key: (token) => `${token.user} ${token.name}`,
      advice: "Make one for each script, so that each can be revoked alone.",
    }),
    addButton("New token", openNewToken),
  );

function openNewToken() {
  const roles = Object.entries(ROLES);
  const held = Object.fromEntries(roles.slice(0, roles.findIndex(([role]) => role === session.role) + 1));
  openDialog({
    title: "New token",
    action: "Make the token",
    body: () =>
      html`${field("Name", html`<input name="name" required autocomplete="off" autocapitalize="none" />`, "What it is for, such as nightly-export.")}
        ${IS_ADMIN ? field("User", html`<input name="user" value=${session.user} required />`, "Whom it acts as.") : nothing}
        <div class="pair">
          ${field("Role", menu("role", held))} ${field("Expires", menu("expires_in", LIVES, "90d"))}
        </div>`,
    /** @param {import("./forms.js").Values} values */
    submit: async (values) =>
      showSecret(await send("POST", TOKENS, { ...values, expires_in: values.expires_in || null })),
  });
}

/** @param {{ name: string, token: string }} issued */
function showSecret({ name, token }) {
  /** @param {{ target: HTMLInputElement }} event */
  const selectAll = ({ target }) => target.select();
  openDialog({
    title: `The token ${name}`,
    action: "Copy and close",
    body: () =>
      field(
        "Secret",
        html`<input class="secret" readonly value=${token} @focus=${selectAll} />`,
        "It is shown only this once. Send it in the header Authorization, after the word Bearer.",
      ),
    async submit() {
      // Browsers keep the clipboard from pages that came over plain HTTP from another machine.
      if (!navigator.clipboard)
        throw new Error("This browser does not let the page copy. Select the secret and copy it.");
      await navigator.clipboard.writeText(token);
    },
  });
}
