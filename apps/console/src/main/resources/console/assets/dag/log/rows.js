// Draws a log's lines. Their text only ever becomes text nodes.
import { html, nothing } from "../../core/html.js";
import { clockText, stamp } from "../../core/time.js";
import { PLAIN } from "./ansi.js";
import { isError, pieces } from "./lines.js";

/** @type {WeakMap<object, { key: string, template: unknown }>} */
const drawn = new WeakMap();

/**
 * The page is drawn again at each answer, so a line that has not changed keeps its template.
 * @param {import("./lines.js").Line} line
 * @param {import("./reader.js").LogReader} reader
 * @param {string} zone
 */
export function row(line, { search, pattern, current }, zone) {
  const key = `${line.number === current} ${search}`;
  if (drawn.get(line)?.key !== key)
    drawn.set(line, { key, template: draw(line, pattern, line.number === current, zone) });
  return drawn.get(line)?.template;
}

/**
 * Numbers and times are attributes that the style sheet shows, so that a selection copies the text alone.
 * @param {import("./lines.js").Line} line
 * @param {RegExp | undefined} pattern
 * @param {boolean} isCurrent
 * @param {string} zone
 */
const draw = (line, pattern, isCurrent, zone) =>
  html`<div
    class="line ${isError(line.text) ? "error" : ""}"
    data-line=${line.number}
    aria-current=${isCurrent || nothing}
  >
    <time
      data-clock=${line.time ? clockText(line.time, zone).slice(-8) : ""}
      title=${line.time ? stamp(line.time, zone) : nothing}
    ></time>
    <samp>${pieces(line, pattern).map(piece)}</samp>
  </div>`;

/** @param {{ text: string, look: import("./ansi.js").Look, isMatch: boolean }} piece */
function piece({ text, look, isMatch }) {
  const content = isMatch ? html`<mark>${text}</mark>` : text;
  if (look === PLAIN) return content;
  const { colour, background, ...emphasis } = look;
  const classes = Object.entries(emphasis).flatMap(([name, isOn]) => (isOn ? [name] : []));
  const style = `color: ${colour ?? "inherit"}; --behind: ${background ?? "transparent"}`;
  return html`<span class=${classes.join(" ")} style=${style}>${content}</span>`;
}
