// A field for each of a DAG's params, of the kind that its type calls for. The server checks the values too.
import { html, nothing } from "../core/html.js";
import { asText } from "../core/values.js";
import { checkbox } from "../parts/controls.js";
import { fieldName, hasBoxes, MASKED, paramsOf } from "./params.js";

/** @typedef {import("./params.js").Param} Param */

/** @type {Record<string, string>} */
const INPUTS = { integer: "number", number: "number", date: "date", datetime: "datetime-local" };

/** @param {import("./params.js").DagWithParams} dag */
export const paramFields = (dag) => paramsOf(dag).map((param) => field(param, dag.timezone));

/**
 * @param {Param} param
 * @param {string} zone
 */
function field(param, zone) {
  const { name, type, choices, description, required, texts } = param;
  const remarks = [required && "required", type === "datetime" && zone].filter(Boolean).join(", ");
  const label = html`<span
    ><code>${name}</code> ${remarks ? html`<span class="note">(${remarks})</span>` : nothing}</span
  >`;
  const hint = description ? html`<span class="note">${description}</span>` : nothing;
  const box = (/** @type {string} */ id, /** @type {unknown} */ text) => checkbox(id, text, texts[id] === "on");
  if (choices && hasBoxes(param)) {
    return html`<fieldset class="field">
      <legend>${label}</legend>
      <div class="tools">${choices.map((choice, index) => box(fieldName(param, index), asText(choice)))}</div>
      ${hint}
    </fieldset>`;
  }
  if (type === "boolean" && !choices) return html`<div class="field">${box(fieldName(param), label)}${hint}</div>`;
  return html`<label class="field">${label}${choices ? menu(param, choices) : input(param)}${hint}</label>`;
}

/**
 * @param {Param} param
 * @param {unknown[]} choices
 */
function menu(param, choices) {
  const first = param.texts[fieldName(param)];
  const isChoice = choices.some((_, index) => String(index) === first);
  return html`<select name=${fieldName(param)} ?required=${param.required}>
    ${isChoice ? nothing : html`<option value=${first}>${first || (param.required ? "Choose one" : "None")}</option>`}
    ${choices.map((choice, index) => html`<option value=${index} ?selected=${String(index) === first}>${asText(choice)}</option>`)}
  </select>`;
}

/** @param {Param} param */
function input(param) {
  const { type, min, max, usual } = param;
  const name = fieldName(param);
  const text = param.texts[name];
  const isNeeded = param.required || (type !== "string" && text !== "");
  if (type === "list" || type === "object" || text.includes("\n")) {
    const example = type === "list" ? '["a", "b"]' : type === "object" ? '{"a": 1}' : "";
    return html`<textarea
      name=${name}
      rows="3"
      placeholder=${example}
      ?required=${isNeeded}
      .value=${text}
    ></textarea>`;
  }
  const kind = usual === MASKED ? "text" : (INPUTS[type] ?? "text");
  const ofNumber = (/** @type {unknown} */ value) => (kind === "number" ? (value ?? nothing) : nothing);
  return html`<input
    name=${name}
    type=${kind}
    step=${ofNumber(type === "integer" ? 1 : "any")}
    min=${ofNumber(min)}
    max=${ofNumber(max)}
    value=${text}
    ?required=${isNeeded}
  />`;
}
