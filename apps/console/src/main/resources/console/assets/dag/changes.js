// Cancelling, clearing and marking. Each dialog lists the tasks that it would touch before it does.
import { get, send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { loaded } from "../parts/blocks.js";
import { checkbox } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { badge, describe } from "../parts/state.js";
import { dagUrl, isItem, runUrl, taskName, taskUrl } from "./addresses.js";

const TASKS_SHOWN = 100;
const MARKS = ["success", "failed", "skipped"];
const UNFINISHED = ["none", "scheduled", "running", "up_for_retry", "up_for_reschedule"];

export function openCancel(run) {
  const unfinished = `${runUrl(run)}/taskInstances?limit=${TASKS_SHOWN}&${UNFINISHED.map((state) => `state=${state}`).join("&")}`;
  openDialog({
    title: `Cancel ${run.dag_run_id}`,
    action: "Cancel the run",
    isDestructive: true,
    body: () =>
      html`<p class="quiet">
          The run fails, and its running tasks are stopped. Any teardown tasks still run, unless you cancel again.
        </p>
        ${preview({}, (signal) => get(unfinished, { signal }), 1_000)}`,
    submit: () => send("PATCH", runUrl(run), { state: "failed" }),
  });
}

export function openClearRun(run) {
  const clear = (values, isDry, signal) =>
    send(
      "POST",
      `${runUrl(run)}/clear`,
      { dry_run: isDry, only_failed: "failed" in values, run_on_latest_version: "latest" in values },
      { signal },
    );
  openClear(run.dag_run_id, clear, {}, checkbox("failed", "Only the tasks that failed"));
}

export function openClearTask(task) {
  const clear = (values, isDry, signal) => {
    const id = isItem(task) ? [task.task_id, task.map_index] : task.task_id;
    const which = { dag_run_id: task.dag_run_id, task_ids: [id], only_failed: "failed" in values, ...reach(values) };
    return send(
      "POST",
      `${dagUrl(task.dag_id)}/clearTaskInstances`,
      { ...which, dry_run: isDry, run_on_latest_version: "latest" in values },
      { signal },
    );
  };
  const hasFailedItems = Boolean(task.items?.failed);
  openClear(
    taskName(task),
    clear,
    hasFailedItems ? { downstream: "on", failed: "on" } : { downstream: "on" },
    html`${hasFailedItems ? checkbox("failed", "Only the items and tasks that failed", true) : nothing}
    ${reachBoxes(true)}`,
  );
}

function openClear(subject, clear, values, boxes) {
  openDialog({
    title: `Clear ${subject}`,
    action: "Clear and run again",
    values,
    body: (chosen) =>
      html`<p class="quiet">Cleared tasks run again. The logs of their earlier attempts are kept.</p>
        ${boxes} ${checkbox("latest", "Use the DAG as it is now, not as it was for this run")}
        ${preview(chosen, (signal) => clear(chosen, true, signal))}`,
    submit: (chosen) => clear(chosen, false),
  });
}

export function openMark(task) {
  const states = MARKS.filter((state) => state !== task.state);
  const change = (values) => ({ new_state: values.state, ...reach(values) });
  openDialog({
    title: `Mark ${taskName(task)}`,
    action: "Mark",
    values: { state: states[0] },
    body: (values) =>
      html`<label class="field"
          >New state
          <select name="state">
            ${states.map((state) => html`<option value=${state}>${describe(state).word}</option>`)}
          </select>
        </label>
        ${reachBoxes(false)}
        ${preview(values, (signal) => send("PATCH", `${taskUrl(task)}/dry_run`, change(values), { signal }))}`,
    submit: (values) => send("PATCH", taskUrl(task), change(values)),
  });
}

const reach = (values) => ({ include_upstream: "upstream" in values, include_downstream: "downstream" in values });

const reachBoxes = (downstream) =>
  html`${checkbox("downstream", "Also the tasks after it", downstream)}
  ${checkbox("upstream", "Also the tasks before it")}`;

function preview(values, load, every = Infinity) {
  const source = live(JSON.stringify(values), every, { load, slot: "preview" });
  return loaded(
    source,
    ({ task_instances: tasks, total_entries: total }) =>
      html`<div class="preview" aria-live="polite">
        <strong
          >This touches ${count(total, "task")}${total > TASKS_SHOWN ? `; the first ${TASKS_SHOWN} are` : ""}</strong
        >
        <ul>
          ${tasks.slice(0, TASKS_SHOWN).map((task) => html`<li>${taskName(task)} ${badge(task.state)}</li>`)}
        </ul>
      </div>`,
  );
}
