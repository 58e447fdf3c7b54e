import { here } from "../core/address.js";
import { html, nothing, repeat } from "../core/html.js";
import { live } from "../core/live.js";
import { dagLink } from "../dag/addresses.js";
import { ago, card } from "../parts/blocks.js";
import { mark } from "../parts/state.js";

/** What failed and why, and the files that could not be read. Nothing while all is well. */
export function attention(dags) {
  const failures = dags?.failures ?? [];
  const errors = live("/api/v2/importErrors", 3_000).data?.import_errors ?? [];
  if (failures.length + errors.length === 0) return nothing;
  const failing = dags?.counts.failing;
  return card(
    "Needs attention",
    html`<ul class="attention">
      ${repeat(failures, (each) => each.dag_id, failure)}${errors.map(importError)}
    </ul>`,
    failing > failures.length
      ? html`<a href=${here({ show: "failing", offset: null, search: null })} @click=${showList}
          >List all ${failing} failing DAGs</a
        >`
      : nothing,
  );
}

const showList = () => document.querySelector(".dags")?.scrollIntoView({ block: "center" });

const failure = ({ dag_id: dag, dag_run_id: run, task_id: task, map_index: item, state, reason, time, timezone }) =>
  html`<li>
    <a href=${dagLink(dag, { run, task, item })}>
      ${mark(state)}
      <div><strong>${dag}${task ? ` › ${task}` : ""}${item === null ? "" : ` [${item}]`}</strong><span class="reason">${reason}</span></div>
      <span class="quiet">${ago(time, timezone)}</span>
    </a>
  </li>`;

const importError = ({ filename, line, stack_trace: text }) =>
  html`<li>
    <div>
      ${mark("degraded")}
      <div>
        <strong>Import error in ${filename}${line ? `, line ${line}` : ""}</strong><span class="reason">${text}</span>
      </div>
      <span class="quiet">Mend the file and save it</span>
    </div>
  </li>`;
