import { amend } from "../core/address.js";
import { html } from "../core/html.js";
import { live } from "../core/live.js";
import { codeEditor } from "../parts/code-editor.js";
import { icon } from "../parts/icon.js";
import { faultOf } from "./completion.js";
import { copyLink, linkedQuery } from "./link.js";
import { cancel, isRunning, lastQuery, run } from "./query.js";
import { complete } from "./schema.js";

const DRAFT = "sql";

let box;
let tables = [];

export const liveTables = () => live("/api/sql/tables", 10_000);

/** The tab remembers what was typed, and its address is no longer a link to another query. */
function onChange(sql) {
  sessionStorage.setItem(DRAFT, sql);
  box.mark([]);
  if (linkedQuery() !== undefined) amend({ q: null });
}

export function setText(sql) {
  box.setText(sql);
  box.focus();
  onChange(sql);
}

/** Types a name at the cursor. */
export const insert = (name) => box.insert(name);

/** Runs the selected text, or else all of it. */
async function submit() {
  const whole = box.text();
  const isPart = box.selectedText().trim() !== "";
  const start = isPart ? box.selectionStart() : { line: 1, column: 1 };
  const query = await run(isPart ? box.selectedText() : whole);
  const fault = query?.error && faultOf(query.error, start);
  if (query && box.text() === whole) box.mark(fault ? [fault] : []);
}

export function editor() {
  tables = liveTables().data?.rows ?? [];
  box ??= codeEditor({
    language: "sql",
    label: "Query",
    placeholder: "SHOW TABLES",
    text: sessionStorage.getItem(DRAFT) ?? "",
    onChange,
    onSubmit: submit,
    complete: (sql, offset) => complete(sql, offset, tables),
  });
  const linked = linkedQuery();
  if (linked !== undefined) box.setText(linked);
  const hint = html`<kbd>Ctrl</kbd> <kbd>Enter</kbd> runs the query or its selected part. <kbd>Ctrl</kbd>
    <kbd>Space</kbd> completes. <kbd>Esc</kbd> leaves the editor.`;
  return html`<section class="card editor" id="sql" aria-label="Query">
    ${box.element}
    <footer>
      <button class="button primary" aria-disabled=${isRunning()} @click=${submit}>${icon("play")}Run</button>
      <button class="button" ?hidden=${!isRunning()} @click=${cancel}>Cancel</button>
      <button class="button" @click=${() => copyLink(box.text())}>Copy link</button>
      <span class="quiet small">${linked !== undefined && !lastQuery() ? "This query came with the link, and has not been run." : hint}</span>
    </footer>
  </section>`;
}
