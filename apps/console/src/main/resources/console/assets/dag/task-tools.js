// The controls and labels that the grid and the graph share.
import { html, nothing } from "../core/html.js";
import { count } from "../core/numbers.js";
import { searchBox } from "../parts/controls.js";
import { icon } from "../parts/icon.js";
import { fit, viewport, zoomBy } from "./viewport.js";

const STEP = 1.3;

/** @param {(box: HTMLElement) => void} step */
const onBox = (step) => () => {
  const box = viewport();
  if (box) step(box);
};

/** @param {import("./focus.js").TaskFocus} focus */
export function taskTools(focus) {
  const { search, failure } = focus;
  /** @param {KeyboardEvent} event */
  const onKey = (event) => event.key === "Enter" && focus.findNext();
  const toFailure = onBox((box) => {
    box.style.setProperty("--zoom", "1");
    focus.find("");
    focus.goTo(failure ?? "");
  });
  return html`<div class="tools task-tools">
    <span @keydown=${onKey}
      >${searchBox("Search tasks", search, (/** @type {string} */ text) => focus.find(text))}</span
    >
    ${search ? html`<span class="caption" role="status">${count(focus.matches.length, "task")}</span>` : nothing}
    ${failure ? html`<button class="button" @click=${toFailure}>${icon("alert")}Failure</button>` : nothing}
    <div class="tools">
      <button class="button square" aria-label="Zoom out" @click=${onBox((box) => zoomBy(box, 1 / STEP))}>
        ${icon("dash")}
      </button>
      <button class="button square" aria-label="Zoom in" @click=${onBox((box) => zoomBy(box, STEP))}>
        ${icon("plus")}
      </button>
      <button class="button" @click=${onBox((box) => fit(box))}>Fit</button>
    </div>
  </div>`;
}

/**
 * What is special about a task, or how large a group is.
 * @param {import("./outline.js").Entry} entry
 */
export function kindOf({ task, taskIds }) {
  if (!task) return count(taskIds.length, "task");
  return [task.is_mapped && "mapped", task.is_teardown && "teardown"].filter(Boolean).join(", ");
}
