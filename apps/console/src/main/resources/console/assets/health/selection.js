// Choosing a run of a key's cells, with a pointer or with the keyboard.
import { redraw } from "../core/screen.js";

/** @typedef {{ grid: string, key: string, anchor: number, head: number }} Selection */

/** @type {Selection | undefined} */
let selection;
let isDragging = false;

/**
 * What is chosen, as `key` and its `first` and `last` cell. A choice that was made in another grid does not count.
 * @param {string} grid names the feed and the range
 */
export function selected(grid) {
  if (selection?.grid !== grid) return undefined;
  const { key, anchor, head } = selection;
  return { key, first: Math.min(anchor, head), last: Math.max(anchor, head), head };
}

/** @param {Selection} [next] */
export function select(next) {
  selection = next;
  redraw();
}

/**
 * The cell under a pointer, or the nearest.
 * @param {PointerEvent} event
 * @param {number} cells
 */
export function cellAt(event, cells) {
  const { left, width } = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
  return Math.min(Math.max(0, Math.floor(((event.clientX - left) / width) * cells)), cells - 1);
}

/**
 * The listeners of one key's strip.
 * @param {string} grid
 * @param {string} key
 * @param {number} cells
 * @param {() => void} onEnter
 */
export function stripListeners(grid, key, cells, onEnter) {
  const own = () => (selection?.grid === grid && selection.key === key ? selection : undefined);
  /** @type {(head: number, extend: boolean) => void} */
  const moveTo = (head, extend) => select({ grid, key, head, anchor: (extend ? own()?.anchor : head) ?? head });
  return {
    /** @param {PointerEvent} event */
    down(event) {
      if (event.button !== 0) return;
      /** @type {Element} */ (event.currentTarget).setPointerCapture(event.pointerId);
      isDragging = true;
      moveTo(cellAt(event, cells), event.shiftKey);
    },
    /** @param {PointerEvent} event */
    move(event) {
      if (isDragging && cellAt(event, cells) !== own()?.head) moveTo(cellAt(event, cells), true);
    },
    up() {
      isDragging = false;
    },
    /** The browser has taken a finger's move for scrolling. */
    cancel() {
      isDragging = false;
      select();
    },
    /** @param {KeyboardEvent} event */
    key(event) {
      const head = own()?.head ?? (selection?.grid === grid ? selection.head : cells - 1);
      const step = own() ? 1 : 0;
      const row = /** @type {Element} */ (event.currentTarget).closest("li");
      const target = new Map([
        ["ArrowLeft", Math.max(0, head - step)],
        ["ArrowRight", Math.min(cells - 1, head + step)],
        ["Home", 0],
        ["End", cells - 1],
      ]).get(event.key);
      if (event.altKey || event.metaKey) return;
      if (target !== undefined) moveTo(target, event.shiftKey);
      else if (event.key === "ArrowUp") enter(row?.previousElementSibling, grid, head);
      else if (event.key === "ArrowDown") enter(row?.nextElementSibling, grid, head);
      else if (event.key === "Escape") select();
      else if (event.key === "Enter" && own()) onEnter();
      else return;
      event.preventDefault();
    },
  };
}

/**
 * @param {Element | null | undefined} row
 * @param {string} grid
 * @param {number} cell
 */
function enter(row, grid, cell) {
  const strip = row?.querySelector(".strip");
  if (!(strip instanceof HTMLElement)) return;
  strip.focus();
  select({ grid, key: strip.dataset.key ?? "", anchor: cell, head: cell });
}
