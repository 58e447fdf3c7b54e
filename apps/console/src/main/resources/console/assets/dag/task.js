import { here, parameter } from "../core/address.js";
import { html, keyed, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { session } from "../core/session.js";
import { duration, elapsed, stamp } from "../core/time.js";
import { empty, facts, loaded, notice } from "../parts/blocks.js";
import { links } from "../parts/controls.js";
import { badge, mark } from "../parts/state.js";
import { isItem, logUrl, taskName, taskUrl } from "./addresses.js";
import { openClearTask, openMark } from "./changes.js";
import { itemCount, items } from "./items.js";
import { log } from "./log/view.js";
import { select } from "./selection.js";

export function taskCard(dag, task) {
  const index = /^\d{1,9}$/.exec(parameter("item"))?.[0];
  if (index === undefined || Number(index) >= itemCount(task)) return card(dag, task);
  return loaded(live(taskUrl({ ...task, map_index: Number(index) }), 1_000), (item) => card(dag, item));
}

function card(dag, task) {
  const back = isItem(task)
    ? html`<a class="kind" href=${here({ item: null, attempt: null })}>Item of the task ${task.task_id}</a>`
    : html`<a class="kind" href=${select(task.dag_run_id)}>Task of the run ${task.dag_run_id}</a>`;
  return html`<section class="card" aria-label="Task">
    <header>
      <div>
        ${back}
        <h2>${taskName(task)} ${badge(task.state)}</h2>
      </div>
      <div class="tools">${session.mayOperate ? actions(task) : nothing}</div>
    </header>
    ${itemCount(task) ? html`${reason(task)} ${items(task)}` : tries(dag, task)}
  </section>`;
}

const tries = (dag, task) =>
  loaded(
    live(`${taskUrl(task)}/tries`, 500, { version: `${task.try_number} ${task.state}` }),
    ({ task_instances: all }) => (all.length ? attempts(dag, task, all) : html`${reason(task)}${noAttempt(task)}`),
  );

const noAttempt = ({ state }) =>
  [null, "none", "scheduled"].includes(state)
    ? empty("No attempt yet", "The log shows here as soon as a worker takes the task.")
    : empty("This task did not run", "It has no log. Clearing it gives it another turn.");

const actions = (task) =>
  html`<button class="button" @click=${() => openMark(task)}>Mark as…</button>
    <button class="button" @click=${() => openClearTask(task)}>Clear</button>`;

function reason({ state, reason }) {
  const tone = state === "failed" ? "bad" : state === "up_for_retry" ? "warn" : "busy";
  return reason ? notice(tone, html`<span class="reason">${reason}</span>`) : nothing;
}

function attempts(dag, task, all) {
  const latest = all.at(-1);
  const attempt = all.find((each) => String(each.try_number) === parameter("attempt")) ?? latest;
  const choices = all.map((each) => ({
    label: html`${mark(each.state)}Attempt ${each.try_number}`,
    href: here({ attempt: each === latest ? null : each.try_number }),
    isCurrent: each === attempt,
  }));
  const file = `${attempt.task_id}${isItem(task) ? `.${task.map_index}` : ""}.${attempt.try_number}.log`;
  const chooser = links("segments", "Attempts", choices.toReversed());
  return html`${reason(attempt === latest ? task : attempt)}
  ${facts([
    ["Item", task.rendered_map_index && html`<code>${task.rendered_map_index}</code>`],
    ["Started", stamp(attempt.start_date, dag.timezone)],
    ["Duration", duration(elapsed(attempt))],
    ["Type", attempt.operator],
    ["Worker", attempt.hostname],
  ])}
  ${keyed(logUrl(attempt), log(logUrl(attempt), file, dag.timezone, chooser))}`;
}
