// The choices that decide how the sample is read.
import { current, html, nothing } from "../core/html.js";
import { liveFeeds } from "../feed/addresses.js";
import { card } from "../parts/blocks.js";
import { choose } from "./state.js";

/**
 * @typedef {import("./state.js").Work} Work
 * @typedef {{target: HTMLInputElement}} Change
 */

const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone").filter((zone) => zone !== "UTC")];
const DATE_ORDERS = { "": "As the dates show", day_first: "Day first, 31/12", month_first: "Month first, 12/31" };

/** No field can be called this, since a header's NUL is never kept. */
const LOAD_TIME = "\0";

/** @param {Work} work */
export function reading(work) {
  const { choices, sample } = work;
  /** @param {"name" | "timezone" | "options" | "every" | "dateOrder"} key */
  const set = (key) => (/** @type {Change} */ event) => choose(work, { [key]: event.target.value.trim() });
  const isTaken = liveFeeds().data?.rows.some((/** @type {{name: string}} */ feed) => feed.name === choices.name);
  return card(
    "Reading",
    html`<div class="pair">
        <label class="field"
          >Name <input name="name" autocapitalize="none" .value=${choices.name} @change=${set("name")} />
          <small class=${isTaken ? "error" : ""}
            >${isTaken ? "A feed has this name already." : "Lower-case letters, digits and underscores."}</small
          ></label
        >
        <label class="field"
          >Time zone <input name="timezone" list="zones" .value=${choices.timezone} @change=${set("timezone")} />
          <small>Of times with no offset, and of the days in charts.</small></label
        >
        <datalist id="zones">${ZONES.map((zone) => html`<option value=${zone}></option>`)}</datalist>
        ${timeField(work)}
        <label class="field"
          >Order of dates
          <select name="date_order" @change=${set("dateOrder")}>
            ${Object.entries(DATE_ORDERS).map(([value, label]) => option(value, label, choices.dateOrder ?? ""))}
          </select></label
        >
      </div>
      ${check("wide", "Each column of numbers is a sensor of its own", choices.isWide, (isWide) => choose(work, { isWide }))}
      ${
        sample.address
          ? check("poll", "Keep polling the address, in place of loading it once", choices.poll, (polls) =>
              choose(work, { poll: polls ? sample.address : undefined }),
            )
          : nothing
      }
      ${
        choices.poll
          ? html`<label class="field">Poll every <input name="every" .value=${choices.every ?? "1m"} @change=${set("every")} /></label>`
          : nothing
      }
      <label class="field"
        >Reading options
        <textarea
          name="options"
          rows="2"
          spellcheck="false"
          placeholder="decimal_mark=comma"
          .value=${choices.options}
          @change=${set("options")}
        ></textarea>
        <small
          >Seldom needed. One KEY=VALUE a line: <code>time_format</code>, <code>records</code>, or a key of a feed's
          <code>history</code>.</small
        ></label
      >`,
  );
}

/**
 * A list for each part of the time, and one more to add a part.
 *
 * @param {Work} work
 */
function timeField(work) {
  const { choices, draft } = work;
  const parts = choices.loadTime ? [LOAD_TIME] : (choices.time ?? draft?.time_fields ?? []);
  /** @param {number} index */
  const set = (index) => (/** @type {Change} */ { target: { value } }) => {
    const time = parts.toSpliced(index, 1, value).filter((part) => part && part !== LOAD_TIME);
    const loadTime = value === LOAD_TIME;
    choose(work, { loadTime, time: loadTime || time.length === 0 ? undefined : time });
  };
  /** @type {(part: string, index: number) => unknown} */
  const list = (part, index) =>
    html`<select aria-label=${index ? `Part ${index + 1} of the time` : "Time"} @change=${set(index)}>
      ${option("", index === 0 ? "As the draft finds it" : part ? "No further part" : "Add a part…", part)}
      ${(draft?.fields ?? []).map((field) => option(field, field, part))}
      ${index ? nothing : option(LOAD_TIME, "The time of the load", part)}
    </select>`;
  return html`<div class="field" role="group" aria-label="Time">
    Time ${(choices.loadTime ? parts : [...parts, ""]).map(list)}
  </div>`;
}

/** @type {(value: string, label: string, chosen: string) => unknown} */
const option = (value, label, chosen) =>
  html`<option .value=${value} .selected=${current(value === chosen)}>${label}</option>`;

/** @type {(name: string, label: string, value: unknown, onChange: (isOn: boolean) => void) => unknown} */
const check = (name, label, value, onChange) =>
  html`<label class="check"
    ><input
      type="checkbox"
      name=${name}
      .checked=${current(Boolean(value))}
      @change=${(/** @type {Change} */ event) => onChange(event.target.checked)}
    />${label}</label
  >`;
