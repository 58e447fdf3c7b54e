// What a draft made of the sample: its findings and its typed rows.
import { html, nothing } from "../core/html.js";
import { count, rounded } from "../core/numbers.js";
import { MINUTE, clockText, localText } from "../core/time.js";
import { card, facts, notice } from "../parts/blocks.js";
import { table } from "../parts/table.js";
import { isNumeric } from "./columns.js";
import { choose } from "./state.js";

/**
 * @typedef {import("./state.js").Work} Work
 * @typedef {import("./state.js").Draft} Draft
 */

/**
 * @param {Work} work
 * @param {Draft} draft
 */
export function findings(work, draft) {
  const doubts = draft.findings.filter((finding) => !finding.sure);
  const decided = draft.findings.filter((finding) => finding.sure);
  /** @param {import("./state.js").Finding} doubt */
  function remedy({ topic, columns }) {
    const hasNone = !draft.columns.some((column) => column.identity);
    const hasTime = draft.columns.some((column) => column.time && columns.includes(column.name));
    return topic === "identity" && hasNone && hasTime
      ? html`<button class="button" @click=${() => choose(work, { identity: columns })}>Count the last</button>`
      : nothing;
  }
  return card(
    doubts.length ? `Unsure of ${count(doubts.length, "thing")}` : "Nothing was in doubt",
    html`${doubts.map((doubt) => notice("warn", doubt.text, remedy(doubt)))}
      <h3>Decided</h3>
      <ul class="decided">
        ${decided.map(({ text }) => html`<li>${text}</li>`)}
      </ul>`,
  );
}

/** @param {Draft} draft */
export function typedRows({ columns, timezone, rows, rejected, earliest, latest, first_rejects: rejects }) {
  /** @param {string | null} time */
  const clock = (time) => time && clockText(time, timezone, MINUTE);
  const cells = columns.map(({ name, type, values }) => ({
    label: html`${name}<small>${type}</small>`,
    style: isNumeric(type) ? "number" : "text",
    cell(/** @type {number} */ row) {
      const value = values[row];
      if (value === null) return html`<span class="quiet">null</span>`;
      return type === "timestamp" ? localText(value, timezone) : value;
    },
  }));
  return card(
    "First rows",
    html`${facts([
      ["Rows read", rounded(rows - rejected)],
      ["Rejected", rounded(rejected)],
      ["From", clock(earliest)],
      ["To", clock(latest)],
      ["Time zone", timezone],
    ])}
    ${rejects.map(({ line, reason, raw }) => notice("warn", html`Line ${line}: ${reason}<pre class="raw">${raw}</pre>`))}
    ${table(cells, [...columns[0].values.keys()])}`,
  );
}
