// Saves the drafted feed, loads its sample, and follows that until there is a chart to show.
import { go, path, withQuery } from "../core/address.js";
import { ApiError, get, send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { refresh } from "../core/live.js";
import { count, rounded } from "../core/numbers.js";
import { redraw } from "../core/screen.js";
import { duration } from "../core/time.js";
import { dagLink, runUrl } from "../dag/addresses.js";
import { feedLink, feedUrl } from "../feed/addresses.js";
import { card, problem } from "../parts/blocks.js";
import { mark } from "../parts/state.js";
import { toast } from "../parts/toast.js";
import { saveSource } from "../source/requests.js";
import { messageOf, sampleUrl, state } from "./state.js";

/**
 * @typedef {import("./state.js").Work} Work
 * @typedef {import("./state.js").Draft} Draft
 * @typedef {{dag_id: string, dag_run_id: string}} Run
 * @typedef {{name: string, state: string, accepted: number, rejected: number, error: string | null}} HistoryFile
 * @typedef {{draft: Draft, step: number, began: number, run?: Run, file?: HistoryFile, duplicates?: number,
 *     error?: string}} Creation
 */

const LOOK_EVERY = 700;

/** @type {Creation | undefined} */
export let creation;

/** @param {Work} work */
export async function create(work) {
  // A field that was left for this button has only just asked for its draft.
  await work.drafting;
  const { draft } = work;
  if (creation || !draft || work.error || draft.refusal) return;
  const made = (creation = /** @type {Creation} */ ({ draft, step: 0, began: performance.now() }));
  const ticker = setInterval(redraw, LOOK_EVERY);
  redraw();
  try {
    await saveSource(draft.name, draft.source, null);
    made.step = 1;
    refresh();
    await (draft.polls ? awaitPoll(made, work) : load(made, work));
    finish(made);
  } catch (error) {
    made.error = messageOf(error);
    if (made.step === 0) {
      creation = undefined;
      work.unsaved = made.error;
    }
  }
  clearInterval(ticker);
  redraw();
}

/**
 * @param {Creation} made
 * @param {Work} work
 */
async function load(made, { sample }) {
  const { name } = made.draft;
  const run = (made.run = await send("POST", sampleUrl(sample) + path`/load/${name}`));
  await until(async () => {
    const { state: ofRun } = await get(runUrl(run));
    /** @type {{rows: HistoryFile[]}} */
    const { rows } = await get(`${feedUrl(name)}/files`);
    made.file = rows.find((file) => file.name === sample.name);
    if (made.file?.state === "refused") throw new Error(`The file was refused: ${made.file.error}`);
    if (made.file?.state === "loaded") made.step = 2;
    if (made.step === 2 && (await hasChart(name))) return true;
    if (ofRun === "failed") throw new Error("The batch run failed. Its log has the cause.");
    return ofRun === "success";
  });
  made.duplicates = (await get(`${feedUrl(name)}/ledger`)).duplicates;
}

/**
 * The first poll brings the sample's rows, so loading those too would count them twice.
 *
 * @param {Creation} made
 * @param {Work} work
 */
async function awaitPoll({ draft }, { sample }) {
  await send("DELETE", sampleUrl(sample), undefined, { tolerate: 404 });
  await until(async () => {
    /** @type {{rejected: number, sources: {state: string}[]}} */
    const { rejected, sources } = await get(`${feedUrl(draft.name)}/status`);
    // The feed's own page says what is wrong.
    return rejected > 0 || sources.some((source) => source.state === "failing") || hasChart(draft.name);
  });
}

/** @param {string} feed */
const hasChart = async (feed) => Object.keys((await get(path`/api/console/feeds/${feed}`)).spans).length > 0;

/** @param {() => Promise<boolean>} isDone */
async function until(isDone) {
  /** @param {unknown} error */
  const outlast = (error) => (error instanceof ApiError && error.isPassing ? false : Promise.reject(error));
  while (creation && !(await isDone().catch(outlast))) await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY));
}

/** @param {Creation} made */
function finish(made) {
  if (creation !== made) return;
  const { draft, file, duplicates } = made;
  const chart = withQuery(feedLink(draft.name), { range: "all" });
  const repeats = duplicates ? ` Of those, ${rounded(duplicates)} repeat an identity and are not counted again.` : "";
  const rejects = html` <a href=${feedLink(draft.name, "rejects")}>${count(file?.rejected ?? 0, "row")} rejected</a>.`;
  toast(
    html`The feed <a href=${chart}>${draft.name}</a> is ready${file ? `, with ${count(file.accepted, "row")}` : ""}.${repeats}${
        file?.rejected ? rejects : nothing
      }`,
  );
  forget();
  if (location.pathname === "/new-feed") go(chart);
}

function forget() {
  creation = undefined;
  state.work = undefined;
  redraw();
}

/** @param {Creation} made */
export function progress({ draft, step, began, run, error }) {
  const steps = draft.polls
    ? ["Check and save the feed", "Poll the address"]
    : ["Check and save the feed", `Load ${count(draft.rows - draft.rejected, "row")} into the lake`, "Build the view"];
  /** @param {number} index */
  const stateOf = (index) => (index < step ? "success" : index > step ? "none" : error ? "failed" : "running");
  return card(
    html`Creating ${draft.name} <span class="note">${error ? nothing : duration(performance.now() - began)}</span>`,
    html`<ul class="creation" aria-live="polite">
        ${steps.map((label, index) => html`<li>${mark(stateOf(index))}${label}</li>`)}
      </ul>
      ${error ? problem(error) : html`<progress max=${steps.length} value=${step + 0.3} aria-label="Progress"></progress>`}
      <div class="tools" ?hidden=${step === 0}>
        <a class="button" href=${feedLink(draft.name, draft.polls ? undefined : "files")}>Open the feed</a>
        ${run ? html`<a class="button" href=${dagLink(run.dag_id, { run: run.dag_run_id })}>Open the run</a>` : nothing}
        <button class="button plain" @click=${forget}>Draft another feed</button>
      </div>`,
  );
}
