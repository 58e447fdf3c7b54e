// The queries that this user has run in this browser.
import { html, nothing } from "../core/html.js";
import { count } from "../core/numbers.js";
import { redraw } from "../core/screen.js";
import { session } from "../core/session.js";
import { relative } from "../core/time.js";
import { card } from "../parts/blocks.js";

/** @typedef {{sql: string, at: number, rows?: number, truncated?: boolean}} Entry one with no `rows` failed */

const KEY = `sql history of ${session.user}`;
const KEPT = 30;

/** @returns {Entry[]} */
function stored() {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "[]").filter((/** @type {Entry} */ entry) => entry.sql && entry.at);
  } catch {
    return [];
  }
}

/** @param {Entry} entry */
export function remember(entry) {
  const entries = [entry, ...stored().filter(({ sql }) => sql !== entry.sql)].slice(0, KEPT);
  try {
    localStorage.setItem(KEY, JSON.stringify(entries));
  } catch {
    // The storage is full or turned off, which must not cost the user the query's result.
  }
}

function clear() {
  localStorage.removeItem(KEY);
  redraw();
}

/** @param {Entry} entry */
const outcome = ({ rows, truncated }) => (rows === undefined ? "failed" : `${truncated ? "over " : ""}${count(rows, "row")}`);

/** @param {(sql: string) => void} onPick */
export function queryHistory(onPick) {
  const entries = stored();
  if (entries.length === 0) return nothing;
  return card(
    "History",
    html`<ul class="query-history">
      ${entries.map(
        (entry) =>
          html`<li>
            <button title="Put it in the editor" @click=${() => onPick(entry.sql)}>
              <code>${entry.sql}</code><small>${relative(entry.at)}, ${outcome(entry)}</small>
            </button>
          </li>`,
      )}
    </ul>`,
    html`<button class="button plain" aria-label="Forget the history" @click=${clear}>Forget</button>`,
  );
}
