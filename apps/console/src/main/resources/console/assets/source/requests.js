import { ApiError, send } from "../core/api.js";
import { feedUrl } from "../feed/addresses.js";

/**
 * @typedef {{creates: boolean, changes: boolean, reloads_files: boolean, rebuilds_views: boolean, notes: string[]}} Effects
 * @typedef {{name: string, revision: string, effects: Effects}} Change
 * @typedef {{source: string, revision: string, saved_by: string | null, since: string | null, file: string | null}} Source
 * @typedef {{number: number, saved_by: string | null, since: string, source: string}} Version
 */

/** A fault in a feed's text. Line 0 stands for the whole text. */
export class SourceFault extends ApiError {
  /** @param {{detail: string, line: number, reason: string}} answer */
  constructor({ detail, line, reason }) {
    super(400, detail);
    this.line = line;
    this.reason = reason;
  }
}

/** @param {string} name */
export const sourceUrl = (name) => `${feedUrl(name)}/source`;

/**
 * Creates or changes a feed.
 *
 * @param {string} name
 * @param {string} text
 * @param {string | null} revision the one that the text is to replace; null if the feed must be new
 */
export const saveSource = (name, text, revision) => submit("PUT", sourceUrl(name), text, revision);

/** @type {typeof saveSource} */
export const checkSource = (name, text, revision) => submit("POST", `${sourceUrl(name)}/check`, text, revision);

/**
 * @param {string} name
 * @param {number} version
 * @param {string} revision
 */
export const restoreSource = (name, version, revision) =>
  submit("POST", `${sourceUrl(name)}/restore?version=${version}`, "", revision);

/**
 * @param {string} method
 * @param {string} url
 * @param {string} text
 * @param {string | null} revision
 * @returns {Promise<Change>}
 */
async function submit(method, url, text, revision) {
  const condition = revision === null ? { "If-None-Match": "*" } : { "If-Match": `"${revision}"` };
  const headers = { "Content-Type": "application/yaml", ...condition };
  const answer = await send(method, url, undefined, { text, headers, tolerate: 400 });
  if (answer.detail === undefined) return answer;
  throw answer.line === undefined ? new ApiError(400, answer.detail) : new SourceFault(answer);
}
