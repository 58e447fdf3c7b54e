// The tasks of the chosen run and what each waits for; with no run, those of the DAG as it is now.
import { parameter } from "../../core/address.js";
import { html, nothing, repeat } from "../../core/html.js";
import { count, rounded, sum } from "../../core/numbers.js";
import { loaded } from "../../parts/blocks.js";
import { icon } from "../../parts/icon.js";
import { describe, mark } from "../../parts/state.js";
import { focusOn } from "../focus.js";
import { overallState, visible } from "../outline.js";
import { isChosenTask, select } from "../selection.js";
import { kindOf, taskTools } from "../task-tools.js";
import { fit, onOccasion, panOnDrag, show, zoomOf, zoomOnWheel } from "../viewport.js";
import { liveLayout } from "./layout.js";
import { plan } from "./plan.js";

/**
 * @typedef {import("../outline.js").Entry} Entry
 * @typedef {{ focus: import("../focus.js").TaskFocus, tasks: Map<string, import("../shapes.js").RunTask>, runId?: string }} Scene
 */

/** The least zoom at which names can be read. A graph opens whole if it can at this zoom. */
const READABLE = 0.65;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {import("../shapes.js").Workspace} workspace */
export function graph({ dag, runs, runId, chosen }) {
  const isWaiting = runId !== undefined && !chosen;
  const focus = focusOn(dag.dag_id, chosen?.graph ?? runs.graph, chosen?.tasks ?? [], parameter("task"));
  const scene = { focus, runId, tasks: new Map(chosen?.tasks.map((task) => [task.task_id, task])) };
  const style = getComputedStyle(document.documentElement);
  ruler.font = `600 ${style.getPropertyValue("--text-dense")} ${style.getPropertyValue("--sans")}`;
  const source = isWaiting ? { key: "" } : liveLayout(dag.dag_id, plan(focus.top, focus.isOpen, widthOf));
  if (source.data?.key === source.key) {
    onOccasion(String(focus.moves), (box, isNew) => {
      if (isNew) fit(box, READABLE);
      else if (focus.search && zoomOf(box) < READABLE) box.style.setProperty("--zoom", "1");
      show(box, box.querySelector(".target") ?? (isNew ? box.querySelector(".node") : null));
    });
  }
  return html`<section class="card graph-card">
    <header><h2>Graph</h2></header>
    ${taskTools(focus)} ${loaded(/** @type {any} */ (source), (/** @type {any} */ layout) => canvas(layout, scene))}
  </section>`;
}

/**
 * Wide enough for the whole name, and for any line that may come to stand under it.
 * @param {Entry} entry
 */
const widthOf = (entry) =>
  Math.ceil(Math.max(ruler.measureText(entry.name).width + (entry.task ? 54 : 76), kindOf(entry) ? 212 : 144));

/**
 * @param {import("./arrange.js").Layout} layout
 * @param {Scene} scene
 */
const canvas = ({ width, height, places, path }, scene) =>
  html`<div
    class="scroller viewport canvas"
    tabindex="0"
    role="group"
    aria-label="Graph"
    @wheel=${zoomOnWheel}
    @pointerdown=${panOnDrag}
  >
    <div class="extent" style="--width: ${width}px; --height: ${height}px">
      <div class="graph">
        <svg width=${width} height=${height} aria-hidden="true"><path d=${path} /></svg>
        ${repeat(
          visible(scene.focus.top, () => true).filter((entry) => places.has(entry.key)),
          (entry) => entry.key,
          (entry) => node(entry, /** @type {import("./arrange.js").Place} */ (places.get(entry.key)), scene),
        )}
      </div>
    </div>
  </div>`;

/**
 * @param {Entry} entry
 * @param {import("./arrange.js").Place} place
 * @param {Scene} scene
 */
function node(entry, { x, y, width, height }, { focus, tasks, runId }) {
  const { id, task } = entry;
  const state = overallState(entry.taskIds.map((each) => tasks.get(each)?.state ?? null));
  const { tone, word } = describe(state);
  const found = focus.search && (focus.isMatch(entry) ? "found" : "faded");
  const classes = `node ${tone} ${found} ${focus.target === entry.key ? "target" : ""}`;
  const style = `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
  const detail = (task && itemsInWords(tasks.get(id)?.items)) ?? [word, kindOf(entry)].filter(Boolean).join(" · ");
  const label = html`${mark(state)}<span><strong>${entry.name}</strong><small>${detail}</small></span>`;
  if (!task) {
    const isOpen = focus.isOpen(entry);
    return html`<div class="group" style=${style}>
      <button
        class=${classes}
        aria-expanded=${isOpen}
        title=${entry.description ?? id}
        @click=${() => focus.toggle(entry)}
      >
        ${label}${icon(isOpen ? "down" : "right")}
      </button>
    </div>`;
  }
  return html`<a
    class="${classes} ${task.is_mapped ? "mapped" : ""} ${task.is_teardown ? "teardown" : ""}"
    href=${runId ? select(runId, id) : nothing}
    aria-current=${isChosenTask(id)}
    title="${id} (${task.type})${task.after.length ? `, after ${task.after.join(", ")}` : ""}"
    style=${style}
    >${label}</a
  >`;
}

/** @param {Record<string, number>} [items] */
function itemsInWords(items = {}) {
  const total = sum(Object.values(items));
  if (total === 0) return undefined;
  if (items.failed) return `${rounded(items.failed)} of ${count(total, "item")} failed`;
  const done = (items.success ?? 0) + (items.skipped ?? 0);
  return `${done === total ? "" : `${rounded(done)} of `}${count(total, "item")} done`;
}
