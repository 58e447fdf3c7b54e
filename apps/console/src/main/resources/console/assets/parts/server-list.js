// A list that the server searches, filters and pages. What the reader has chosen is kept in the page's address.
import { amend, offset, parameter, withQuery } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { empty, loaded } from "./blocks.js";
import { pager, searchBox } from "./controls.js";
import { table } from "./table.js";

/**
 * @template Row
 * @typedef {{ label: unknown, style?: string, cell: (row: Row) => unknown }} Column
 */

export const PAGE = 25;

/**
 * The page of a list that the address names.
 * @param {string} url
 * @param {Record<string, unknown>} query
 */
export const liveList = (url, query, every = 3_000) =>
  live(withQuery(url, { ...query, limit: PAGE, offset: offset() }), every, { slot: `list ${url}` });

/**
 * A box for the text of a parameter.
 * @param {string} label
 */
export const searchFor = (label, name = "search") =>
  searchBox(label, parameter(name) ?? "", (/** @type {string} */ text) =>
    amend({ [name]: text || null, offset: null }),
  );

/**
 * A parameter that has one of the options' values. The option "" stands for none.
 * @param {string} name
 * @param {Record<string, string>} options
 */
export const chosen = (name, options) => Object.keys(options).find((value) => value === parameter(name)) || undefined;

/**
 * A menu for a parameter.
 * @param {string} label
 * @param {string} name
 * @param {Record<string, string>} options the label of each value
 */
export function menuFor(label, name, options) {
  /** @param {{ target: HTMLSelectElement }} event */
  const change = ({ target }) => amend({ [name]: target.value || null, offset: null });
  return html`<select aria-label=${label} @change=${change}>
    ${Object.entries(options).map(
      ([value, text]) =>
        html`<option value=${value} .selected=${value === (chosen(name, options) ?? "")}>${text}</option>`,
    )}
  </select>`;
}

/**
 * @template Row
 * @param {object} list
 * @param {string} list.noun what a row is
 * @param {unknown} list.filters
 * @param {any} list.source from `liveList`
 * @param {string} [list.field] the field of an Airflow collection that has its rows
 * @param {Column<Row>[]} list.columns
 * @param {(row: Row) => unknown} [list.key]
 * @param {string} list.advice what to do when there is no row at all
 */
export function listCard({ noun, filters, source, field = "rows", columns, key, advice }) {
  const total = source.data?.total ?? source.data?.total_entries;
  /** @param {Record<string, Row[]>} answer */
  const page = ({ [field]: rows }) =>
    html`${rows.length ? html`<div class="stacked">${table(columns, rows, key)}</div>` : none(noun, advice)}
    ${pager({ size: PAGE, shown: rows.length, total, more: undefined })}`;
  return html`<section class="card server-list">
    <header>
      <div class="tools">${filters}</div>
      <span class="caption" role="status">${total === undefined ? nothing : count(total, noun)}</span>
    </header>
    ${loaded(source, page)}
  </section>`;
}

/**
 * @param {string} noun
 * @param {string} advice
 */
const none = (noun, advice) =>
  location.search
    ? empty(`No ${noun} matches`, html`Try other words, or <a href=${location.pathname}>list them all</a>.`)
    : empty(`No ${noun}s yet`, advice);

/**
 * @param {string} title
 * @param {unknown} lead a sentence on what the page is for
 * @param {unknown} body
 * @param {unknown} action
 */
export const titledPage = (title, lead, body, action = nothing) => ({
  title,
  body: html`<header class="heading">
      <div>
        <h1>${title}</h1>
        <p class="quiet">${lead}</p>
      </div>
      <div class="tools">${action}</div>
    </header>
    ${body}`,
});
