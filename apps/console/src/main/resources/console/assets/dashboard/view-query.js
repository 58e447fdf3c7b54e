import { parameter, path, withQuery } from "../core/address.js";
import { get } from "../core/api.js";
import { now } from "../core/clock.js";
import { live } from "../core/live.js";
import { iso, SECOND } from "../core/time.js";
import { stretches } from "../charts/points.js";
import { liveStatus } from "../feed/addresses.js";
import { coversInWords } from "./covers.js";
import { measuresFor } from "./measures.js";
import { keyFilters, timeFilters, timeFiltersInWords, unheededPicks } from "./picks.js";
import { bounds, chooseGrain } from "./range.js";
import { rangeInWords } from "./time-pickers.js";

const EVERY = 2_000;

export { keyParameter } from "./picks.js";

/** Live questions to one view over one range, narrowed to the keys, hours and days that the address picks. */
export class ViewQuery {
  constructor(feed, view, range, figures = []) {
    this.feed = feed;
    this.view = view;
    this.range = range;
    this.figures = figures;
    // While the views are rebuilt, the served ones may lack a measure of the feed file.
    this.measures = feed.rebuilding ? null : measuresFor(view, figures);
    this.filters = keyFilters(feed, view.dimensions);
    this.only = range.isLatest ? {} : timeFilters();
    const status = liveStatus(feed.name).data;
    this.freshness = status?.freshness;
    this.stream = status?.stream;
  }

  /** The same questions about another time. */
  over(range) {
    return new ViewQuery(this.feed, this.view, range, this.figures);
  }

  /** Until when the answers are whole: a moment ago, or earlier while the real-time layer is behind. */
  completeUntil() {
    const isBehind = this.stream?.lag > 0 && this.stream.live_at;
    return (isBehind ? Date.parse(this.stream.live_at) : now()) - EVERY - SECOND;
  }

  grain(name = parameter("grain")) {
    return chooseGrain(name, this.view, this.range, now());
  }

  /** What a source's answer counts. That takes the place of chosen dates, which may not be the windows' own. */
  spanInWords(source) {
    const zone = this.feed.timezone;
    const counted = coversInWords(source.data?.covers, zone, now());
    const asked = !counted || this.range.length ? rangeInWords(this.range, zone) : undefined;
    const others = unheededPicks(this.feed, this.view.dimensions);
    return [asked, counted, ...timeFiltersInWords(this.only), others].filter(Boolean).join(" · ");
  }

  /** One row for each key of a dimension, or with none a single row. */
  totals(by, filters = {}) {
    return this.#live({ grain: "all", by: by ?? "", ...filters });
  }

  windows(grain, by, filters = {}, slot = "") {
    return this.#live({ grain: grain.name, by: by ?? "", ...filters }, { slot });
  }

  /** The stretches of time that each layer has rows in. The layers meet at an offset, so they may overlap anywhere. */
  lanes(grain) {
    const lane = (layer, version) => {
      const rows = this.#live({ grain: grain.name, by: "", layer }, version && { version }).data?.rows ?? [];
      return stretches(
        rows.map((row) => Date.parse(row.time)),
        grain.seconds * SECOND,
      );
    };
    return {
      batch: lane("batch", `${this.freshness?.batch.updated_at}`),
      realtime: this.feed.stream ? lane("realtime") : [],
    };
  }

  /** The windows of an earlier time, which change seldom. */
  earlier(grain, shift, slack, filters) {
    const move = ({ from, to }) => ({ from: from - shift - slack, to: to - shift + slack });
    return this.#live(
      { grain: grain.name, by: "", ...filters },
      { move, version: `${this.freshness?.batch.updated_at}`, name: shift },
    );
  }

  /** The address of an answer, for reading it once. */
  address(query, period = this.#period()) {
    return this.#url({ ...query, "only.measures": this.measures }, period);
  }

  /** A range that ends now is worked out at each poll, so its name stands for it in the source's key. */
  #live(query, { move, version = this.#version(), name = "", slot } = {}) {
    const question = `${this.range.name} ${name} ${this.#url(query)} ${this.measures}`;
    return live(question, EVERY, {
      slot: this.#slot(query, slot, name),
      version,
      load: (signal) => {
        const period = move ? move(bounds(this.range, now())) : this.#period();
        return get(this.address(query, period), { signal });
      },
    });
  }

  /** A panel's top keys may change, and a compared period moves on, without the panel going blank. */
  #slot(query, panel, name) {
    if (!panel && !this.range.slot) return undefined;
    const lasting = panel ? { grain: query.grain, by: query.by } : query;
    return `${panel} ${this.range.slot ?? this.range.name} ${name} ${this.#url(lasting)} ${this.measures}`;
  }

  /** "All" has no ends, since a day that starts before the first hour with data would fall outside them. */
  #period() {
    return this.range.name === "all" ? undefined : bounds(this.range, now());
  }

  /** Changes when either layer takes new rows, or the data's span grows. */
  #version() {
    return JSON.stringify([
      this.freshness?.batch.updated_at,
      this.range.isSettled || this.freshness?.realtime.offsets,
      this.range.from,
      this.range.to,
    ]);
  }

  #url(query, period) {
    const times = period ? { from: iso(period.from), to: iso(period.to) } : {};
    return withQuery(path`/api/feeds/${this.feed.name}/views/${this.view.name}`, {
      ...this.filters,
      ...this.only,
      ...query,
      ...times,
    });
  }
}
