// A feed's status, in the same words on the overview and on the feed's own pages.
import { html } from "../core/html.js";
import { rounded } from "../core/numbers.js";
import { ago } from "../parts/blocks.js";
import { badge } from "../parts/state.js";

const NONE = html`<span class="quiet">–</span>`;

export function feedState({ stream, freshness }) {
  if (freshness.rebuilding) return badge("rebuilding");
  if (!stream) return badge("history");
  if (stream.rate > 0) return badge("live");
  return badge(stream.lag > 0 ? "behind" : "quiet");
}

export const rate = ({ stream }) => (stream ? html`${rounded(stream.rate)}<span class="quiet"> /s</span>` : NONE);

export const lag = ({ stream }) => (stream ? (stream.lag === null ? "unknown" : rounded(stream.lag)) : NONE);

export function freshness(feed, status, layer) {
  if (layer === "realtime" && !status.stream) return NONE;
  return html`<span class="swatch lane ${layer}"></span> ${ago(status.freshness[layer].updated_at, feed.timezone)}`;
}
