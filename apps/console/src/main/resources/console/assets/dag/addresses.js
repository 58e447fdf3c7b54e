import { path, withQuery } from "../core/address.js";

export const dagLink = (dag, parameters = {}) => withQuery(path`/dags/${dag}`, parameters);

export const dagUrl = (dag) => path`/api/v2/dags/${dag}`;

export const runUrl = (run) => path`/api/v2/dags/${run.dag_id}/dagRuns/${run.dag_run_id}`;

export const isItem = (task) => task.map_index >= 0;

export const taskName = (task) => (isItem(task) ? `${task.task_id} [${task.map_index}]` : task.task_id);

const wholeTaskUrl = (task) => runUrl(task) + path`/taskInstances/${task.task_id}`;

export const taskUrl = (task) => wholeTaskUrl(task) + (isItem(task) ? `/${task.map_index}` : "");

export const logUrl = (attempt) =>
  withQuery(`${wholeTaskUrl(attempt)}/logs/${attempt.try_number}`, {
    map_index: isItem(attempt) ? attempt.map_index : null,
  });
