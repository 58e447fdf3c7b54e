import { html } from "../core/html.js";

/**
 * A labelled list of `[value, text]` options. It goes on showing `value` until the page is drawn with another, since
 * an option may only open a dialog.
 *
 * @param {string} label
 * @param {string[][]} options
 * @param {string} value
 * @param {(value: string) => void} onChoose
 * @param {boolean} [isOn] whether it narrows or changes the page
 */
export function choose(label, options, value, onChoose, isOn = false) {
  /** @param {Event & {target: HTMLSelectElement}} event */
  const onChange = ({ target }) => {
    const chosen = target.value;
    target.value = value;
    onChoose(chosen);
  };
  return html`<label class="choose ${isOn ? "on" : ""}"
    ><span class="quiet">${label}</span
    ><select aria-label=${label} @change=${onChange}>
      ${options.map(([each, text]) => html`<option value=${each} .selected=${each === value}>${text}</option>`)}
    </select></label
  >`;
}
