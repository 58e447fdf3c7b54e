/**
 * @typedef {{value: string, meta: string, score: number}} Completion `meta` stands beside the value in the list
 * @typedef {(text: string, offset: number) => Promise<Completion[]>} Complete
 */

/**
 * Has an editor offer names as the user types. The language's keywords join them, except after a dot.
 *
 * @param {import("./ace.js").Library} ace
 * @param {import("./ace.js").Editor} editor
 * @param {Complete} complete
 */
export function offerCompletions(ace, editor, complete) {
  const { keyWordCompleter } = ace.require("ace/ext/language_tools");
  editor.completers = [
    {
      triggerCharacters: ["."],
      async getCompletions(_, session, position, prefix, callback) {
        // In a list that opened by itself nothing is chosen, so that Enter still starts a new line.
        if (editor.completer) editor.completer.autoSelect = !editor.completer.autoShown;
        const text = session.getValue();
        const offset = session.doc.positionToIndex(position);
        const names = await complete(text, offset);
        if (names.length === 0 || text[offset - prefix.length - 1] === ".") return callback(null, names);
        keyWordCompleter.getCompletions(editor, session, position, prefix, (error, keywords) =>
          callback(error, [...names, ...keywords]),
        );
      },
    },
  ];
  // A list that is open would only be narrowed by the dot, and not made anew.
  editor.commands.on("exec", ({ args }) => args === "." && editor.completer?.detach());
}
