// Users' Markdown. The library only splits it into tokens, and those become templates, so none of it is parsed as markup.
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { loaded } from "./blocks.js";

/**
 * @typedef {{ tokens: Token[], align?: string | null }} Cell
 * @typedef {object} Token as the library gives it; each type has some of these
 * @property {string} type
 * @property {string} raw
 * @property {string} text
 * @property {Token[]} [tokens]
 * @property {number} depth
 * @property {string} href
 * @property {boolean} ordered
 * @property {boolean} checked
 * @property {number} start
 * @property {Token[]} items
 * @property {Cell[]} header
 * @property {Cell[][]} rows
 */

const LIBRARY = "/lib/marked/marked.esm.js";
const PROTOCOLS = ["http:", "https:", "mailto:"];
/** @type {Record<string, string>} */
const ENTITIES = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: "\u00a0",
  mdash: "—",
  ndash: "–",
  copy: "©",
};

/** @param {string} text */
export function markdown(text) {
  const source = live(`markdown ${text}`, Infinity, { load: async () => (await import(LIBRARY)).lexer(text) });
  return loaded(source, (/** @type {Token[]} */ tokens) => html`<div class="markdown">${tokens.map(draw)}</div>`);
}

/**
 * @param {{ tokens?: Token[] }} token
 * @returns {unknown}
 */
const inner = ({ tokens = [] }) => tokens.map(draw);

/** @type {Record<string, (token: Token) => unknown>} */
const KINDS = {
  space: () => nothing,
  def: () => nothing,
  // The page's own title is its only first-level heading.
  heading: (token) => (token.depth < 3 ? html`<h2>${inner(token)}</h2>` : html`<h3>${inner(token)}</h3>`),
  paragraph: (token) => html`<p>${inner(token)}</p>`,
  blockquote: (token) => html`<blockquote>${inner(token)}</blockquote>`,
  code: (token) => html`<pre tabindex="0">${token.text}</pre>`,
  hr: () => html`<hr />`,
  list: ({ ordered, start, items }) =>
    ordered
      ? html`<ol start=${start}>
          ${items.map(draw)}
        </ol>`
      : html`<ul>
          ${items.map(draw)}
        </ul>`,
  list_item: (token) => html`<li>${inner(token)}</li>`,
  checkbox: ({ checked }) => (checked ? "☑ " : "☐ "),
  table,
  text: (token) =>
    token.tokens
      ? inner(token)
      : token.text.replaceAll(/&(\w+);/g, (whole, name) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole)),
  escape: (token) => token.text,
  strong: (token) => html`<strong>${inner(token)}</strong>`,
  em: (token) => html`<em>${inner(token)}</em>`,
  del: (token) => html`<del>${inner(token)}</del>`,
  codespan: (token) => html`<code>${token.text}</code>`,
  br: () => html`<br />`,
  link: (token) => link(token.href, inner(token)),
  // Showing an image would tell its host who is reading.
  image: (token) => link(token.href, token.text || token.href),
};

/**
 * Anything else, such as HTML, is shown as it was written.
 * @param {Token} token
 */
const draw = (token) => KINDS[token.type]?.(token) ?? token.raw;

/**
 * @param {string} href
 * @param {unknown} content
 */
function link(href, content) {
  const url = URL.canParse(href, location.href) ? new URL(href, location.href) : undefined;
  return url && PROTOCOLS.includes(url.protocol) ? html`<a href=${url.href} rel="noreferrer">${content}</a>` : content;
}

/** @param {Token} token */
function table({ header, rows }) {
  /** @param {Cell} cell */
  const side = ({ align }) => (align === "right" ? "number" : nothing);
  /** @param {Cell[]} cells */
  const row = (cells) =>
    html`<tr>
      ${cells.map((cell) => html`<td class=${side(cell)}>${inner(cell)}</td>`)}
    </tr>`;
  return html`<div class="scroller" tabindex="0">
    <table>
      <thead>
        <tr>
          ${header.map((cell) => html`<th scope="col" class=${side(cell)}>${inner(cell)}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(row)}
      </tbody>
    </table>
  </div>`;
}
