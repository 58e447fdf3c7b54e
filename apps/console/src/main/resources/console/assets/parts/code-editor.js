import { loadAce } from "./ace.js";
import { offerCompletions } from "./code-completion.js";

/**
 * @typedef {import("./ace.js").Editor} Editor
 * @typedef {{line: number, column?: number, message: string}} Fault both count from 1
 *
 * @typedef {object} Options
 * @property {"sql" | "yaml"} language
 * @property {string} label its name for screen readers
 * @property {string} [text]
 * @property {boolean} [readOnly]
 * @property {string} [placeholder]
 * @property {(text: string) => void} [onChange] called for the user's changes, and not for `setText`
 * @property {() => void} [onSubmit] called on Ctrl+Enter
 * @property {import("./code-completion.js").Complete} [complete] by default, the words of the text
 */

/**
 * An editor with highlighting, completion and marks for faults. It holds its text and its undo history, so a page makes
 * it once and puts its `element` in the template. Whatever is asked of it while its library loads is done afterwards.
 *
 * @param {Options} options
 */
export function codeEditor(options) {
  const element = Object.assign(document.createElement("div"), { className: "code-editor" });
  let text = options.text ?? "";
  let isSetting = false;
  /** @type {Editor | undefined} */
  let editor;
  /** @type {number[]} */
  let markers = [];

  const ready = loadAce().then((ace) => {
    const made = (editor = create(ace, element, { ...options, text }));
    made.on("change", () => {
      text = made.getValue();
      if (!isSetting) options.onChange?.(text);
    });
    return { ace, editor: made };
  });
  ready.catch(() => (element.textContent = "The editor could not be loaded. Reload the page."));
  /** @param {(loaded: Awaited<typeof ready>) => void} action */
  const later = (action) => void ready.then(action, () => {});

  return {
    element,
    text: () => text,
    selectedText: () => editor?.getSelectedText() ?? "",
    /** The line and column at which the selection starts. */
    selectionStart() {
      const { row, column } = editor?.getSelectionRange().start ?? { row: 0, column: 0 };
      return { line: row + 1, column: column + 1 };
    },
    /** @param {string} next */
    setText(next) {
      if (next === text) return;
      isSetting = true;
      text = next;
      editor?.setValue(next, -1);
      isSetting = false;
    },
    /** @param {string} typed */
    insert: (typed) =>
      later(({ editor }) => {
        editor.insert(typed);
        editor.focus();
      }),
    /** @param {Fault[]} faults */
    mark: (faults) =>
      later(({ ace, editor: { session } }) => {
        const marks = faults.map(({ line, message }) => ({
          row: Math.min(Math.max(line, 1), session.getLength()) - 1,
          text: message,
          type: "error",
        }));
        session.setAnnotations(marks);
        markers.forEach((marker) => session.removeMarker(marker));
        markers = marks.map(({ row }) => session.addMarker(new ace.Range(row, 0, row, Infinity), "faulty", "fullLine"));
      }),
    goTo: (/** @type {number} */ line, column = 1) =>
      later(({ editor }) => {
        editor.gotoLine(line, column - 1, false);
        editor.focus();
      }),
    focus: () => later(({ editor }) => editor.focus()),
    /** @param {boolean} flag */
    setReadOnly: (flag) => later(({ editor }) => editor.setReadOnly(flag)),
  };
}

/**
 * @param {import("./ace.js").Library} ace
 * @param {HTMLElement} parent
 * @param {Options} options
 */
function create(ace, parent, { language, label, text, readOnly = false, placeholder = "", onSubmit, complete }) {
  const editor = ace.edit(parent.appendChild(document.createElement("div")), {
    value: text,
    useWorker: false,
    mode: `ace/mode/${language}`,
    readOnly,
    placeholder,
    tabSize: 2,
    wrap: true,
    showPrintMargin: false,
    showFoldWidgets: false,
    // Escape leaves the editor, so that Tab does not trap the keyboard.
    enableKeyboardAccessibility: true,
    textInputAriaLabel: label,
    enableBasicAutocompletion: true,
    enableLiveAutocompletion: complete !== undefined,
  });
  editor.renderer.setPadding(10);
  // These would fetch parts of Ace that are not served, or take keys from the browser.
  editor.commands.removeCommands(["showSettingsMenu", "openCommandPalette", "gotoline", "goToNextError", "goToPreviousError"]);
  if (onSubmit) {
    const bindKey = { win: "Ctrl-Enter", mac: "Command-Enter|Ctrl-Enter" };
    editor.commands.addCommand({ name: "submit", bindKey, exec: onSubmit });
  }
  if (complete) offerCompletions(ace, editor, complete);
  return editor;
}
