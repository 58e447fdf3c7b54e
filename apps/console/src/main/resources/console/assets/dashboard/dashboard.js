import { parameter, path, withQuery } from "../core/address.js";
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { session } from "../core/session.js";
import { MINUTE, SECOND, stamp } from "../core/time.js";
import { dagLink } from "../dag/addresses.js";
import { feedLink } from "../feed/addresses.js";
import { card, empty, loaded, notice } from "../parts/blocks.js";
import { icon } from "../parts/icon.js";
import { exclusionNote } from "./exclusions.js";
import { explorePickers } from "./explore-pickers.js";
import { keyPickers } from "./key-picker.js";
import { panel } from "./panel.js";
import { askedRange, bounds, defaultRange } from "./range.js";
import { grainPicker, rangePicker, showRange } from "./time-pickers.js";

export const dashboard = (described) =>
  loaded(live(path`/api/console/feeds/${described.name}`, 3_000), (answer) => {
    const { range_seconds: seconds, panels, spans, watches } = answer;
    const views = described.views.map((view) => ({ ...view, span: wholeSpan([spans[view.name] ?? []].flat()) }));
    const feed = { ...described, views, watches };
    const span = wholeSpan(Object.values(spans));
    if (!span) return card("Dashboard", noData(feed));
    const asked = { range: parameter("range"), from: parameter("from"), to: parameter("to") };
    const range = askedRange(asked, span) ?? defaultRange(seconds && seconds * SECOND, feed.views, span, now());
    return html`<div class="exploring">
        <div class="toolbar pickers">${rangePicker(feed, range)} ${grainPicker(feed, range)}</div>
        <div class="toolbar pickers">${explorePickers(feed, range)} ${keyPickers(feed, range)}</div>
      </div>
      ${feed.rebuilding ? notice("busy", "The feed's views have changed. The old ones show until a batch run has built the new.") : nothing}
      ${missed(range, span, feed.timezone)} ${exclusionNote(feed, range)}
      <div class="panels">${panels.map((each, index) => panel(each, index, feed, range))}</div>`;
  });

function wholeSpan(spans) {
  if (spans.length === 0) return undefined;
  return {
    from: Math.min(...spans.map((span) => Date.parse(span.from))),
    to: Math.max(...spans.map((span) => Date.parse(span.to))),
  };
}

function missed(range, span, zone) {
  const { from, to } = bounds(range, now());
  if (from < span.to && span.from < to) return nothing;
  const text = `Nothing lies in this range. The data runs from ${stamp(span.from, zone, MINUTE)} to ${stamp(span.to, zone, MINUTE)}.`;
  return notice("busy", text, html`<a class="button" href=${showRange("all")}>Show all of it</a>`);
}

function noData(feed) {
  const stream = html` Or send messages to the topic <code>${feed.stream?.topic}</code>, with
    <a href=${withQuery("/", { search: feed.name })}>the feed's DAGs</a> switched on.`;
  return empty(
    "No data yet",
    html`Charts show here once <a href=${dagLink(feed.history.dag_id)}>a batch run</a> has read a history
      file.${feed.stream ? stream : nothing}`,
    session.mayOperate
      ? html`<a class="button primary" href=${feedLink(feed.name, "files")}>${icon("upload")}Upload a file</a>`
      : nothing,
  );
}
