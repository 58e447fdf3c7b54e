// Asks for two times, and widens them to whole windows.
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { fromInput, iso, toInput } from "../core/time.js";
import { openDialog } from "../parts/dialog.js";
import { coversInWords } from "./covers.js";
import { shifted } from "./shifts.js";
import { DAYS, MONTHS, WEEKS, widened, windowStart } from "./windows.js";

/** @import {Grain, Period} from "./types.js" */

/** @type {[string, string, Grain][]} */
const CALENDAR = [
  ["Today", "Yesterday", DAYS],
  ["This week", "Last week", WEEKS],
  ["This month", "Last month", MONTHS],
];

/** @type {(zone: string) => [string, Period][]} */
function shortcuts(zone) {
  /** @type {(time: number, grain: Grain) => Period} */
  const around = (time, grain) => widened({ from: time, to: time + 1 }, grain, zone);
  const year = fromInput(`${toInput(now(), zone).slice(0, 4)}-01-01T00:00`, zone);
  /** @param {number} months */
  const fromYear = (months) => shifted(year, { months }, zone);
  return [
    ...CALENDAR.flatMap(
      /** @returns {[string, Period][]} */
      ([present, last, grain]) => [
        [present, around(now(), grain)],
        [last, around(windowStart(now(), grain, zone) - 1, grain)],
      ],
    ),
    ["This year", { from: year, to: fromYear(12) }],
    ["Last year", { from: fromYear(-12), to: year }],
  ];
}

/**
 * @param {object} dialog
 * @param {string} dialog.title
 * @param {string} dialog.action
 * @param {string} dialog.zone
 * @param {Period} dialog.period what it shows at first
 * @param {(period: Period) => Period} dialog.snap
 * @param {(period: Period) => void} dialog.onChoose
 */
export function askForDates({ title, action, zone, period, snap, onChoose }) {
  /** @type {(values: Record<string, string>) => Period | undefined} */
  const read = ({ from, to }) =>
    from && from < to ? snap({ from: fromInput(from, zone), to: fromInput(to, zone) }) : undefined;
  /** @param {Period} each */
  const inFields = ({ from, to }) => ({ from: toInput(from, zone), to: toInput(to, zone) });
  /** @type {(form: HTMLFormElement, chosen: Period) => void} */
  const fill = (form, chosen) => {
    Object.entries(inFields(chosen)).forEach(([name, text]) => (form[name].value = text));
    form.dispatchEvent(new Event("input"));
  };
  const first = inFields(snap(period));
  /** @type {(label: string, name: "from" | "to") => unknown} */
  const field = (label, name) =>
    html`<label class="field"
      >${label} (${zone})
      <input name=${name} type="datetime-local" max="9999-01-01T00:00" value=${first[name]} required
    /></label>`;
  /** @param {[string, Period]} shortcut */
  const button = ([label, chosen]) =>
    html`<button type="button" class="button" @click=${(/** @type {any} */ { target }) => fill(target.form, chosen)}>
      ${label}
    </button>`;
  /** @param {Period | undefined} counted */
  const preview = (counted) =>
    counted ? `In whole windows: ${coversInWords({ from: iso(counted.from), to: iso(counted.to) }, zone, 0)}` : nothing;
  openDialog({
    title,
    action,
    values: first,
    body: (/** @type {Record<string, string>} */ values) =>
      html`<div class="tools">${shortcuts(zone).map(button)}</div>
        <div class="pair">${field("From", "from")} ${field("Up to", "to")}</div>
        <p class="quiet" role="status">${preview(read(values))}</p>`,
    submit(/** @type {Record<string, string>} */ values) {
      const chosen = read(values);
      if (!chosen) throw new Error("The range must end after it starts.");
      onChoose(chosen);
    },
  });
}
