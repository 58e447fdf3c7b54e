// Turns the visible tasks and groups into the boxes and edges that are to be laid out.
import { around, visible } from "../outline.js";

/**
 * @typedef {import("../outline.js").Entry} Entry
 * @typedef {{ key: string, parent?: string, width?: number, height?: number }} Box an open group has no size yet
 * @typedef {{ boxes: Box[], edges: [string, string][] }} Plan
 */

const HEIGHT = 48;

/** @param {string} key */
export const isJunction = (key) => key.startsWith("*");

/**
 * @param {Entry[]} top
 * @param {(group: Entry) => boolean} isOpen
 * @param {(entry: Entry) => number} widthOf
 * @returns {Plan}
 */
export function plan(top, isOpen, widthOf) {
  /** @param {Entry} entry */
  const isNode = (entry) => entry.task || !isOpen(entry);
  const entries = visible(top, isOpen);
  /** @type {Box[]} */
  const boxes = entries.map((entry) => ({
    key: entry.key,
    parent: entry.parent?.key,
    ...(isNode(entry) ? { width: widthOf(entry), height: HEIGHT } : {}),
  }));
  /** @type {[string, string][]} */
  const edges = [];
  for (const { sources, targets } of bundles(top, entries.filter(isNode))) {
    // Many tasks that each wait for the same many others meet at one point, or the edges would be their product.
    if (sources.length > 2 && targets.length > 2) {
      const key = `*${edges.length}`;
      boxes.push({ key, parent: commonGroup([...sources, ...targets])?.key, width: 1, height: 1 });
      sources.forEach((source) => edges.push([source.key, key]));
      targets.forEach((target) => edges.push([key, target.key]));
    } else {
      sources.forEach((source) => targets.forEach((target) => edges.push([source.key, target.key])));
    }
  }
  return { boxes, edges };
}

/**
 * Gathers the nodes that wait for the same nodes. A folded group stands for the tasks in it.
 * @param {Entry[]} top
 * @param {Entry[]} nodes
 */
function bundles(top, nodes) {
  const nodeOf = new Map(nodes.flatMap((node) => node.taskIds.map((id) => [id, node])));
  const after = new Map(visible(top, () => true).map((entry) => [entry.key, entry.task?.after ?? []]));
  /** @type {Map<string, { sources: Entry[], targets: Entry[] }>} */
  const found = new Map();
  for (const node of nodes) {
    const parents = node.taskIds.flatMap((id) => after.get(id) ?? []).flatMap((id) => nodeOf.get(id) ?? []);
    const sources = [...new Set(parents)].filter((source) => source !== node);
    const key = String(sources.map((source) => source.key).sort());
    if (!found.has(key)) found.set(key, { sources, targets: [] });
    found.get(key)?.targets.push(node);
  }
  return found.values();
}

/** @param {Entry[]} entries */
const commonGroup = (entries) =>
  around(entries[0]).find((group) => entries.every((entry) => around(entry).includes(group)));
