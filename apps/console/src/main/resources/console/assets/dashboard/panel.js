import { here, parameters, withQuery } from "../core/address.js";
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { SECOND, WEEK } from "../core/time.js";
import { figure } from "../charts/figures.js";
import { feedLink, liveAlertSummary } from "../feed/addresses.js";
import { incidentMap, measureMap } from "../map/panel.js";
import { loaded } from "../parts/blocks.js";
import { icon } from "../parts/icon.js";
import { perform } from "../parts/toast.js";
import { NOT_COMPARED } from "./change-notes.js";
import { ComparedTotals, comparisonOf } from "./compared.js";
import { liveOpenIncidents } from "./line-keys.js";
import { MOST_LINES, offersFor, withChoices } from "./panel-choices.js";
import { askedChoices, panelControls } from "./panel-controls.js";
import { isOfSite, labelsOf, pickedValues, siteColumns, unheededPicks } from "./picks.js";
import { ownRange, timeAxisRange } from "./range.js";
import { ofReport } from "./report-panel.js";
import { fromRows } from "./row-panels.js";
import { heatMapPanel, linePanel } from "./time-panels.js";
import { saveTotals } from "./totals-download.js";
import { keyParameter, ViewQuery } from "./view-query.js";

const HEAT_MAP_RANGE = 4 * WEEK;

/**
 * Each gives a panel's `body`, a `note` on what it covers, and perhaps a function that saves its `download`. One that
 * does not follow the page's range says so in a word, as `apart`.
 */
const SOURCES = { view: ofView, report: ofReport, alert: ofAlert };

export function panel(declared, index, feed, range) {
  const prefix = `p${index + 1}.`;
  const view = declared.source === "view" ? feed.views.find((each) => each.name === declared.name) : undefined;
  const offers = offersFor(declared, feed, view, siteColumns(feed, view?.dimensions ?? []));
  const asked = askedChoices(prefix);
  const shown = withChoices({ ...declared, id: `${feed.name} ${index}`, prefix }, asked, offers);
  // Whoever picks twelve keys wants to see twelve.
  if (!asked.top) shown.top = Math.max(shown.top, Math.min(parameters(keyParameter(shown.by)).length, MOST_LINES));
  const { body, note, download, apart } = SOURCES[shown.source](shown, feed, range);
  const { button, controls } = panelControls(shown, offers);
  const isTile = shown.type === "number" || shown.type === "gauge";
  return html`<section
    class="card panel ${shown.width} ${isTile ? "tile" : ""} ${apart && !range.length ? "apart" : ""}"
    aria-label=${shown.title}
  >
    <header>
      <div>
        <h2>
          ${shown.title}
          ${apart ? html`<span class="badge idle" title="This does not follow the chosen range.">${apart}</span>` : nothing}
        </h2>
        <p class="note">${note}</p>
      </div>
      ${isTile ? nothing : html`<div class="tools">${button}${download ? downloadButton(download, shown.title) : nothing}</div>`}
    </header>
    ${controls} ${body}
  </section>`;
}

const downloadButton = (download, title) =>
  html`<button class="button plain" aria-label="Download ${title} as CSV" @click=${() => perform(download)}>
    ${icon("download")}CSV
  </button>`;

/** A length of its own ends now, or where the data does if none is arriving, unless the panel has a time axis. */
function rangeOf(panel, feed, view, pageRange) {
  const length = panel.range_seconds ? panel.range_seconds * SECOND : panel.type === "heatmap" && HEAT_MAP_RANGE;
  if (!length) return pageRange;
  if (panel.type === "line" || panel.type === "heatmap") return timeAxisRange(length, pageRange, view, now());
  const latest = feed.stream || !view.span ? { length } : { name: `${view.span.to}`, ...view.span };
  return { ...ownRange(length, latest, view, now()), isLatest: true };
}

function ofView(panel, feed, pageRange) {
  const view = feed.views.find((each) => each.name === panel.name);
  // The panels and the views come in two answers, so one may be ahead just after the feed's file has changed.
  if (!view) return { body: nothing };
  const range = rangeOf(panel, feed, view, pageRange);
  const query = new ViewQuery(feed, view, range, panel.figures);
  const apart = range.isLatest && (range.length ? "Now" : "Latest");
  return { ...ofQuery(panel, query, range === pageRange ? comparisonOf(query) : undefined), apart };
}

function ofQuery(panel, query, comparison) {
  if (panel.type === "line") return linePanel(panel, query, comparison);
  if (panel.type === "map") return measureMap(panel, query);
  if (panel.type === "heatmap") return heatMapPanel(panel, query);
  const { feed, range } = query;
  const compared = comparison?.periods && new ComparedTotals(query, comparison.periods, panel.by);
  const totals = compared?.source ?? query.totals(panel.by);
  const keys = {
    label: labelsOf(feed, panel.by, range),
    link: (key) => (key === null && !isOfSite(panel.by) ? undefined : here({ [keyParameter(panel.by)]: key ?? "" })),
    scope: `${feed.name} ${panel.by}`,
  };
  const counted = compared?.query ?? query;
  return {
    note: counted.spanInWords(totals),
    download: totals.data && (() => saveTotals(panel, counted, totals, compared)),
    body: html`${loaded(totals, (answer) => fromRows(panel, answer, keys, compared))}
    ${comparison && !compared ? NOT_COMPARED : nothing}`,
  };
}

function ofAlert(panel, feed) {
  if (panel.type === "map") return incidentMap(panel, feed);
  const { key } = feed.watches[panel.name] ?? { key: [] };
  const picked = key.length === 1 ? pickedValues(feed, key[0]) : undefined;
  const ofAll = ({ rows }) => rows.find((row) => row.alert === panel.name)?.open_incidents ?? null;
  const ofPicked = ({ rows }) => rows.filter((row) => picked.has(row.key)).length;
  const others = unheededPicks(feed, key.length === 1 ? key : []);
  return {
    apart: "Now",
    note: html`<a href=${withQuery(feedLink(feed.name, "alerts"), { alert: panel.name })}>Open incidents</a
      >${picked ? " of the picked keys" : ""}${others ? ` · ${others}` : ""}`,
    body: picked
      ? loaded(liveOpenIncidents(feed, panel.name), (incidents) => figure(ofPicked(incidents)))
      : loaded(liveAlertSummary(feed.name), (summary) => figure(ofAll(summary))),
  };
}
