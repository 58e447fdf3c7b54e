import { send } from "../core/api.js";
import { html, nothing, repeat } from "../core/html.js";
import { live } from "../core/live.js";
import { redraw } from "../core/screen.js";
import { contains } from "../core/values.js";
import { card, empty, loaded } from "../parts/blocks.js";
import { searchBox } from "../parts/controls.js";
import { icon } from "../parts/icon.js";
import { quoted } from "./completion.js";
import { insert, liveTables, setText } from "./editor.js";
import { run } from "./query.js";

let search = "";
let opened;

function setSearch(text) {
  search = text;
  redraw();
}

function toggle(name) {
  opened = opened === name ? undefined : name;
  redraw();
}

export const tableList = () =>
  card(
    "Tables",
    loaded(liveTables(), ({ rows }) => {
      if (rows.length === 0) return empty("No tables yet", "Each feed brings its own. Add one, and they show here.");
      const found = rows.filter((table) => contains(table.name, search));
      return html`${searchBox("Search tables", search, setSearch)}
        <ul class="tables">
          ${repeat(found, (table) => table.name, entry)}
        </ul>
        ${found.length ? nothing : html`<p class="quiet">No table has this in its name.</p>`}`;
    }),
  );

const entry = ({ name, kind }) =>
  html`<li>
    <button aria-expanded=${opened === name} @click=${() => toggle(name)}>
      ${icon(opened === name ? "down" : "right")}<span class="label" title=${name}>${name}</span><small>${kind}</small>
    </button>
    ${opened === name ? columns(name) : nothing}
  </li>`;

function columns(table) {
  const sql = `DESCRIBE ${table}`;
  const described = live(sql, Infinity, { load: (signal) => send("POST", "/api/sql", { sql }, { signal }) });
  const preview = () => {
    const select = `SELECT * FROM ${table} LIMIT 100`;
    setText(select);
    run(select);
  };
  return html`<div class="described">
    ${loaded(described, ({ rows }) =>
      rows.map(
        ([name, type]) =>
          html`<button title="Type ${name} at the cursor" @click=${() => insert(quoted(name))}>
            <span class="label">${name}</span><small>${type}</small>
          </button>`,
      ),
    )}
    <button class="button" @click=${preview}>Show 100 rows</button>
  </div>`;
}
