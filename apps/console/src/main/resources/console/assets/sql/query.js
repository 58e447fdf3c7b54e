import { send } from "../core/api.js";
import { now } from "../core/clock.js";
import { keepDigits } from "../core/numbers.js";
import { redraw } from "../core/screen.js";
import { perform } from "../parts/toast.js";
import { remember } from "./history.js";

/** The last query: its `id` and `sql`, when it `began`, and at its end an `answer` or an `error`. It outlives a visit to another page. */
let last;

export const lastQuery = () => last;

export const isRunning = () => last !== undefined && !last.answer && !last.error;

/** Gives the query once it has ended, or nothing if it was not started. */
export async function run(sql) {
  if (isRunning() || !sql.trim()) return;
  const query = (last = { id: uuid(), sql, began: performance.now() });
  const ticker = setInterval(redraw, 200);
  redraw();
  try {
    query.answer = await send("POST", "/api/sql", { sql, id: query.id }, { reviver: keepDigits });
  } catch (error) {
    query.error = error.message;
  }
  clearInterval(ticker);
  if (!query.isCancelled) remember({ sql, at: now(), rows: query.answer?.rows.length, truncated: query.answer?.truncated });
  redraw();
  return query;
}

export function cancel() {
  last.isCancelled = true;
  stop(last.id);
}

export const stop = (id) => perform(() => send("DELETE", `/api/sql/${id}`, undefined, { tolerate: 404 }));

/** crypto.randomUUID is missing on a page that is served over plain HTTP from another machine. */
export function uuid() {
  const digits = [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
