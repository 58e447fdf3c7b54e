import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count, percent, rounded } from "../core/numbers.js";
import { heading } from "../core/values.js";
import { card, empty, loaded } from "../parts/blocks.js";
import { table } from "../parts/table.js";
import { feedLink, feedUrl } from "./addresses.js";

const OUTCOMES = {
  accepted: "In the lake and the views",
  filtered: "Left out by the feed's filter",
  rejected: "Kept aside, each with its reason, whether dismissed or not",
  pending: "In Kafka, and not yet in the lake",
  lost: "Dropped by Kafka before the lake had them",
};

/** What became of every row and message. */
export const ledger = (feed) =>
  loaded(
    live(`${feedUrl(feed.name)}/ledger`, 2_000),
    ({ history, stream, duplicates, conflicts, conflict_examples, excluded }) =>
      html`<div class="columns">
          ${card("Rows of history files", history.received ? account(feed, history) : noRows(feed))}
          ${feed.stream ? card("Messages of the stream", stream.received ? account(feed, stream) : noMessages(feed)) : nothing}
        </div>
        ${
          feed.identity.length
            ? html`<p class="quiet">
                Among the accepted, the last batch run found ${count(duplicates, "duplicate")} by
                ${feed.identity.join(" and ")}. Rows that repeat count once.
                ${duplicates ? `Of these, ${rounded(conflicts)} differed from the row that counts.` : nothing}
              </p>`
            : nothing
        }
        ${conflict_examples.map(conflict)}
        ${
          excluded
            ? html`<p class="quiet">Exclusions keep ${count(excluded, "accepted row")} out of the views.</p>`
            : nothing
        }`,
  );

const pairs = (values) =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");

const conflict = ({ identity, replaced, kept, advice }) =>
  html`<p class="quiet">
    At <code>${pairs(identity)}</code>, <code>${pairs(kept.values)}</code> (${kept.source}) replaced
    <code>${pairs(replaced.values)}</code> (${replaced.source}). ${advice}
  </p>`;

const noRows = (feed) =>
  empty(
    "No rows yet",
    html`Rows are counted here once a batch run has read a <a href=${feedLink(feed.name, "files")}>file</a>.`,
  );

export const noMessages = (feed) =>
  empty(
    "No messages yet",
    html`Send some to the topic <code>${feed.stream.topic}</code>, for instance with
      <code>twolane produce ${feed.name}</code>.`,
  );

function account(feed, tally) {
  const name = (outcome) =>
    outcome === "rejected" && tally.rejected
      ? html`<a href=${feedLink(feed.name, "rejects")}>Rejected</a>`
      : html`<strong>${heading(outcome)}</strong>`;
  return html`<p class="figure"><b>${rounded(tally.received)}</b> <span>received</span></p>
    ${table(
      [
        {
          label: "Outcome",
          style: "name",
          cell: (outcome) => html`${name(outcome)}<small class="whole">${OUTCOMES[outcome]}</small>`,
        },
        { label: "Count", style: "number", cell: (outcome) => rounded(tally[outcome]) },
        { label: "Share", style: "number", cell: (outcome) => share(tally[outcome] / tally.received) },
      ],
      Object.keys(OUTCOMES).filter((outcome) => outcome in tally),
    )}`;
}

/** Rounding must not make a few rejects look like none. */
function share(part) {
  if (part > 0 && part < 0.001) return "< 0.1%";
  return part > 0.999 && part < 1 ? "> 99.9%" : percent(part);
}
