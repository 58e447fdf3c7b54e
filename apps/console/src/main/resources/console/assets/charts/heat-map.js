import { html } from "../core/html.js";
import { mean, rounded, withUnit } from "../core/numbers.js";
import { toWall } from "../core/time.js";

export const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const HOURS = Array.from({ length: 24 }, (unused, hour) => String(hour).padStart(2, "0"));

/** The mean of hourly `[time, value]` points by weekday and hour of the zone's clock. */
export function weekMeans(points, zone) {
  const week = DAYS.map(() => HOURS.map(() => []));
  for (const [time, value] of points) {
    const wall = new Date(toWall(time, zone));
    week[(wall.getUTCDay() + 6) % 7][wall.getUTCHours()].push(value);
  }
  return week.map((day) => day.map((values) => (values.length ? mean(values) : null)));
}

export function heatMap(points, zone, unit) {
  const means = weekMeans(points, zone);
  const known = means.flat().filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const text = (value) => withUnit(rounded(value), unit);
  const cell = (day) => (value, hour) =>
    value === null
      ? html`<td class="blank" title="${day} ${HOURS[hour]}:00 ${zone}: no data"></td>`
      : html`<td
          style="--share: ${(value - low) / (high - low || 1)}"
          title="${day} ${HOURS[hour]}:00 ${zone}: ${text(value)}"
        >
          <span class="unseen">${text(value)}</span>
        </td>`;
  return html`<table class="heat">
      <thead>
        <tr>
          <td></td>
          ${HOURS.map((hour) => html`<th scope="col"><span>${hour}</span></th>`)}
        </tr>
      </thead>
      <tbody>
        ${DAYS.map(
          (day, index) =>
            html`<tr>
              <th scope="row">${day}</th>
              ${means[index].map(cell(day))}
            </tr>`,
        )}
      </tbody>
    </table>
    <ul class="legend">
      <li>${text(low)}<span class="swatch scale"></span>${text(high)}</li>
      <li class="last">${zone}</li>
    </ul>`;
}
