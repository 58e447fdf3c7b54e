// What the reader looks at among a DAG's tasks. The grid and the graph share it, so a fold in one holds in the other.
import { redraw } from "../core/screen.js";
import { around, isFailure, outline, visible } from "./outline.js";

/** @typedef {import("./outline.js").Entry} Entry */

/** A DAG with more tasks starts with its groups folded. */
const FEW_TASKS = 30;

export class TaskFocus {
  /** @type {Entry[]} */
  top = [];
  search = "";
  /** @type {string | undefined} the key of the entry to have in sight */
  target;
  /** Rises each time that the target should be brought into sight. */
  moves = 0;
  /** @type {string | undefined} the run's first task that failed */
  failure;
  /** @type {Entry[]} */
  #tasks = [];
  /** @type {Map<string, boolean>} */
  #opened = new Map();
  #followed = "";

  /** @param {string} dagId */
  constructor(dagId) {
    this.dagId = dagId;
  }

  /**
   * Goes to the chosen task, or else to the failure, whenever that is another than at the last draw.
   * @param {import("./shapes.js").Graph} graph
   * @param {{ task_id: string, state: string | null }[]} states those of the chosen run
   * @param {string | undefined} chosenTask
   */
  update(graph, states, chosenTask) {
    this.top = outline(graph);
    this.#tasks = visible(this.top, () => true).filter((entry) => entry.task);
    this.failure = states.find((task) => isFailure(task.state))?.task_id;
    const wanted = chosenTask ?? this.failure ?? "";
    if (wanted !== this.#followed && wanted) this.goTo(wanted);
    this.#followed = wanted;
  }

  /** @param {Entry} group */
  isOpen = (group) => this.#opened.get(group.key) ?? this.#tasks.length <= FEW_TASKS;

  /** @param {Entry} group */
  toggle(group) {
    this.#opened.set(group.key, !this.isOpen(group));
    this.#aimAt(group.key);
  }

  /** @param {string} taskId */
  goTo(taskId) {
    const entry = this.#tasks.find(({ id }) => id === taskId);
    if (entry) around(entry).forEach((group) => this.#opened.set(group.key, true));
    this.#aimAt(taskId);
  }

  /** @param {Entry} entry a group matches if a task in it does */
  isMatch(entry) {
    const text = this.search.trim().toLowerCase();
    return entry.taskIds.some((id) => id.toLowerCase().includes(text));
  }

  get matches() {
    return this.#tasks.filter((entry) => this.isMatch(entry)).map((entry) => entry.id);
  }

  /** @param {string} search */
  find(search) {
    this.search = search;
    redraw();
    if (search && this.matches.length) this.goTo(this.matches[0]);
    else this.moves++;
  }

  findNext() {
    const { matches } = this;
    if (matches.length) this.goTo(matches[(matches.indexOf(this.target ?? "") + 1) % matches.length]);
  }

  /** @param {string} key */
  #aimAt(key) {
    this.target = key;
    this.moves++;
    redraw();
  }
}

/** @type {TaskFocus | undefined} */
let current;

/**
 * @param {string} dagId
 * @param {Parameters<TaskFocus["update"]>} facts
 */
export function focusOn(dagId, ...facts) {
  if (current?.dagId !== dagId) current = new TaskFocus(dagId);
  current.update(...facts);
  return current;
}
