import { go, here, parameter } from "../core/address.js";
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { clockText, DAY, iso, lengthInWords, MINUTE, SECOND, stamp } from "../core/time.js";
import { links } from "../parts/controls.js";
import { icon } from "../parts/icon.js";
import { askForDates } from "./dates-dialog.js";
import { bounds, builtGrains, chooseGrain, PRESETS, usableGrains } from "./range.js";
import { stepped } from "./shifts.js";
import { edgeFrom, widened } from "./windows.js";

/** The words for the grains that are built, and the range that shows enough of their windows. */
const BUILT = { "7d": { label: "Week", range: "91d" }, "1mo": { label: "Month", range: "1y" } };
const FEWEST_BUILT = 3;

export const showRange = (range) => here({ range, from: null, to: null });

const dates = ({ from, to }) => ({ range: null, from: iso(from), to: iso(to) });

export const zoom = (period) => go(here(dates(period)));

export function rangeInWords(range, zone) {
  if (range.length) return `Last ${lengthInWords(range.length)}`;
  if (range.name === "all") return `All, ${clockText(range.from, zone, DAY)} to ${stamp(range.to - 1, zone, DAY)}`;
  return `${clockText(range.from, zone, MINUTE)} to ${stamp(range.to, zone, MINUTE)}`;
}

const coarsest = (grains) => grains.reduce((best, grain) => (grain.seconds > best.seconds ? grain : best));

/** Widens a period to whole windows: those of the chosen grain, or else the finest that every view still has then. */
export function snapped(feed, period) {
  const grainOf = (view) => {
    const chosen = chooseGrain(parameter("grain"), view, period, now());
    return chosen.name === parameter("grain")
      ? chosen
      : usableGrains(view, { from: period.from, to: period.from }, now())[0];
  };
  return widened(period, coarsest(feed.views.map(grainOf)), feed.timezone);
}

/** A range that ends now steps from the windows that its charts show. */
function step(feed, range, direction) {
  const period = bounds(range, now());
  const grain = coarsest(feed.views.map((view) => chooseGrain(parameter("grain"), view, range, now())));
  const [from, to] = [period.from, period.to].map((end) => edgeFrom(end, grain, feed.timezone));
  return snapped(feed, stepped(range.length && from < to ? { from, to } : period, direction, feed.timezone));
}

export function rangePicker(feed, range) {
  const zone = feed.timezone;
  const names = [...PRESETS, "all"];
  const isCustom = !names.includes(range.name);
  const presets = names.map((name) => ({
    label: name === "all" ? "All" : name,
    href: showRange(name),
    isCurrent: name === range.name,
  }));
  const period = bounds(range, now());
  const snap = (chosen) => snapped(feed, chosen);
  const openDates = () => askForDates({ title: "Choose a range", action: "Show", zone, period, snap, onChoose: zoom });
  const stepper = (label, shape, direction, isPossible) =>
    html`<button
      class="button square"
      aria-label=${label}
      title=${label}
      aria-disabled=${!isPossible}
      @click=${() => isPossible && zoom(step(feed, range, direction))}
    >
      ${icon(shape)}
    </button>`;
  const lastData = Math.max(now(), ...feed.views.map((view) => view.span?.to ?? 0));
  const isAll = range.name === "all";
  return html`${links("segments", "Range", presets)}
    <div class="stepper">
      ${stepper("Step back", "left", -1, !isAll)}
      <button class="button" aria-pressed=${isCustom} @click=${openDates}>
        ${icon("clock")}${isCustom ? rangeInWords(range, zone) : "Dates"}
      </button>
      ${stepper("Step forward", "right", 1, !isAll && !range.length && period.to < lastData)}
    </div>`;
}

/** A grain that is not kept so far back, or would make too many points, is not offered. */
export function grainPicker(feed, range) {
  const grains = feed.views
    .flatMap((view) => [...usableGrains(view, range, now()), ...builtGrains(view)])
    .sort((a, b) => a.seconds - b.seconds);
  const byName = new Map(grains.map((grain) => [grain.name, grain]));
  if (byName.size === 1) return nothing;
  const chosen = byName.get(parameter("grain"));
  return links(
    "segments",
    "Grain",
    [undefined, ...byName.values()].map((grain) => ({
      label: grain ? (BUILT[grain.name]?.label ?? grain.name) : "Auto grain",
      href: here({ grain: grain?.name, ...(grain && fitted(range, grain, feed.timezone)) }),
      isCurrent: grain === chosen,
    })),
  );
}

/** Picked dates widen to the grain's windows, and a recent range that is too short for weeks or months grows. */
function fitted(range, grain, zone) {
  if (range.name === "all") return {};
  if (!range.length) return dates(widened(range, grain, zone));
  return grain.name in BUILT && range.length < FEWEST_BUILT * grain.seconds * SECOND
    ? { range: BUILT[grain.name].range }
    : {};
}
