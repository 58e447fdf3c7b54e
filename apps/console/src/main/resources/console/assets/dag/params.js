// A DAG's params as the texts of a form, and back.
import { LongNumber } from "../core/numbers.js";
import { fromInput, iso, toInput } from "../core/time.js";

/**
 * @typedef {object} ParamType
 * @property {string} name
 * @property {string} type
 * @property {boolean} [required]
 * @property {string | null} [description]
 * @property {unknown[] | null} [choices] for a list, what its items may be
 * @property {number | null} [min]
 * @property {number | null} [max]
 *
 * @typedef {ParamType & { usual: unknown, texts: Record<string, string> }} Param with what its fields hold at first
 * @typedef {{ params: Record<string, unknown>, param_types?: ParamType[], timezone: string }} DagWithParams
 */

/** What the API gives for the default of a secret, whatever its type. */
export const MASKED = "***";

/**
 * @param {ParamType} param
 * @param {number} [choice] for a list with choices, each of which has a box
 */
export const fieldName = ({ name }, choice) => (choice === undefined ? `param.${name}` : `choice${choice}.${name}`);

/** @param {ParamType} param */
export const hasBoxes = ({ type, choices }) => type === "list" && Boolean(choices);

/**
 * A param with no declared type gets that of its default.
 * @param {DagWithParams} dag
 * @returns {Param[]}
 */
export function paramsOf({ params, param_types: declared = [], timezone }) {
  const others = Object.entries(params)
    .filter(([name]) => !declared.some((param) => param.name === name))
    .map(([name, usual]) => ({ name, type: usual === null ? "string" : Array.isArray(usual) ? "list" : typeof usual }));
  return [...declared, ...others].map((param) => {
    const usual = Object.hasOwn(params, param.name) ? params[param.name] : undefined;
    return { ...param, usual, texts: textsOf(param, usual, timezone) };
  });
}

/**
 * @param {ParamType} param
 * @param {unknown} usual
 * @param {string} zone
 */
function textsOf(param, usual, zone) {
  const { type, choices } = param;
  if (choices && hasBoxes(param)) {
    const isPicked = (/** @type {unknown} */ choice) => Array.isArray(usual) && usual.includes(choice);
    return Object.fromEntries(choices.map((choice, index) => [fieldName(param, index), isPicked(choice) ? "on" : ""]));
  }
  const text = () => {
    if (usual === undefined || usual === null) return "";
    if (usual === MASKED) return MASKED;
    if (choices) return String(choices.indexOf(usual));
    if (type === "boolean") return usual ? "on" : "";
    if (typeof usual !== "string") return JSON.stringify(usual);
    if (type !== "datetime") return usual;
    return /(Z|[+-]\d\d:\d\d)$/.test(usual) ? toInput(usual, zone) : usual.slice(0, 16);
  };
  return { [fieldName(param)]: text() };
}

/**
 * Only what is required or was changed is in the conf, since the default of a secret arrives masked.
 * @param {DagWithParams} dag
 * @param {Record<string, string>} values the form's
 */
export const confOf = (dag, values) =>
  Object.fromEntries(
    paramsOf(dag)
      .filter(
        ({ required, texts }) =>
          required || Object.entries(texts).some(([name, text]) => (values[name] ?? "") !== text),
      )
      .map((param) => [param.name, valueOf(param, values, dag.timezone)]),
  );

/**
 * @param {Param} param
 * @param {Record<string, string>} values
 * @param {string} zone
 */
function valueOf(param, values, zone) {
  const { name, type, choices } = param;
  const text = values[fieldName(param)] ?? "";
  if (choices)
    return hasBoxes(param) ? choices.filter((_, index) => values[fieldName(param, index)]) : choices[Number(text)];
  if (type === "boolean") return text === "on";
  if (type === "string" || type === "date") return text;
  if (type === "datetime") return iso(fromInput(text, zone));
  if (/^-?[1-9]\d{15,}$/.test(text)) return new LongNumber(text);
  const isNumber = (type === "number" || type === "integer") && text.trim() !== "" && Number.isFinite(Number(text));
  return isNumber ? Number(text) : json(`The param ${name}`, text);
}

/**
 * @param {string} subject
 * @param {string} text
 */
export function json(subject, text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`${subject} is not JSON: ${/** @type {Error} */ (error).message}`, { cause: error });
  }
}
