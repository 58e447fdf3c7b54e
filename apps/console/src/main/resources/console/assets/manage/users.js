import { parameter, path, withQuery } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { session } from "../core/session.js";
import { openDialog } from "../parts/dialog.js";
import { ago } from "../parts/blocks.js";
import { chosen, listCard, liveList, menuFor, searchFor, titledPage } from "../parts/server-list.js";
import { toast } from "../parts/toast.js";
import {
  actionColumn,
  addButton,
  ANY_ROLE,
  field,
  menu,
  newPassword,
  openRemoval,
  READERS_ZONE,
  ROLES,
} from "./forms.js";

/**
 * @typedef {{ name: string, role: keyof typeof ROLES, created_at: string }} User
 * @typedef {import("./forms.js").Values} Values
 */

const USERS = "/api/users";
const ROLE_HINT = "A viewer reads. An operator also starts runs and sends data. An admin also manages feeds and users.";

/** @param {User} user */
const userUrl = ({ name }) => USERS + path`/${name}`;

/** @type {import("../parts/server-list.js").Column<User>[]} */
const COLUMNS = [
  {
    label: "User",
    style: "name",
    cell: ({ name }) =>
      html`<strong>${name}</strong> ${name === session.user ? html`<span class="tag">you</span>` : nothing}`,
  },
  { label: "Role", cell: (user) => ROLES[user.role] },
  { label: "Added", cell: (user) => ago(user.created_at, READERS_ZONE) },
  { label: "Activity", cell: ({ name }) => html`<a href=${withQuery("/audit", { user: name })}>Audit log</a>` },
  actionColumn(
    (user) => user.name,
    (user) => ({
      "Change role": user.name !== "admin" && (() => openRole(user)),
      "Set password": user.name !== session.user && (() => openPassword(user)),
      Remove:
        user.name !== "admin" &&
        (() =>
          openRemoval("Remove", user.name, "The user is signed out, and their tokens stop working.", userUrl(user))),
    }),
  ),
];

export const usersPage = () =>
  titledPage(
    "Users",
    "Who may sign in, and what each may do.",
    listCard({
      noun: "user",
      filters: html`${searchFor("Search users")} ${menuFor("Role", "role", ANY_ROLE)}`,
      source: liveList(USERS, { search: parameter("search"), role: chosen("role", ANY_ROLE) }),
      columns: COLUMNS,
      key: (user) => user.name,
      advice: "Add one.",
    }),
    addButton("New user", openNewUser),
  );

function openNewUser() {
  openDialog({
    title: "New user",
    action: "Add",
    body: () =>
      html`${field("Name", html`<input name="name" required autocomplete="off" autocapitalize="none" />`)}
      ${field("Password", newPassword("password"), "At least 8 characters.")}
      ${field("Role", menu("role", ROLES), ROLE_HINT)}`,
    /** @param {Values} values */
    async submit(values) {
      await send("POST", USERS, values);
      toast(`The user ${values.name} can sign in now.`);
    },
  });
}

/** @param {User} user */
function openRole(user) {
  openDialog({
    title: `Role of ${user.name}`,
    action: "Save",
    body: () => field("Role", menu("role", ROLES, user.role), ROLE_HINT),
    /** @param {Values} values */
    async submit(values) {
      await send("PATCH", userUrl(user), values);
      // The page was drawn for the role that its reader had.
      if (user.name === session.user) location.assign("/");
    },
  });
}

/** @param {User} user */
function openPassword(user) {
  openDialog({
    title: `Password of ${user.name}`,
    action: "Set the password",
    body: () => field("New password", newPassword("password"), "The user is signed out. Their tokens keep working."),
    /** @param {Values} values */
    async submit(values) {
      await send("PATCH", userUrl(user), values);
      toast(`The user ${user.name} has a new password.`);
    },
  });
}
