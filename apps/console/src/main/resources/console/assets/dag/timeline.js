import { html, nothing } from "../core/html.js";
import { duration, elapsed, stamp } from "../core/time.js";
import { card, empty } from "../parts/blocks.js";
import { describe, mark } from "../parts/state.js";
import { isChosenTask, noRuns, select } from "./selection.js";

/** When each task of the chosen run began and ended its last attempt. */
export function timeline({ dag, runId, chosen }) {
  if (runId === undefined) return card("Timeline", noRuns(dag));
  if (!chosen) return nothing;
  const started = chosen.tasks.filter((task) => task.start_date);
  if (started.length === 0)
    return card("Timeline", empty("No task has started", "Each gets a bar here when a worker takes it."));
  const from = Math.min(...started.map((task) => Date.parse(task.start_date)));
  const length = Math.max(1, ...started.map((task) => Date.parse(task.start_date) + elapsed(task) - from));
  const bar = (task) =>
    html`<span
      class=${describe(task.state).tone}
      style="--start: ${(Date.parse(task.start_date) - from) / length}; --share: ${elapsed(task) / length}"
    ></span>`;
  return card(
    "Timeline",
    html`<div class="timeline">
        ${chosen.tasks.map(
          (task) =>
            html`<a href=${select(runId, task.task_id)} aria-current=${isChosenTask(task.task_id)}>
              ${mark(task.state)}<span>${task.task_id}</span>
              <span class="track">${task.start_date ? bar(task) : nothing}</span>
              <span class="number quiet">${task.start_date ? duration(elapsed(task)) : "–"}</span>
            </a>`,
        )}
      </div>
      <p class="caption">${duration(length)} from ${stamp(from, dag.timezone)}</p>`,
  );
}
