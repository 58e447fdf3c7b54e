import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { bytes } from "../core/numbers.js";
import { session } from "../core/session.js";
import { card, empty, loaded, notice, problem } from "../parts/blocks.js";
import { columnChoices } from "./columns.js";
import { create, creation, progress } from "./creation.js";
import { feedFile, settleText } from "./feed-file.js";
import { findings, typedRows } from "./preview.js";
import { reading } from "./reading.js";
import { start } from "./start.js";
import { startOver, state } from "./state.js";

/**
 * @typedef {import("./state.js").Work} Work
 * @typedef {import("./start.js").Saving} Saving
 */

export const newFeedPage = () => ({
  title: "New feed",
  body: html`<header class="heading">
      <div>
        <h1>New feed</h1>
        <p class="quiet">From a sample of the data to a chart.</p>
      </div>
    </header>
    ${
      session.role === "admin"
        ? loaded(live("/api/saving", 10_000), step)
        : card("For admins", empty("Only an admin can create a feed", "Send one of them your file."))
    }`,
});

/** @param {Saving} saving */
function step(saving) {
  if (creation) return progress(creation);
  const off = notice(
    "busy",
    html`Saving is turned off here. You can still draft a feed, download its file, and put that in <code>feeds/</code>.`,
  );
  return html`${saving.enabled ? nothing : off} ${state.work ? review(state.work, saving) : start(saving)}`;
}

/**
 * @param {Work} work
 * @param {Saving} saving
 */
function review(work, saving) {
  const { draft, choices, sample } = work;
  const isEdited = choices.source !== undefined;
  const firstPage = notice("warn", "The address has more pages. Loading it once takes only the first; polling takes all.");
  return html`${actions(work, saving)} ${sample.more_pages && !draft?.polls ? firstPage : nothing}
    <div class="draft" aria-busy=${Boolean(work.drafting)}>
      ${isEdited ? nothing : html`<div class="columns">${reading(work)} ${draft ? findings(work, draft) : nothing}</div>`}
      ${draft ? html`<div class=${work.error ? "outdated" : ""}>${typedRows(draft)}</div>` : nothing}
      ${draft && !isEdited ? columnChoices(work, draft) : nothing} ${draft ? feedFile(work, draft) : nothing}
    </div>`;
}

/**
 * Stays in sight, so that a fault shows wherever on the page it was made.
 *
 * @param {Work} work
 * @param {Saving} saving
 */
function actions(work, saving) {
  const { sample, draft, error, unsaved, drafting } = work;
  const fault = error ?? (draft?.refusal && `The file would be refused: ${draft.refusal}.`);
  function submit() {
    settleText(work);
    create(work);
  }
  return html`<section class="card draft-actions" aria-label="Sample">
    <div class="toolbar">
      <p>
        <strong>${sample.name}</strong>
        <span class="quiet">${bytes(sample.size)}</span>
        <span class="quiet" role="status">${drafting ? "Reading every row…" : nothing}</span>
      </p>
      <div class="tools">
        <button class="button" @click=${startOver}>Start over</button>
        <button class="button primary" ?hidden=${!saving.enabled} aria-disabled=${!draft || Boolean(fault)} @click=${submit}>
          ${draft?.polls ? "Create and poll" : "Create and load"}
        </button>
      </div>
    </div>
    ${fault || unsaved ? problem(fault || unsaved) : nothing}
  </section>`;
}
