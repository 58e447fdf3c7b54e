// The pickers of a comparison, of hours and of kinds of day.
import { go, here, parameter } from "../core/address.js";
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { DAY, iso, SECOND } from "../core/time.js";
import { openDialog } from "../parts/dialog.js";
import { choose } from "./choose.js";
import { askedComparison, COMPARISONS } from "./comparison.js";
import { coversInWords } from "./covers.js";
import { askForDates } from "./dates-dialog.js";
import { DAY_KIND_NAMES, DAY_KINDS, HOURS, hoursInWords } from "./picks.js";
import { bounds } from "./range.js";
import { stepped } from "./shifts.js";
import { snapped } from "./time-pickers.js";

/** @import {Feed, Range} from "./types.js" */

const OTHER = "other";
const HOUR_NAMES = [
  ["7-9", "Morning peak, 07–09"],
  ["16-18", "Evening peak, 16–18"],
  ["7-9,16-18", "Both peaks"],
  ["7-19", "Daytime, 07–19"],
  ["22-6", "Night, 22–06"],
];
const CLOCK = /([01]?\d|2[0-3])(:[0-5]\d)?|24(:00)?/.source;
const STRETCH = new RegExp(`^(${CLOCK})-(${CLOCK})$`);

/** @type {(name: string, value: string) => void} */
const set = (name, value) => go(here({ [name]: value || null }));

/** @type {(options: string[][], value: string, text: string) => string[][]} */
const including = (options, value, text) =>
  options.some(([each]) => each === value) ? options : [...options, [value, text]];

/** @type {(feed: Feed, range: Range) => unknown} */
export function explorePickers(feed, range) {
  const finest = Math.min(...feed.views.map((view) => view.grains[0].seconds)) * SECOND;
  return html`${comparePicker(feed, range)} ${finest < DAY || parameter(HOURS) ? hoursPicker() : nothing}
  ${finest <= DAY || parameter(DAY_KINDS) ? daysPicker() : nothing}`;
}

/** @type {(feed: Feed, range: Range) => unknown} */
function comparePicker(feed, range) {
  const zone = feed.timezone;
  const { name = "", dates } = askedComparison(parameter("compare")) ?? {};
  const words = dates && coversInWords({ from: iso(dates.from), to: iso(dates.to) }, zone, now());
  const named = [["", "Nothing"], ...COMPARISONS.map((each) => [each.name, each.label])];
  const openDates = () =>
    askForDates({
      title: "Compare with other dates",
      action: "Compare",
      zone,
      period: dates ?? stepped(bounds(range, now()), -1, zone),
      snap: (period) => snapped(feed, period),
      onChoose: ({ from, to }) => set("compare", `${iso(from)}/${iso(to)}`),
    });
  const options = [...including(named, name, words?.replace(` ${zone}`, "") ?? ""), [OTHER, "Other dates…"]];
  return choose("Compare with", options, name, (next) => (next === OTHER ? openDates() : set("compare", next)), !!name);
}

function hoursPicker() {
  const hours = parameter(HOURS) ?? "";
  const options = [...including([["", "All"], ...HOUR_NAMES], hours, hoursInWords(hours)), [OTHER, "Other hours…"]];
  return choose("Hours", options, hours, (next) => (next === OTHER ? askForHours(hours) : set(HOURS, next)), !!hours);
}

/** @param {string} hours */
function askForHours(hours) {
  openDialog({
    title: "Choose the hours",
    action: "Show",
    body: () =>
      html`<label class="field">Hours of each day <input name="hours" value=${hours} required /></label>
        <p class="quiet">For example, <code>7:30-9, 16-18</code> or <code>22-6</code>.</p>`,
    submit(/** @type {{hours: string}} */ values) {
      const stretches = values.hours.replace(/\s/g, "").replaceAll("–", "-").split(",");
      const wrong = stretches.find((stretch) => !STRETCH.test(stretch) || new Set(stretch.split("-")).size === 1);
      if (wrong !== undefined)
        throw new Error(`'${wrong}' is not a start and another end between 0 and 24, such as 7-9.`);
      set(HOURS, stretches.join(","));
    },
  });
}

function daysPicker() {
  const days = parameter(DAY_KINDS) ?? "";
  const options = including([["", "All"], ...Object.entries(DAY_KIND_NAMES)], days, days);
  return choose("Days", options, days, (next) => set(DAY_KINDS, next), !!days);
}
