// An attempt's log, which follows its end while the attempt runs.
import { withQuery } from "../../core/address.js";
import { get } from "../../core/api.js";
import { save } from "../../core/download.js";
import { html, nothing, repeat } from "../../core/html.js";
import { live } from "../../core/live.js";
import { count, rounded } from "../../core/numbers.js";
import { redraw } from "../../core/screen.js";
import { loaded } from "../../parts/blocks.js";
import { searchBox } from "../../parts/controls.js";
import { icon } from "../../parts/icon.js";
import { perform } from "../../parts/toast.js";
import { LogReader } from "./reader.js";
import { row } from "./rows.js";
import { onScroll, scrollAfterDraw } from "./scroll.js";

/**
 * @param {string} url
 * @param {string} fileName for the download
 * @param {string} zone
 * @param {unknown} chooser of the attempt
 */
export function log(url, fileName, zone, chooser) {
  const source = live(url, 700, { load: (signal, reader) => readOn(url, reader ?? new LogReader(), signal) });
  async function download() {
    /** @type {{ content: { event: string }[] }} */
    const { content } = await get(url);
    save(fileName, "text/plain", content.map(({ event }) => `${event}\n`).join(""));
  }
  return html`<div class="toolbar">
      ${chooser}
      <button class="button plain" @click=${() => perform(download)}>${icon("download")}Log</button>
    </div>
    ${loaded(source, (/** @type {LogReader} */ reader) => html`${tools(reader)} ${lines(reader, zone)}`)}`;
}

/**
 * @param {string} url
 * @param {LogReader} reader
 * @param {AbortSignal} signal
 */
async function readOn(url, reader, signal) {
  if (reader.token === null) return reader;
  const answer = await get(withQuery(url, { token: reader.token }), { signal });
  // The request that replaced this one brings the same lines.
  if (!signal.aborted) reader.add(answer);
  return reader;
}

/**
 * Makes a handler that moves the reader, and then shows the line that the reader is at.
 * @param {LogReader} reader
 * @param {(argument: any) => unknown} move
 */
const moving = (reader, move) => (/** @type {unknown} */ argument) => {
  move(argument);
  scrollAfterDraw(reader, reader.current);
  redraw();
};

/** @param {LogReader} reader */
function tools(reader) {
  const { search, matches, current = 0, lines } = reader;
  const place = matches.indexOf(current) + 1;
  const step = (/** @type {1 | -1} */ direction) => moving(reader, () => reader.step(direction));
  /** @param {KeyboardEvent} event */
  const onKey = (event) => event.key === "Enter" && step(event.shiftKey ? -1 : 1)(event);
  const toError = moving(reader, () => lines.firstError && reader.jumpTo(lines.firstError));
  const found = html`<span class="caption" role="status"
      >${place ? `${rounded(place)} of ` : ""}${count(matches.length, "line")}</span
    >
    <button class="button square" aria-label="Previous match" @click=${step(-1)}>${icon("up")}</button>
    <button class="button square" aria-label="Next match" @click=${step(1)}>${icon("down")}</button>`;
  return html`<div class="tools log-tools">
    <span @keydown=${onKey}
      >${searchBox(
        "Search the log",
        search,
        moving(reader, (text) => reader.find(text)),
      )}</span
    >
    ${search ? found : nothing}
    ${lines.firstError ? html`<button class="button" @click=${toError}>${icon("alert")}First error</button>` : nothing}
    <button class="button" @click=${moving(reader, () => reader.follow())}>End</button>
  </div>`;
}

/**
 * @param {LogReader} reader
 * @param {string} zone
 */
function lines(reader, zone) {
  const { from, to } = reader.window;
  const { first, count: total } = reader.lines;
  const shown = reader.lines.between(from, to);
  if (reader.isFollowing) scrollAfterDraw(reader, undefined);
  /**
   * @param {1 | -1} direction
   * @param {string} label
   */
  const turn = (direction, label) => {
    const onClick = () => {
      reader.turn(direction);
      scrollAfterDraw(reader, direction < 0 ? from : to);
      redraw();
    };
    return html`<button class="more" @click=${onClick}>${label}</button>`;
  };
  return html`<div
      class="log"
      tabindex="0"
      role="group"
      aria-label="Log"
      style="--digits: ${String(to).length}"
      @scroll=${onScroll(reader)}
    >
      ${from > first ? turn(-1, `Show earlier lines (${rounded(from - first)})`) : nothing}
      ${repeat(
        shown,
        (line) => line.number,
        (line) => row(line, reader, zone),
      )}
      ${to < total ? turn(1, `Show later lines (${rounded(total - to)})`) : nothing}
    </div>
    <p class="caption">
      ${count(total, "line")}${reader.token === null ? "" : " so far"}.
      ${shown.some((line) => line.time) ? `Times are in ${zone}.` : nothing}
      ${first > 1 ? `The first ${count(first - 1, "line")} are no longer on this page.` : nothing}
    </p>`;
}
