import { parameter, path } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { session } from "../core/session.js";
import { openDialog } from "../parts/dialog.js";
import { listCard, liveList, searchFor, titledPage } from "../parts/server-list.js";
import { actionColumn, addButton, field, openRemoval } from "./forms.js";

/** @typedef {{ key: string, value: string, description: string | null }} Variable */

const VARIABLES = "/api/v2/variables";

/** @param {Variable} variable */
const variableUrl = ({ key }) => VARIABLES + path`/${key}`;

/** @type {import("../parts/server-list.js").Column<Variable>[]} */
const COLUMNS = [
  {
    label: "Variable",
    style: "name",
    cell: ({ key, description }) => html`<strong>${key}</strong><small>${description}</small>`,
  },
  { label: "Value", style: "name value", cell: ({ value }) => html`<pre class="raw">${value}</pre>` },
];

const ACTIONS = actionColumn(
  (/** @type {Variable} */ variable) => variable.key,
  (variable) => ({
    Edit: () => openVariable(variable),
    Delete: () =>
      openRemoval("Delete", variable.key, "The tasks that read it will no longer get a value.", variableUrl(variable)),
  }),
);

export const variablesPage = () =>
  titledPage(
    "Variables",
    "Values that any DAG can read, and that can change with no change to a file.",
    listCard({
      noun: "variable",
      filters: searchFor("Search variables"),
      source: liveList(VARIABLES, { variable_key_pattern: parameter("search"), order_by: "key" }),
      field: "variables",
      columns: session.mayOperate ? [...COLUMNS, ACTIONS] : COLUMNS,
      key: (variable) => variable.key,
      advice: "A task reads the variable bucket as ${var_bucket}.",
    }),
    session.mayOperate ? addButton("New variable", () => openVariable()) : nothing,
  );

/** @param {Variable} [variable] none for a new one */
function openVariable(variable) {
  openDialog({
    title: variable ? `Edit ${variable.key}` : "New variable",
    action: "Save",
    body: () =>
      html`${variable ? nothing : field("Key", html`<input name="key" required autocapitalize="none" />`)}
      ${field(
        "Value",
        html`<textarea name="value" rows="4" .value=${variable?.value ?? ""}></textarea>`,
        "The value of a key such as db_password is shown as ***. Leave that as it is to keep the value.",
      )}
      ${field("Description", html`<input name="description" value=${variable?.description ?? ""} />`)}`,
    /** @param {import("./forms.js").Values} values */
    submit: (values) =>
      variable
        ? send("PATCH", variableUrl(variable), { key: variable.key, ...values })
        : send("POST", VARIABLES, values),
  });
}
