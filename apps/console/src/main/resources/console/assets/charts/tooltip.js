import { html, nothing } from "../core/html.js";
import { precise, withUnit } from "../core/numbers.js";
import { stamp } from "../core/time.js";

export const swatch = ({ colour, dash }) =>
  html`<span class="swatch ${dash?.length ? "dashed" : ""}" style="color: var(${colour ?? "--ink"})"></span>`;

/** Each series' value in the window that starts at `time`, and which layers it comes from. */
export function tooltip({ zone, step, unit, series, lanes, windowName, comparedStart }, time) {
  const name = windowName ?? ((start) => stamp(start, zone, step));
  const compared = comparedStart?.(time);
  const rows = series
    .filter((line) => !line.isCompared)
    .map((line) => ({ line, point: [...line.points, line.open ?? []].find(([start]) => start === time) }))
    .filter(({ line, point }) => point || line.against?.has(time));
  if (rows.length === 0) return nothing;
  return html`<strong>${name(time)}</strong> ${rows.map(
      ({ line, point }) =>
        html`<div>
          ${swatch(line)}<span class="label">${line.label}</span
          ><b>${withUnit(precise(point?.[1]), unit)}${point && point === line.open ? " so far" : ""}</b>
          ${[line.flaws?.get(time), line.against?.get(time)].map((text) => (text ? html`<small>${text}</small>` : nothing))}
        </div>`,
    )}
    ${compared === undefined ? nothing : html`<small>Against ${name(compared)}</small>`}
    ${lanes ? html`<small>${layers(lanes, time + step / 2)}</small>` : nothing}`;
}

function layers(lanes, time) {
  const [inBatch, inRealtime] = [lanes.batch, lanes.realtime].map((stretches) =>
    stretches.some(([from, to]) => from <= time && time < to),
  );
  if (inRealtime) return inBatch ? "From both layers" : "From the real-time layer";
  return inBatch ? "From the batch layer" : "";
}
