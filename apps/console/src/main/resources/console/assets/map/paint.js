// What a map's markers and its background both need.
import { render } from "../core/html.js";

/** @param {number} strength from 0 to 1 */
export const colour = (strength) =>
  `color-mix(in oklch, var(--map-strong) ${Math.round(100 * strength)}%, var(--map-calm))`;

/**
 * Leaflet takes a string for markup, so it only ever gets elements.
 * @param {unknown} template
 * @param {HTMLElement} [element]
 */
export function filled(template, element = document.createElement("div")) {
  render(template, element);
  return element;
}
