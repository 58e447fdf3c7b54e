import { amend, parameter, withQuery } from "../core/address.js";
import { html, nothing, repeat } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { duration, elapsed } from "../core/time.js";
import { card, empty, facts, loaded } from "../parts/blocks.js";
import { icon } from "../parts/icon.js";
import { describe } from "../parts/state.js";
import { dagUrl } from "./addresses.js";
import { dateInWords } from "./run-date.js";
import { select } from "./selection.js";

const RUNS = 60;

/** How long the last runs took, or the chosen task in each. */
export function durations({ dag, runs, runId }) {
  // A mapped task has a duration for each item, so it has no bar of its own.
  const isMapped = runs.graph.tasks.some((each) => each.is_mapped && each.task_id === parameter("task"));
  const task = isMapped ? undefined : parameter("task");
  const url = `${dagUrl(dag.dag_id)}/dagRuns${task === undefined ? "" : "/~/taskInstances"}`;
  const source = live(withQuery(url, { task_id: task, order_by: "-run_after", limit: RUNS }), 5_000);
  return card(
    "Durations",
    loaded(source, (answer) => {
      const started = (answer.dag_runs ?? answer.task_instances).filter((each) => each.start_date).toReversed();
      return started.length
        ? chart(started, dag.timezone, runId, task)
        : empty("Nothing has run yet", "Each run adds a bar here.");
    }),
    html`<select aria-label="Of what" @change=${(event) => amend({ task: event.target.value || null, attempt: null })}>
      <option value="" .selected=${task === undefined}>Whole runs</option>
      ${runs.graph.tasks.filter((each) => !each.is_mapped).map(({ task_id: id }) => html`<option .selected=${id === task}>${id}</option>`)}
    </select>`,
  );
}

function chart(items, zone, runId, task) {
  const lengths = items.map(elapsed).toSorted((a, b) => a - b);
  const longest = lengths.at(-1);
  const column = (item) => {
    const { tone, shape, word } = describe(item.state);
    const label = `${word} in ${duration(elapsed(item))}: run ${dateInWords(item, zone)}`;
    return html`<a
      class=${tone}
      href=${select(item.dag_run_id, task)}
      title=${label}
      aria-label=${label}
      aria-current=${item.dag_run_id === runId}
    >
      ${item.state === "success" ? nothing : icon(shape)}<span
        class="column"
        style="--share: ${elapsed(item) / (longest || 1)}"
      ></span>
    </a>`;
  };
  return html`${facts([
      ["Median", duration(lengths[Math.floor(lengths.length / 2)])],
      ["Longest", duration(longest)],
      ["Latest", duration(elapsed(items.at(-1)))],
    ])}
    <div class="durations">${repeat(items, (item) => item.dag_run_id, column)}</div>
    <p class="caption">${count(items.length, "run")} since the one ${dateInWords(items[0], zone)}</p>`;
}
