// Drawing a page says what it needs: whatever a draw asks `live` for is kept fresh until a draw no longer asks.
import { get } from "./api.js";
import { redraw } from "./screen.js";

const TICK = 200;
const RETRY = 2_000;
const PATIENCE = 20_000;
const UNCHANGED = 30_000;
/** A source rests this many times as long as its last answer took, so a slow query cannot swamp the server. */
const REST = 4;

const sources = new Map();
let wanted = new Set();

/**
 * Gives the latest `data` and `error` of a source; both are undefined at first.
 *
 * @param {string} key the address to get, or with `load` any text that names the question
 * @param {number} every milliseconds between answers; Infinity to ask once
 * @param {object} [options]
 * @param {(signal: AbortSignal, previous: any) => Promise<any>} [options.load]
 * @param {string} [options.slot] a new key in the same slot shows the old data until its own comes
 * @param {string} [options.version] while this stays the same, the source is seldom asked again
 * @param {number} [options.patience] milliseconds that an answer may take
 */
export function live(key, every, { load = (signal) => get(key, { signal }), slot = key, version, patience } = {}) {
  let source = sources.get(slot);
  if (source?.key !== key) {
    source?.request?.abort();
    source = { key, data: source?.data };
    sources.set(slot, source);
  }
  wanted.add(slot);
  return Object.assign(source, { every, load, version, patience });
}

/** Runs a draw, then drops the sources that it did not ask for. */
export function tracking(draw) {
  wanted = new Set();
  draw();
  for (const [slot, source] of sources) {
    if (!wanted.has(slot)) {
      source.request?.abort();
      sources.delete(slot);
    }
  }
  poll();
}

/** Asks everything again now, after a change. */
export function refresh() {
  sources.forEach(ask);
}

/** The error that keeps the page from being fresh, if there is one. */
export function outage() {
  const errors = [...sources.values()].map((source) => source.error).filter((error) => error?.isPassing);
  return errors.find((error) => error.status === 0) ?? errors[0];
}

export function startPolling() {
  setInterval(poll, TICK);
}

function poll() {
  if (!document.hidden) [...sources.values()].filter(isDue).forEach(ask);
}

function isDue({ request, last, error, every, version }) {
  if (request) return false;
  if (!last) return true;
  const unchanged = version !== undefined && version === last.version;
  const pause = Math.max(every, last.took * REST, unchanged ? UNCHANGED : 0);
  return performance.now() - last.ended >= (error?.isPassing ? RETRY : pause);
}

async function ask(source) {
  source.request?.abort();
  const request = (source.request = new AbortController());
  const { version } = source;
  const began = performance.now();
  const timeout = AbortSignal.timeout(source.patience ?? PATIENCE);
  const outcome = await source.load(AbortSignal.any([request.signal, timeout]), source.data).then(
    (data) => ({ data, error: undefined }),
    (error) => ({ error }),
  );
  if (request.signal.aborted) return;
  const ended = performance.now();
  Object.assign(source, outcome, { request: undefined, last: { ended, took: ended - began, version } });
  redraw();
}
