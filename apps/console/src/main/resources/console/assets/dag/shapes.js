// The answers that several of the DAG's views read.

/**
 * @typedef {object} RunSummary
 * @property {string} dag_run_id
 * @property {string} state
 * @property {string} run_type
 * @property {string | null} logical_date
 * @property {string} run_after
 * @property {string | null} start_date
 * @property {string | null} end_date
 */

/**
 * @typedef {object} GraphTask
 * @property {string} task_id
 * @property {string} type
 * @property {string[]} after
 * @property {string | null} group the innermost
 * @property {boolean} is_mapped
 * @property {boolean} is_teardown
 *
 * @typedef {{ id: string, parent: string | null, description: string | null }} GraphGroup
 * @typedef {{ tasks: GraphTask[], groups: GraphGroup[] }} Graph each task comes after those that it waits for
 */

/**
 * @typedef {object} RunTask a task of a run, or with a `map_index` from 0 an item of one
 * @property {string} dag_id
 * @property {string} dag_run_id
 * @property {string} task_id
 * @property {number} [map_index]
 * @property {string | null} [rendered_map_index]
 * @property {string | null} state
 * @property {string | null} reason
 * @property {number} try_number
 * @property {string | null} start_date
 * @property {string | null} end_date
 * @property {Record<string, number>} [items] how many of a mapped task's items are in each state
 */

/**
 * @typedef {object} Workspace what each view of a DAG draws from
 * @property {{ dag_id: string, timezone: string }} dag
 * @property {{ graph: Graph, runs: { run: RunSummary, tasks: Record<string, string> }[], total: number }} runs a page of them
 * @property {string} [runId]
 * @property {{ run: RunSummary, graph: Graph, tasks: RunTask[] }} [chosen]
 */

export {};
