// The only way that text reaches the page. A template's values become text nodes and attribute values, never markup.
export { html, nothing, render, svg } from "/lib/lit-html/lit-html.js";
export { guard } from "/lib/lit-html/directives/guard.js";
export { keyed } from "/lib/lit-html/directives/keyed.js";
export { live as current } from "/lib/lit-html/directives/live.js";
export { repeat } from "/lib/lit-html/directives/repeat.js";
