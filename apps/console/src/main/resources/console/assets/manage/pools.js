import { parameter, path } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { rounded } from "../core/numbers.js";
import { session } from "../core/session.js";
import { openDialog } from "../parts/dialog.js";
import { listCard, liveList, searchFor, titledPage } from "../parts/server-list.js";
import { actionColumn, addButton, field, openRemoval } from "./forms.js";

/**
 * @typedef {object} Pool
 * @property {string} name
 * @property {string | null} description
 * @property {number} slots negative for no limit
 * @property {number} running_slots
 * @property {number} scheduled_slots
 */

const POOLS = "/api/v2/pools";

/** @param {Pool} pool */
const poolUrl = ({ name }) => POOLS + path`/${name}`;

/** @type {import("../parts/server-list.js").Column<Pool>[]} */
const COLUMNS = [
  {
    label: "Pool",
    style: "name",
    cell: (pool) => html`<strong>${pool.name}</strong><small>${pool.description}</small>`,
  },
  { label: "Slots in use", cell: usage },
  { label: "Tasks waiting", style: "number", cell: (pool) => rounded(pool.scheduled_slots) },
];

const ACTIONS = actionColumn(
  (/** @type {Pool} */ pool) => pool.name,
  (pool) => ({
    Edit: () => openPool(pool),
    Delete:
      pool.name !== "default_pool" &&
      (() =>
        openRemoval("Delete", pool.name, "Tasks that still name this pool will run one at a time.", poolUrl(pool))),
  }),
);

export const poolsPage = () =>
  titledPage(
    "Pools",
    "A pool limits how many of its tasks run at once, across all DAGs and workers.",
    listCard({
      noun: "pool",
      filters: searchFor("Search pools"),
      source: liveList(POOLS, { pool_name_pattern: parameter("search"), order_by: "name" }, 1_500),
      field: "pools",
      columns: session.mayOperate ? [...COLUMNS, ACTIONS] : COLUMNS,
      key: (pool) => pool.name,
      advice: "Add one, and name it in a task.",
    }),
    session.mayOperate ? addButton("New pool", () => openPool()) : nothing,
  );

/** @param {Pool} pool */
function usage({ slots, running_slots: running }) {
  if (slots < 0) return `${rounded(running)}, with no limit`;
  const isFull = running >= slots;
  return html`<span class="usage ${isFull ? "warn" : "busy"}" style="--share: ${isFull ? 1 : running / slots}"></span>
    ${rounded(running)} of ${rounded(slots)}`;
}

/** @param {Pool} [pool] none for a new one */
function openPool(pool) {
  const slots = pool?.slots ?? 1;
  openDialog({
    title: pool ? `Edit ${pool.name}` : "New pool",
    action: "Save",
    body: () =>
      html`${pool ? nothing : field("Name", html`<input name="name" required autocapitalize="none" />`)}
      ${field(
        "Slots",
        html`<input name="slots" type="number" min="0" max="2147483647" value=${slots < 0 ? "" : slots} />`,
        "Leave it empty for no limit. With 0, the pool's tasks wait.",
      )}
      ${field("Description", html`<input name="description" value=${pool?.description ?? ""} />`)}`,
    /** @param {import("./forms.js").Values} values */
    submit({ name, slots, description }) {
      const change = { slots: slots === "" ? -1 : Number(slots), description };
      return pool ? send("PATCH", poolUrl(pool), change) : send("POST", POOLS, { name, ...change });
    },
  });
}
