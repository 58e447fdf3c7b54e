// Each column's type, and its part in the identity and in the view.
import { current, html, nothing } from "../core/html.js";
import { card } from "../parts/blocks.js";
import { table } from "../parts/table.js";
import { toggled } from "./choices.js";
import { choose } from "./state.js";

/**
 * @typedef {import("./state.js").Work} Work
 * @typedef {import("./state.js").Draft} Draft
 * @typedef {import("./state.js").Column} Column
 */

const TYPES = ["string", "long", "double", "decimal", "boolean", "timestamp"];
const KINDS = ["sum", "avg", "min", "max", "last"];

/** @param {string} type */
export const isNumeric = (type) => ["long", "double", "decimal"].includes(type);

/**
 * @param {Work} work
 * @param {Draft} draft
 */
export function columnChoices(work, { columns }) {
  const { choices } = work;
  /** @param {"identity" | "by"} role */
  const chosen = (role) => choices[role] ?? columns.filter((column) => column[role]).map((column) => column.name);
  const measures = choices.measures ?? Object.fromEntries(columns.map((column) => [column.name, column.measures]));
  /** @param {Column} column */
  const typeOf = (column) => choices.types?.[column.name] ?? column.type;

  /** @type {(name: string, type: string) => void} */
  const setType = (name, type) =>
    choose(work, {
      types: { ...choices.types, [name]: type },
      measures: choices.measures && { ...choices.measures, ...(isNumeric(type) ? {} : { [name]: [] }) },
    });
  /** @param {Column} column */
  const typeList = (column) =>
    html`<select
      aria-label="Type of ${column.name}"
      @change=${(/** @type {{target: HTMLSelectElement}} */ event) => setType(column.name, event.target.value)}
    >
      ${TYPES.map((type) => html`<option .selected=${current(type === typeOf(column))}>${type}</option>`)}
    </select>`;
  /** @type {(role: "identity" | "by", label: string, name: string) => unknown} */
  const tick = (role, label, name) =>
    html`<input
      type="checkbox"
      aria-label=${label}
      .checked=${current(chosen(role).includes(name))}
      @change=${() => choose(work, { [role]: toggled(chosen(role), name) })}
    />`;
  /** @type {(name: string, kind: string) => unknown} */
  function measure(name, kind) {
    const kinds = Object.hasOwn(measures, name) ? measures[name] : [];
    const taken = Object.entries({ ...measures, [name]: toggled(kinds, kind) }).filter(([, each]) => each.length);
    return html`<button
      class="button"
      aria-label="${kind} of ${name}"
      aria-pressed=${kinds.includes(kind)}
      @click=${() => choose(work, { measures: Object.fromEntries(taken) })}
    >
      ${kind}
    </button>`;
  }

  /** @type {{label: string, style?: string, cell: (column: Column) => unknown}[]} */
  const cells = [
    { label: "Column", cell: ({ name }) => html`<strong>${name}</strong>` },
    { label: "Type", cell: (column) => (column.time ? "The time" : typeList(column)) },
    { label: "Key", cell: ({ name, time }) => (time ? nothing : tick("by", `Split by ${name}`, name)) },
    { label: "Identity", cell: ({ name }) => tick("identity", `${name} is in the identity`, name) },
    {
      label: "Measures",
      cell: (column) =>
        isNumeric(typeOf(column)) ? html`<div class="tools">${KINDS.map((kind) => measure(column.name, kind))}</div>` : nothing,
    },
  ];
  return card(
    "Keys and measures",
    html`<p class="caption">
        Charts can be split by a <b>key</b>. Of rows that agree in every column of the <b>identity</b>, only the last
        counts.
      </p>
      <div class="column-choices">${table(cells, columns, (/** @type {Column} */ column) => column.name)}</div>`,
  );
}
