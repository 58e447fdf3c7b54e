// The box that the graph or the grid is seen through. It scrolls as any box does; its zoom is the property --zoom.
const LEAST = 0.05;
const MOST = 2;

/** @returns {HTMLElement | null} */
export const viewport = () => document.querySelector(".viewport");

/** @param {HTMLElement} box */
export const zoomOf = (box) => Number(box.style.getPropertyValue("--zoom") || 1);

/** @param {HTMLElement} box */
const contentOf = (box) => /** @type {Element} */ (box.firstElementChild).getBoundingClientRect();

/**
 * @param {HTMLElement} box
 * @param {number} factor
 * @param {{ clientX: number, clientY: number }} [pivot] the point that stays in place; by default the box's middle
 */
export function zoomBy(box, factor, pivot) {
  const frame = box.getBoundingClientRect();
  const { clientX: x, clientY: y } = pivot ?? {
    clientX: frame.x + frame.width / 2,
    clientY: frame.y + frame.height / 2,
  };
  const before = contentOf(box);
  box.style.setProperty("--zoom", String(Math.min(Math.max(zoomOf(box) * factor, LEAST), MOST)));
  const after = contentOf(box);
  box.scrollBy(
    after.x + ((x - before.x) / before.width) * after.width - x,
    after.y + ((y - before.y) / before.height) * after.height - y,
  );
}

/**
 * Zooms out until everything is in sight, unless that takes a zoom below `least`.
 * @param {HTMLElement} box
 */
export function fit(box, least = 0) {
  box.style.setProperty("--zoom", "1");
  const { width, height } = contentOf(box);
  const factor = Math.min(box.clientWidth / width, box.clientHeight / height);
  if (factor >= 1 || factor < least) return;
  zoomBy(box, factor * 0.99);
  // A table's rows are rounded to whole pixels, which adds up over hundreds of them.
  for (let tries = 0; tries < 8 && box.scrollHeight > box.clientHeight; tries++) zoomBy(box, 0.95);
}

/**
 * Brings an element to the middle, unless it is in sight already. The page itself does not scroll.
 * @param {HTMLElement} box
 * @param {Element | null} element
 * @param {{ top?: number, left?: number }} covered how much of the box is under sticky headings
 */
export function show(box, element, { top = 0, left = 0 } = {}) {
  if (!element) return;
  const frame = box.getBoundingClientRect();
  const place = element.getBoundingClientRect();
  box.scrollBy(
    offCentre(place.x - frame.x - left, place.width, box.clientWidth - left),
    offCentre(place.y - frame.y - top, place.height, box.clientHeight - top),
  );
}

/**
 * @param {number} start
 * @param {number} size
 * @param {number} room
 */
const offCentre = (start, size, room) =>
  start >= 0 && start + size <= room ? 0 : start - Math.max(0, room - size) / 2;

/**
 * Runs a step after the draw that is under way, if the box is new or the occasion is another than last time.
 * @param {string} occasion
 * @param {(box: HTMLElement, isNew: boolean) => void} step
 */
export function onOccasion(occasion, step) {
  queueMicrotask(() => {
    const box = viewport();
    if (!box || box.dataset.occasion === occasion) return;
    const isNew = box.dataset.occasion === undefined;
    box.dataset.occasion = occasion;
    step(box, isNew);
  });
}

/** Browsers report a pinch on a touchpad as the wheel with Ctrl. */
export const zoomOnWheel = {
  passive: false,
  /** @param {WheelEvent & { currentTarget: HTMLElement }} event */
  handleEvent(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(event.currentTarget, Math.exp(-Math.min(Math.max(event.deltaY, -25), 25) / 100), event);
  },
};

/** @param {PointerEvent & { currentTarget: HTMLElement, target: Element }} press */
export function panOnDrag({ currentTarget: box, target, pointerType, pointerId, button, clientX, clientY }) {
  if (pointerType !== "mouse" || button !== 0 || target.closest("a, button")) return;
  const [x, y] = [box.scrollLeft + clientX, box.scrollTop + clientY];
  const frame = box.getBoundingClientRect();
  const isOnScrollbar = clientX - frame.x > box.clientWidth || clientY - frame.y > box.clientHeight;
  if (isOnScrollbar) return;
  box.setPointerCapture(pointerId);
  box.onpointermove = (move) => box.scrollTo(x - move.clientX, y - move.clientY);
  box.onlostpointercapture = () => (box.onpointermove = null);
}
