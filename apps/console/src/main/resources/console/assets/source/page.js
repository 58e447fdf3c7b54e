import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { session } from "../core/session.js";
import { liveFeeds } from "../feed/addresses.js";
import { ago, listing, loaded, notice } from "../parts/blocks.js";
import { draftBody, drafts, draftTools, startDraft } from "./draft.js";
import { sourceUrl } from "./requests.js";
import { restoreButton, versionList } from "./versions.js";

/**
 * @typedef {import("./requests.js").Source} Source
 * @typedef {import("./versions.js").Feed} Feed
 */

/**
 * A feed's text. An admin can edit it, and bring back an earlier one.
 *
 * @param {Feed} feed
 */
export function source(feed) {
  const isAdmin = session.role === "admin";
  const rules = isAdmin ? live("/api/saving", 10_000) : {};
  const maySave = rules.data?.enabled === true;
  const refusal = rules.error?.message ?? (rules.data && !maySave ? "The setting saving.enabled turns saving off." : "");
  return loaded(live(sourceUrl(feed.name), 3_000), (/** @type {Source} */ inForce) => {
    const draft = drafts.get(feed.name);
    const tools = maySave
      ? html`${restoreButton(feed, inForce)}
          <button class="button primary" @click=${() => startDraft(feed.name, inForce)}>Edit</button>`
      : nothing;
    const body = html`<p class="quiet origin">${origin(feed, inForce)} <span class="sentence">${refusal}</span></p>
      ${fileFault(inForce)} ${draft ? draftBody(draft, inForce) : listing(inForce.source)}`;
    return html`<div class="feed-source">
      <section class="card" aria-label="Source">
        <header>
          <h2>${draft ? "Editing the source" : "Source"}</h2>
          <div class="tools">${draft ? draftTools(draft) : tools}</div>
        </header>
        ${body}
      </section>
      ${isAdmin ? versionList(feed, inForce, maySave && !draft) : nothing}
    </div>`;
  });
}

/**
 * @param {Feed} feed
 * @param {Source} inForce
 */
function origin(feed, { saved_by: user, since, file }) {
  if (user === null) return html`In force is the file <code>${file}</code>.`;
  const saved = html`In force is the version that <strong>${user}</strong> saved ${ago(since, feed.timezone)}.`;
  return file === null
    ? html`${saved} The feed has no file.`
    : html`${saved} It stands in for <code>${file}</code> until that file is edited.`;
}

/** @param {Source} inForce */
function fileFault({ file }) {
  /** @type {{file: string, line: number, reason: string}[]} */
  const errors = liveFeeds().data?.errors ?? [];
  const fault = errors.find((error) => error.file === file);
  if (!fault) return nothing;
  const place = fault.line ? `, line ${fault.line}` : "";
  return notice("warn", html`<strong>The last edit of ${file} is not in force${place}:</strong> ${fault.reason}`);
}
