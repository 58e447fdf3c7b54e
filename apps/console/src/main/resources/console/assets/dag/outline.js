// A DAG's tasks as a tree of groups, of which some are folded.

/**
 * @typedef {object} Entry a task or a group
 * @property {string} key unique, even if a task and a group have one id
 * @property {string} id
 * @property {string} name the id without that of the group around it
 * @property {Entry | undefined} parent
 * @property {Entry[]} children
 * @property {string[]} taskIds those of the tasks in it, at any depth, or a task's own
 * @property {import("./shapes.js").GraphTask} [task] none for a group
 * @property {string | null} [description]
 */

/** Of the states in a group, the first of these is the group's. */
const MOST_TELLING = [
  "failed",
  "up_for_retry",
  "running",
  "upstream_failed",
  "up_for_reschedule",
  "scheduled",
  "none",
  "success",
];

/** @param {string | null | undefined} state */
export const isFailure = (state) => state === "failed" || state === "up_for_retry";

/** @param {(string | null)[]} states */
export function overallState(states) {
  const present = new Set(states.map((state) => state ?? "none"));
  return MOST_TELLING.find((state) => present.has(state)) ?? states[0];
}

/**
 * The outermost entries. A group stands where its first task does.
 * @param {import("./shapes.js").Graph} graph
 */
export function outline({ tasks, groups }) {
  /** @type {Entry[]} */
  const top = [];
  /** @type {Map<string, Entry>} */
  const made = new Map();
  /**
   * @param {string} key
   * @param {string} id
   * @param {string | null} groupId
   * @param {Partial<Entry>} rest
   * @returns {Entry}
   */
  function add(key, id, groupId, rest) {
    const parent = groupId ? (made.get(groupKey(groupId)) ?? addGroup(groupId)) : undefined;
    const entry = {
      key,
      id,
      name: parent ? id.slice(parent.id.length + 1) : id,
      parent,
      children: [],
      taskIds: [],
      ...rest,
    };
    (parent?.children ?? top).push(entry);
    made.set(key, entry);
    return entry;
  }
  /** @param {string} id */
  function addGroup(id) {
    const group = groups.find((each) => each.id === id);
    return add(groupKey(id), id, group?.parent ?? null, { description: group?.description });
  }
  for (const task of tasks) {
    const entry = add(task.task_id, task.task_id, task.group, { task });
    [entry, ...around(entry)].forEach((each) => each.taskIds.push(task.task_id));
  }
  return top;
}

/** @param {string} id */
const groupKey = (id) => `${id}/`;

/**
 * The groups around an entry, the innermost first.
 * @param {Entry} entry
 * @returns {Entry[]}
 */
export const around = ({ parent }) => (parent ? [parent, ...around(parent)] : []);

/**
 * The entries that no folded group hides, each group before what is in it.
 * @param {Entry[]} entries
 * @param {(group: Entry) => boolean} isOpen
 * @returns {Entry[]}
 */
export const visible = (entries, isOpen) =>
  entries.flatMap((entry) => [entry, ...(!entry.task && isOpen(entry) ? visible(entry.children, isOpen) : [])]);
