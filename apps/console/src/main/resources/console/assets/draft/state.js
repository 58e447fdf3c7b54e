// The feed that is being drafted. It outlives a visit to another page, but not the browser's tab.
import { path } from "../core/address.js";
import { get, send, upload } from "../core/api.js";
import { redraw } from "../core/screen.js";
import { changed, requestBody, suggestName } from "./choices.js";

/**
 * @typedef {import("./choices.js").Choices} Choices
 * @typedef {{id: string, name: string, size: number, more_pages: boolean, address?: string}} Sample
 * @typedef {{name: string, type: string, time: boolean, identity: boolean, by: boolean, measures: string[],
 *     values: (string | null)[]}} Column
 * @typedef {{topic: string, sure: boolean, columns: string[], text: string}} Finding
 * @typedef {{name: string, source: string, timezone: string, polls: boolean, columns: Column[], fields: string[],
 *     time_fields: string[], findings: Finding[], rows: number, rejected: number, refusal: string | null,
 *     earliest: string | null, latest: string | null,
 *     first_rejects: {line: number, reason: string, raw: string}[]}} Draft
 *
 * @typedef {object} Work
 * @property {Sample} sample
 * @property {Choices} choices
 * @property {Draft} [draft] the last one that could be made
 * @property {string} [error] why the present choices make none
 * @property {string} [unsaved] why the feed could not be created, which may pass
 * @property {Promise<void>} [drafting]
 */

/** @type {{work?: Work, arriving?: {name: string, share?: number}, error?: string}} */
export const state = {};

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {Sample} sample */
export const sampleUrl = (sample) => path`/api/console/samples/${sample.id}`;

/** @param {File[]} files */
export function fromFiles([file, ...others]) {
  if (others.length) {
    state.error = "Start with one file. The others can be dropped on the feed's Files page afterwards.";
    return redraw();
  }
  const arriving = { name: file.name, share: 0 };
  receive(arriving, () =>
    upload(path`/api/console/samples/files/${file.name}`, file, (/** @type {number} */ share) => {
      arriving.share = share || 0;
      redraw();
    }),
  );
}

/** @param {string} address */
export const fromAddress = (address) =>
  receive({ name: address }, async () => ({ ...(await send("POST", "/api/console/samples", { address })), address }));

/**
 * @param {{name: string, share?: number}} arriving
 * @param {() => Promise<Sample>} store
 */
async function receive(arriving, store) {
  Object.assign(state, { arriving, error: undefined });
  redraw();
  try {
    const sample = await store();
    /** @type {{rows: {name: string}[]}} */
    const { rows } = await get("/api/feeds");
    const name = suggestName(
      sample.name,
      rows.map((feed) => feed.name),
    );
    state.work = { sample, choices: { name, timezone: "UTC", options: "" } };
    choose(state.work, { poll: sample.more_pages ? sample.address : undefined });
  } catch (error) {
    state.error = `No sample was taken: ${messageOf(error)}`;
  }
  state.arriving = undefined;
  redraw();
}

/**
 * Drafts again. One request is under way at a time, and only the answer to the latest choices is shown.
 *
 * @param {Work} work
 * @param {Partial<Choices>} change
 */
export function choose(work, change) {
  work.choices = changed(work.choices, change);
  work.unsaved = undefined;
  work.drafting ??= draftLatest(work).finally(() => {
    work.drafting = undefined;
    redraw();
  });
  redraw();
}

/** @param {Work} work */
async function draftLatest(work) {
  let asked, outcome;
  do {
    asked = work.choices;
    outcome = await ask(work.sample, asked).then(
      (draft) => ({ draft, error: undefined }),
      (error) => ({ error: messageOf(error) }),
    );
  } while (asked !== work.choices);
  Object.assign(work, outcome);
}

/**
 * @param {Sample} sample
 * @param {Choices} choices
 * @returns {Promise<Draft>}
 */
const ask = async (sample, choices) => send("POST", `${sampleUrl(sample)}/draft`, requestBody(choices));

export function startOver() {
  // A sample that stays behind is swept away within a day.
  if (state.work) send("DELETE", sampleUrl(state.work.sample)).catch(() => {});
  state.work = undefined;
  redraw();
}
