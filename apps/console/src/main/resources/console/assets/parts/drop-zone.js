import { html } from "../core/html.js";
import { icon } from "./icon.js";

/**
 * A place to drop files, which also opens the browser's file picker.
 *
 * @param {{title: unknown, advice: unknown, multiple: boolean, onFiles: (files: File[]) => void}} options
 */
export function fileDrop({ title, advice, multiple, onFiles }) {
  /** @param {boolean} isOver */
  const hover = (isOver) => (/** @type {DragEvent} */ event) => {
    event.preventDefault();
    /** @type {Element} */ (event.currentTarget).classList.toggle("over", isOver);
  };
  /** @param {FileList | null | undefined} files */
  const take = (files) => files?.length && onFiles([...files]);
  /** @param {DragEvent} event */
  const drop = (event) => {
    hover(false)(event);
    take(event.dataTransfer?.files);
  };
  /** @param {{target: HTMLInputElement}} event */
  const pick = ({ target }) => {
    take(target.files);
    // Otherwise the same file, once mended, could not be chosen again.
    target.value = "";
  };
  return html`<label class="drop" @dragover=${hover(true)} @dragleave=${hover(false)} @drop=${drop}>
    <input class="unseen" type="file" ?multiple=${multiple} @change=${pick} />
    ${icon("upload")}
    <strong>${title}</strong>
    <span class="quiet">${advice}</span>
  </label>`;
}
