// The tables and columns that completion draws on.
import { send } from "../core/api.js";
import { completions, namedTables } from "./completion.js";

const KEPT_FOR = 60_000;
/** A worker describes a table. Keywords and tables are not held up for a busy one. */
const PATIENCE = 1_500;

/** @type {Map<string, {asked: number, answer: Promise<unknown>, rows: string[][]}>} */
const described = new Map();

/** @param {string} table */
function describe(table) {
  const known = described.get(table);
  if (known && performance.now() - known.asked < KEPT_FOR) return known.answer;
  const entry = {
    asked: performance.now(),
    rows: known?.rows ?? [],
    answer: send("POST", "/api/sql", { sql: `DESCRIBE ${table}` }).then(
      ({ rows }) => void (entry.rows = rows),
      () => {},
    ),
  };
  described.set(table, entry);
  return entry.answer;
}

/**
 * @param {string} sql
 * @param {number} offset
 * @param {import("./completion.js").Table[]} tables
 */
export async function complete(sql, offset, tables) {
  // A name that is still being typed may be the start of a longer one.
  const finished = sql.slice(0, offset).replace(/\w+$/, "") + sql.slice(offset);
  const answers = Promise.all(namedTables(finished, tables).map(({ name }) => describe(name)));
  await Promise.race([answers, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
  return completions(sql, offset, tables, (table) => described.get(table)?.rows ?? []);
}
