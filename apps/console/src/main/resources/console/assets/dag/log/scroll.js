// Keeps the log's box and its reader in step.

/** @typedef {import("./reader.js").LogReader} LogReader */

/** How near the end counts as at it, in pixels. */
const NEAR = 24;

/** @type {WeakMap<Element, number>} where each box stood after it was last scrolled from here */
const placed = new WeakMap();

/**
 * Shows a line, or the end if the reader follows it, once the draw that is under way or asked for is done.
 * @param {LogReader} reader
 * @param {number | undefined} number
 */
export function scrollAfterDraw(reader, number) {
  if (number === undefined) queueMicrotask(() => reader.isFollowing && scroll((box) => box.scrollHeight));
  // The draw's own frame is asked for after this call, so this must be asked for later still.
  else queueMicrotask(() => requestAnimationFrame(() => scroll((box) => topOf(box, number))));
}

/**
 * @param {Element} box
 * @param {number} number
 */
function topOf(box, number) {
  const line = box.querySelector(`[data-line="${number}"]`);
  return line instanceof HTMLElement ? line.offsetTop - box.clientHeight / 3 : box.scrollTop;
}

/** @param {(box: Element) => number} top */
function scroll(top) {
  const box = document.querySelector(".log");
  if (!box) return;
  box.scrollTop = top(box);
  placed.set(box, box.scrollTop);
}

/**
 * Scrolling up stops the following, and scrolling to the very end starts it again.
 * @param {LogReader} reader
 */
export const onScroll =
  (reader) =>
  (/** @type {{ target: Element }} */ { target: box }) => {
    if (placed.get(box) === box.scrollTop) return;
    placed.delete(box);
    const isAtEnd = box.scrollHeight - box.scrollTop - box.clientHeight < NEAR;
    if (!isAtEnd) reader.hold();
    else if (reader.window.to === reader.lines.count && !reader.search) reader.follow();
  };
