// The drafted feed file. Once it is edited as text, it takes the place of the form.
import { save } from "../core/download.js";
import { html, nothing } from "../core/html.js";
import { card } from "../parts/blocks.js";
import { codeEditor } from "../parts/code-editor.js";
import { icon } from "../parts/icon.js";
import { choose } from "./state.js";

/** @typedef {import("./state.js").Work} Work */

const TYPING_PAUSE = 600;

/** @type {WeakMap<Work, {editor: ReturnType<typeof codeEditor>, timer?: number, marked?: string}>} */
const editors = new WeakMap();

/**
 * Takes up what was typed in the last moment.
 *
 * @param {Work} work
 */
export function settleText(work) {
  const held = editors.get(work);
  if (held?.timer === undefined) return;
  clearTimeout(held.timer);
  held.timer = undefined;
  choose(work, { source: held.editor.text() });
}

/** @param {Work} work */
function open(work) {
  const onChange = () => {
    clearTimeout(held.timer);
    held.timer = setTimeout(() => settleText(work), TYPING_PAUSE);
  };
  /** @type {NonNullable<ReturnType<typeof editors.get>>} */
  const held = { editor: codeEditor({ language: "yaml", label: "Feed file", onChange }) };
  editors.set(work, held);
  return held;
}

/**
 * @param {Work} work
 * @param {import("./state.js").Draft} draft
 */
export function feedFile(work, draft) {
  const held = editors.get(work) ?? open(work);
  const { editor } = held;
  const isEdited = work.choices.source !== undefined;
  if (!isEdited && held.timer === undefined && !work.drafting) editor.setText(draft.source);
  const fault = work.error ?? work.unsaved;
  if (held.marked !== fault) {
    held.marked = fault;
    const [, line, message] = /^line (\d+): (.*)/s.exec(fault ?? "") ?? [];
    editor.mark(line ? [{ line: Number(line), message }] : []);
  }
  function discard() {
    settleText(work);
    choose(work, { source: undefined });
  }
  return card(
    "Feed file",
    html`<p class="caption">
        ${isEdited ? "The rows are read with your text." : "This is what will be saved. Edit it for anything that the form lacks."}
      </p>
      ${editor.element}`,
    html`${isEdited ? html`<button class="button" @click=${discard}>Discard my edits</button>` : nothing}
      <button
        class="button plain"
        aria-label="Download the feed file"
        @click=${() => save(`${draft.name}.yaml`, "application/yaml", editor.text())}
      >
        ${icon("download")}YAML
      </button>`,
  );
}
