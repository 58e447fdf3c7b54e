import { here, offset, parameter, withQuery } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded } from "../core/numbers.js";
import { session } from "../core/session.js";
import { announce } from "../dag/trigger.js";
import { ago, card, empty, loaded } from "../parts/blocks.js";
import { downloadLink, links, pager } from "../parts/controls.js";
import { dataTable } from "../parts/data-table.js";
import { openDialog } from "../parts/dialog.js";
import { icon } from "../parts/icon.js";
import { table } from "../parts/table.js";
import { feedUrl } from "./addresses.js";
import { dismissButton, liveRejectCounts } from "./dismissals.js";

const REASONS_A_PAGE = 8;
const PAGE = 25;

const isDismissed = () => parameter("show") === "dismissed";

/** The address of the rejects that the page shows, or of something about them. */
const shownUrl = (feed, rest, more) =>
  withQuery(`${feedUrl(feed.name)}/rejects${rest}`, { dismissed: isDismissed() || null, ...more });

export function rejects(feed) {
  const counts = liveRejectCounts(feed.name).data;
  return html`${counts?.dismissed || isDismissed() ? html`<div>${shelves(counts)}</div>` : nothing}
  ${loaded(live(shownUrl(feed, "/reasons"), 3_000), ({ rows }) =>
    rows.length
      ? html`${card("By reason", reasons(feed, rows), session.mayOperate ? controls(feed, rows) : nothing)} ${records(feed)}`
      : card("Rejects", none(counts)),
  )}`;
}

function shelves(counts) {
  const shelf = (label, show, number) => ({
    label: html`${label} <span class="count">${rounded(number)}</span>`,
    href: here({ show, kind: null, offset: null }),
    isCurrent: isDismissed() === (show !== null),
  });
  return links("segments", "Which rejects", [shelf("Open", null, counts?.open), shelf("Dismissed", "dismissed", counts?.dismissed)]);
}

function none(counts) {
  if (isDismissed()) return empty("Nothing is dismissed", "Rejects that someone has dismissed are kept here.");
  return counts?.dismissed
    ? empty("No open rejects", "The dismissed ones are still kept, and the ledger still counts them.")
    : empty(
        "No rejects",
        "A row or message that breaks the feed's rules is kept here with its reason, to be replayed once the rule is mended.",
      );
}

const controls = (feed, groups) => html`${dismissButton(feed.name, groups, undefined, !isDismissed())} ${replayButton(feed)}`;

function reasons(feed, groups) {
  const link = ({ kind }) =>
    html`<a href=${here({ kind, offset: null })} aria-current=${kind === parameter("kind")}>${kind}</a>`;
  const columns = [
    { label: "Reason", style: "name", value: (group) => group.kind, cell: link },
    { label: "Records", style: "number", value: (group) => group.count, cell: (group) => rounded(group.count) },
    { label: "Latest", value: (group) => group.latest, cell: (group) => ago(group.latest, feed.timezone) },
  ];
  if (session.mayOperate)
    columns.push({
      label: html`<span class="unseen">Actions</span>`,
      style: "narrow",
      cell: (group) => dismissButton(feed.name, [group], group.kind, !isDismissed()),
    });
  return dataTable(`reasons of ${feed.name}`, columns, groups, REASONS_A_PAGE);
}

function records(feed) {
  const kind = parameter("kind");
  const page = live(shownUrl(feed, "", { kind, limit: PAGE, offset: offset() }), 3_000, {
    slot: `rejects of ${feed.name}`,
  });
  const columns = [
    {
      label: "Reason and record",
      style: "name",
      cell: (reject) => html`<span>${reject.reason}</span>${raw(reject.raw)}`,
    },
    { label: "From", cell: origin },
    { label: "Received", cell: (reject) => ago(reject.received_at, feed.timezone) },
  ];
  return card(
    kind === undefined ? "Latest rejects" : `Rejects: ${kind}`,
    loaded(
      page,
      ({ rows, next }) =>
        html`${table(columns, rows, (reject) => reject.id)}
        ${pager({ size: PAGE, shown: rows.length, more: next !== null })}`,
    ),
    html`${kind === undefined ? nothing : html`<a href=${here({ kind: null, offset: null })}>Show every reason</a>`}
    ${downloadLink(shownUrl(feed, "", { kind, format: "csv", "csv.times": "local" }), "all these rejects")}`,
  );
}

export const raw = (text) => (text === null ? html`<small>No value</small>` : html`<pre class="raw">${text}</pre>`);

const origin = ({ file, line, partition, offset, record }) =>
  file === null
    ? `Partition ${partition}, offset ${offset}${record ? `, record ${record}` : ""}`
    : `${file}, line ${line}`;

function replayButton(feed) {
  const open = () =>
    openDialog({
      title: `Replay the rejects of ${feed.name}`,
      action: "Replay",
      body: () =>
        html`<p>
          A batch run reads every reject again by the rules now in <code>${feed.file}</code>. Those that pass are
          accepted, and the others stay here.
        </p>`,
      submit: async () => announce(await send("POST", `${feedUrl(feed.name)}/rejects/replay`)),
    });
  return html`<button class="button" @click=${open}>${icon("retry")}Replay</button>`;
}
