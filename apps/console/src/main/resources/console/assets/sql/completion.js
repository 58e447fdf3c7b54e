// What the editor offers at a place in a query.

/**
 * @typedef {import("../parts/code-completion.js").Completion} Completion
 * @typedef {{name: string, kind: string}} Table
 */

const TEXTS_AND_COMMENTS = /'(?:\\.|[^'\\])*'?|"(?:\\.|[^"\\])*"?|--.*|\/\*[^]*?(?:\*\/|$)/g;
const BUILT_GRAIN = /_(7d|1mo|1y|all)$/;

/** @param {string} name */
export const quoted = (name) => (/^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll("`", "``")}\``);

/** @param {string} sql */
const code = (sql) => sql.replace(TEXTS_AND_COMMENTS, (text) => "\0".repeat(text.length)).toLowerCase();

/**
 * The tables that a query names, each with the word after it, which may be its alias.
 *
 * @param {string} sql
 * @param {Table[]} tables
 */
export function namedTables(sql, tables) {
  const views = tables.filter(({ kind }) => kind === "view").map(({ name }) => name);
  const known = new Set(tables.map(({ name }) => name));
  return [...code(sql).matchAll(/(\w+)(?=`?(?:\s+(?:as\s+)?(\w+))?)/g)]
    .map(([, name, alias]) => ({ name, alias }))
    .filter(({ name }) => known.has(name) || views.includes(name.replace(BUILT_GRAIN, "")));
}

/**
 * @param {string} sql
 * @param {number} offset of the cursor
 * @param {Table[]} tables
 * @param {(table: string) => string[][]} columnsOf each column's name and type
 * @returns {Completion[]}
 */
export function completions(sql, offset, tables, columnsOf) {
  const before = code(sql).slice(0, offset);
  if (before.endsWith("\0")) return [];
  const ofTables = tables.map(({ name, kind }) => ({ value: name, meta: `${kind} table`, score: 200 }));
  if (/\b(from|join|describe)\s+\w*$/.test(before)) return ofTables;

  const [, owner] = /(\w+)\.\w*$/.exec(before) ?? [];
  const named = namedTables(sql, tables).filter(({ name, alias }) => !owner || owner === name || owner === alias);
  const types = new Map(named.flatMap(({ name }) => columnsOf(name).map(([column, type]) => [column, type])));
  // The columns of a row's origin would otherwise head the list.
  const ofColumns = [...types].map(([column, meta]) => ({ value: quoted(column), meta, score: column[0] === "_" ? 250 : 300 }));
  return owner ? ofColumns : [...ofColumns, ...ofTables];
}

/**
 * The place in the editor that a query's error names.
 *
 * @param {string} error
 * @param {{line: number, column: number}} start where the text that was run begins
 */
export function faultOf(error, start) {
  const [, line, column] = (/\(line (\d+), column (\d+)\)$/.exec(error) ?? []).map(Number);
  if (!line) return undefined;
  return { line: start.line + line - 1, column: line === 1 ? start.column + column - 1 : column, message: error };
}
