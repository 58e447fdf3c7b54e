import { html, nothing } from "../core/html.js";
import { card, problem } from "../parts/blocks.js";
import { fileDrop } from "../parts/drop-zone.js";
import { fromAddress, fromFiles, state } from "./state.js";

/** @typedef {{enabled: boolean, allow: string[]}} Saving */

/**
 * Asks for a sample.
 *
 * @param {Saving} saving
 */
export function start(saving) {
  const { arriving, error } = state;
  if (arriving) {
    return card(
      arriving.share === undefined ? "Fetching" : "Uploading",
      html`<p class="uploading">
        <span class="label">${arriving.name}</span
        ><progress value=${arriving.share ?? nothing} aria-label=${arriving.name}></progress>
      </p>`,
    );
  }
  return html`${error ? problem(error) : nothing}
  ${fileDrop({
    title: html`Drop a file here, or <u>choose one</u>`,
    advice: "CSV, Excel, JSON, XML or Parquet, also zipped. You see its rows before anything is created.",
    multiple: false,
    onFiles: fromFiles,
  })}
  ${saving.enabled ? card("Or give an address", addressForm(saving)) : nothing}`;
}

let typed = "";

/** @param {Saving} saving */
function addressForm({ allow }) {
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    fromAddress(typed.trim());
  };
  return html`<form class="address" @submit=${submit}>
      <input
        name="address"
        aria-label="Address"
        placeholder="A URL, or connection:NAME"
        inputmode="url"
        autocapitalize="none"
        required
        .value=${typed}
        @input=${(/** @type {{target: HTMLInputElement}} */ event) => (typed = event.target.value)}
      />
      <button class="button">Fetch</button>
    </form>
    <p class="caption">
      Twolane asks only its connections, and the servers in the setting <code>saving.allow</code>${
        allow.length ? `: ${allow.join(", ")}` : ", which is empty"
      }.
    </p>`;
}
