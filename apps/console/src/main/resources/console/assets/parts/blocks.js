import { html, nothing } from "../core/html.js";
import { relative, stamp } from "../core/time.js";
import { icon } from "./icon.js";

/** Draws a live source's data, or what stands in for it. Old data stays during an outage, under the frame's banner. */
export function loaded({ data, error }, draw) {
  if (error && (data === undefined ? error.status !== 0 : !error.isPassing)) return problem(error.message);
  return data === undefined ? html`<div class="loading" role="status" aria-label="Loading"></div>` : draw(data);
}

export const problem = (message) =>
  html`<p class="notice bad" role="alert">${icon("alert")}<span class="sentence">${message}</span></p>`;

export const notice = (tone, content, action) =>
  html`<div class="notice ${tone}">${icon(tone === "busy" ? "clock" : "alert")}<span>${content}</span>${action}</div>`;

/** An empty state: what is missing, and what to do next. */
export const empty = (title, advice, action) =>
  html`<div class="empty">
    <strong>${title}</strong>
    <p>${advice}</p>
    ${action}
  </div>`;

export const card = (title, body, tools) =>
  html`<section class="card">
    <header>
      <h2>${title}</h2>
      <div class="tools">${tools}</div>
    </header>
    ${body}
  </section>`;

/** Labelled values, from `[label, value]` pairs. A pair with no value is left out. */
export const facts = (pairs) =>
  html`<dl class="facts">
    ${pairs.map(([label, value]) =>
      value === undefined || value === null
        ? nothing
        : html`<div>
            <dt>${label}</dt>
            <dd>${value}</dd>
          </div>`,
    )}
  </dl>`;

export const ago = (time, zone) =>
  time
    ? html`<time datetime=${time} title=${stamp(time, zone)}>${relative(time)}</time>`
    : html`<span class="quiet">never</span>`;

export const listing = (text) =>
  html`<pre class="listing" tabindex="0">
${text
      .trimEnd()
      .split("\n")
      .map((line) => html`<span>${`${line}\n`}</span>`)}</pre>`;
