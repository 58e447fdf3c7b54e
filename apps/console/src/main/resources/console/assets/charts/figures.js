// The charts that need no canvas.
import { html, nothing } from "../core/html.js";
import { percent, rounded, sum, withUnit } from "../core/numbers.js";

const ARC = "M10 60a50 50 0 0 1 100 0";

export const figure = (value, unit) =>
  html`<p class="figure"><b>${rounded(value)}</b>${unit && value !== null ? html` <span>${unit}</span>` : nothing}</p>`;

export function gauge(value, unit, min, max) {
  const share = typeof value === "number" ? Math.min(Math.max((value - min) / (max - min), 0), 1) : 0;
  return html`<div class="gauge">
    <svg viewBox="0 0 120 66" aria-hidden="true">
      <path class="track" d=${ARC} />
      <path class="fill" d=${ARC} pathLength="1" stroke-dasharray="${share} 2" />
    </svg>
    ${figure(value, unit)}
    <p class="ends"><span>${rounded(min)}</span><span class="unseen">to</span><span>${rounded(max)}</span></p>
  </div>`;
}

/** Bars from zero, for `{label, value}` items that may have an `href`, and a `base` to mark with its `change`. */
export function bars(items, unit, max) {
  const values = items.flatMap((item) => [Number(item.value), item.base ?? 0]);
  const low = Math.min(0, ...values);
  const length = Math.max(max ?? 0, ...values) - low || 1;
  return html`<ul class="bars">
    ${items.map(
      ({ label, value, href, hint, base, change }) =>
        html`<li>
          <a class="label" href=${href ?? nothing} title=${hint ?? label}>${label}</a>
          <span class="track"
            ><span style="--start: ${(Math.min(value, 0) - low) / length}; --share: ${Math.abs(value) / length}"></span
            >${typeof base === "number" ? html`<i style="--start: ${(base - low) / length}"></i>` : nothing}</span
          >
          <span class="number">${withUnit(rounded(value), unit)}${change ?? nothing}</span>
        </li>`,
    )}
  </ul>`;
}

/** A ring of `{label, value, look}` parts, all above zero. A part with no `look` is grey, and a colour's second use is pale. */
export function ring(parts, unit) {
  const total = sum(parts.map((part) => part.value));
  const colour = ({ look }) =>
    look
      ? `color-mix(in srgb, var(${look.colour}) ${100 / (look.variant + 1)}%, var(--surface))`
      : "var(--line-strong)";
  let reached = 0;
  const stops = parts.map((part) => `${colour(part)} ${reached}turn ${(reached += part.value / total)}turn`);
  return html`<div class="share">
    <div class="ring" style="background: conic-gradient(${stops.join(", ")})"><div>${figure(total, unit)}</div></div>
    <ul>
      ${parts.map(
        (part) =>
          html`<li title=${withUnit(rounded(part.value), unit)}>
            <span class="swatch square" style="color: ${colour(part)}"></span>
            <a class="label" href=${part.href ?? nothing}>${part.label}</a
            ><span class="number">${percent(part.value / total)}${part.change ?? nothing}</span>
          </li>`,
      )}
    </ul>
  </div>`;
}
