// Ace is large and is no module, so it is fetched as plain scripts, when a page first shows an editor.

/**
 * What the console uses of Ace.
 *
 * @typedef {{row: number, column: number}} Position both count from 0
 *
 * @typedef {object} Session
 * @property {() => string} getValue
 * @property {() => number} getLength
 * @property {(marks: {row: number, text: string, type: string}[]) => void} setAnnotations
 * @property {(range: object, className: string, kind: string) => number} addMarker
 * @property {(marker: number) => void} removeMarker
 * @property {{positionToIndex: (position: Position) => number}} doc
 *
 * @typedef {object} Completer
 * @property {string[]} triggerCharacters
 * @property {(editor: Editor, session: Session, position: Position, prefix: string,
 *     callback: (error: null, found: object[]) => void) => void} getCompletions
 *
 * @typedef {object} Editor
 * @property {Session} session
 * @property {Completer[]} completers
 * @property {{autoSelect: boolean, autoShown: boolean, detach: () => void}} [completer] the list that is shown
 * @property {{setPadding: (size: number) => void}} renderer
 * @property {{addCommand: (command: object) => void, removeCommands: (names: string[]) => void,
 *     on: (event: "exec", listener: (command: {args: unknown}) => void) => void}} commands
 * @property {(event: "change", listener: () => void) => void} on
 * @property {() => string} getValue
 * @property {(text: string, cursor: -1 | 1) => void} setValue
 * @property {() => string} getSelectedText
 * @property {() => {start: Position}} getSelectionRange
 * @property {(text: string) => void} insert
 * @property {(line: number, column: number, animate: boolean) => void} gotoLine
 * @property {() => void} focus
 * @property {(flag: boolean) => void} setReadOnly
 *
 * @typedef {object} Library
 * @property {(element: HTMLElement, options: object) => Editor} edit
 * @property {{set: (name: string, value: string) => void}} config
 * @property {(name: "ace/ext/language_tools") => {keyWordCompleter: Completer}} require
 * @property {new (row: number, column: number, endRow: number, endColumn: number) => object} Range
 */

const FOLDER = "/lib/ace";

/** @type {Promise<Library> | undefined} */
let library;

/** @param {string} name */
function script(name) {
  return new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src: `${FOLDER}/${name}.js`, onload, onerror })),
  );
}

async function load() {
  await script("ace");
  const { ace } = /** @type {typeof window & {ace: Library}} */ (window);
  ace.config.set("basePath", FOLDER);
  await Promise.all(["ext-language_tools", "mode-sql", "mode-yaml"].map(script));
  return ace;
}

export const loadAce = () => (library ??= load());
