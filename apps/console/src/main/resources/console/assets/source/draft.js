// An admin's unsaved edit of a feed. It lasts through visits to the console's other pages.
import { html, nothing } from "../core/html.js";
import { refresh } from "../core/live.js";
import { redraw } from "../core/screen.js";
import { notice, problem } from "../parts/blocks.js";
import { codeEditor } from "../parts/code-editor.js";
import { openDialog } from "../parts/dialog.js";
import { icon } from "../parts/icon.js";
import { toast } from "../parts/toast.js";
import { difference, effectList } from "./changes.js";
import { checkSource, saveSource, SourceFault } from "./requests.js";

/**
 * @typedef {import("./requests.js").Source} Source
 *
 * @typedef {object} Draft
 * @property {string} name
 * @property {Source} base the version that saving is to replace
 * @property {ReturnType<typeof codeEditor>} editor
 * @property {boolean} [isChecking]
 * @property {import("./requests.js").Effects} [effects] of the text as it stands
 * @property {Error} [error]
 */

/** @type {Map<string, Draft>} */
export const drafts = new Map();

/** @param {Draft} draft */
const isEdited = (draft) => draft.editor.text() !== draft.base.source;

addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some(isEdited)) event.preventDefault();
});

/**
 * @param {string} name
 * @param {Source} base
 * @param {string} text
 */
export function startDraft(name, base, text = base.source) {
  const onChange = () => {
    // A fault stays in view while it is being mended, but what was said of the old text no longer holds.
    draft.effects = undefined;
    redraw();
  };
  const editor = codeEditor({ language: "yaml", label: `Source of ${name}`, text, onChange, onSubmit: () => check(draft) });
  /** @type {Draft} */
  const draft = { name, base, editor };
  drafts.set(name, draft);
  redraw();
  requestAnimationFrame(editor.focus);
  return draft;
}

/** @param {Draft} draft */
export const draftTools = (draft) =>
  html`<button class="button plain" @click=${() => discard(draft)}>Discard</button>
    <button class="button" aria-disabled=${Boolean(draft.isChecking)} @click=${() => check(draft)}>Check</button>
    <button class="button primary" aria-disabled=${Boolean(draft.isChecking)} @click=${() => save(draft)}>Save…</button>`;

/**
 * @param {Draft} draft
 * @param {Source} inForce
 */
export const draftBody = (draft, inForce) =>
  html`${inForce.revision === draft.base.revision ? nothing : overtaken(draft, inForce)}
    <div class="verdict" role="status">${verdict(draft)}</div>
    ${draft.editor.element}
    <p class="note">Ctrl+Enter checks the text. Escape leaves the editor.</p>`;

/** @param {Draft} draft */
function verdict({ isChecking, effects, error, editor }) {
  if (isChecking) return notice("busy", "A worker is checking the text…");
  if (effects) return html`<div class="notice good">${icon("check")}<span><strong>No errors.</strong> ${effects.notes.join(" ")}</span></div>`;
  if (!(error instanceof SourceFault) || error.line === 0) return error ? problem(error.message) : nothing;
  return html`<div class="notice bad">
    ${icon("alert")}<span><strong>Line ${error.line}:</strong> ${error.reason}</span>
    <button class="button" @click=${() => editor.goTo(error.line)}>Go to line</button>
  </div>`;
}

/**
 * @param {Draft} draft
 * @param {Source} inForce
 */
function overtaken(draft, inForce) {
  const who = inForce.saved_by === null ? `The file ${inForce.file} has changed` : `${inForce.saved_by} has saved another version`;
  const compare = () => {
    const theirs = difference(draft.base.source, inForce.source);
    openDialog({
      title: "Changed while you were editing",
      action: "Keep my text",
      body: () =>
        html`<p>${who}, with these changes. Saving your text undoes any of them that you do not copy into it.</p>
          ${theirs()}`,
      submit: () => Object.assign(draft, { base: inForce, error: undefined, effects: undefined }),
    });
  };
  return html`<div class="notice warn">
    ${icon("alert")}<span>${who} since you began.</span>
    <button class="button" @click=${compare}>Compare</button>
  </div>`;
}

/**
 * Gives what saving would do, unless the text is refused or was edited meanwhile.
 *
 * @param {Draft} draft
 */
async function check(draft) {
  if (draft.isChecking) return undefined;
  const text = draft.editor.text();
  Object.assign(draft, { isChecking: true, effects: undefined, error: undefined });
  draft.editor.mark([]);
  redraw();
  try {
    const { effects } = await checkSource(draft.name, text, draft.base.revision);
    if (text === draft.editor.text()) draft.effects = effects;
  } catch (error) {
    draft.error = /** @type {Error} */ (error);
    if (error instanceof SourceFault && error.line > 0) {
      draft.editor.mark([{ line: error.line, message: error.reason }]);
      if (text === draft.editor.text()) draft.editor.goTo(error.line);
    }
  }
  draft.isChecking = false;
  refresh();
  redraw();
  return draft.effects;
}

/** @param {Draft} draft */
async function save(draft) {
  const effects = await check(draft);
  if (!effects?.changes || !draft.editor.element.isConnected) return;
  const text = draft.editor.text();
  const mine = difference(draft.base.source, text);
  openDialog({
    title: `Save ${draft.name}`,
    action: effects.rebuilds_views ? "Save and rebuild" : "Save",
    body: () => html`${effectList(effects)} ${mine()}`,
    async submit() {
      await saveSource(draft.name, text, draft.base.revision);
      drafts.delete(draft.name);
      toast(effects.rebuilds_views ? "Saved. A batch run is rebuilding the views." : "Saved.");
    },
  });
}

/** @param {Draft} draft */
function discard(draft) {
  const forget = () => {
    drafts.delete(draft.name);
    redraw();
  };
  if (!isEdited(draft)) return forget();
  const mine = difference(draft.base.source, draft.editor.text());
  openDialog({ title: "Discard your changes", action: "Discard", isDestructive: true, body: mine, submit: forget });
}
