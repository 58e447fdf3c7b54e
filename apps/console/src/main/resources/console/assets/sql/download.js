// A result as CSV. One that the page has only the start of is run again, with no limit on its rows.
import { sendForFile } from "../core/api.js";
import { save, saveCsv } from "../core/download.js";
import { html } from "../core/html.js";
import { redraw } from "../core/screen.js";
import { icon } from "../parts/icon.js";
import { toast } from "../parts/toast.js";
import { stop, uuid } from "./query.js";
import { localRows } from "./result.js";

/** @typedef {{sql: string, answer: import("./result.js").Answer}} Query */

const NAME = "result.csv";
/** Excel needs it to read accents. */
const BYTE_ORDER_MARK = "\uFEFF";

/** @type {{id: string, isCancelled?: boolean} | undefined} */
let running;

/** @param {Query} query */
async function download({ sql, answer }) {
  if (!answer.truncated) return saveCsv(NAME, [answer.columns, ...localRows(answer)]);
  const started = (running = /** @type {NonNullable<typeof running>} */ ({ id: uuid() }));
  redraw();
  try {
    const file = await sendForFile("POST", "/api/sql?format=csv&csv.times=local", { sql, id: started.id });
    if (!started.isCancelled) save(NAME, "text/csv", new Blob([BYTE_ORDER_MARK, file]));
  } catch (error) {
    if (!started.isCancelled) toast(`Nothing was downloaded: ${/** @type {Error} */ (error).message}`, "bad");
  }
  running = undefined;
  redraw();
}

/** @param {Query} query */
export function downloadButton(query) {
  function press() {
    if (!running) return download(query);
    running.isCancelled = true;
    stop(running.id);
  }
  return html`<button
    class="button plain"
    aria-label=${running ? "Cancel the download" : "Download the whole result as CSV"}
    @click=${press}
  >
    ${icon(running ? "cross" : "download")}${running ? "Fetching every row…" : "CSV"}
  </button>`;
}
