// Places a plan's boxes from left to right with dagre, and draws the edges between them.
import { isJunction } from "./plan.js";

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {Point & { width: number, height: number }} Place by its top left corner
 * @typedef {{ width: number, height: number, places: Map<string, Place>, path: string }} Layout
 */

const SPACING = { rankdir: "LR", nodesep: 18, edgesep: 26, marginx: 20, marginy: 20 };

/**
 * @param {any} dagre
 * @param {import("./plan.js").Plan} plan
 * @returns {Layout}
 */
export function arrange(dagre, { boxes, edges }) {
  // The library keeps nodes as the properties of an object, where a task named "constructor" would not be safe.
  const idOf = (/** @type {string} */ key) => `:${key}`;
  // Many edges need more room between two columns to be told apart.
  const ranksep = Math.min(36 + edges.length / 2, 120);
  const graph = new dagre.graphlib.Graph({ compound: true }).setGraph({ ...SPACING, ranksep });
  for (const { key, parent, width, height } of boxes) {
    graph.setNode(idOf(key), width ? { width, height } : {});
    if (parent) graph.setParent(idOf(key), idOf(parent));
  }
  edges.forEach(([from, to]) => graph.setEdge(idOf(from), idOf(to), {}));
  dagre.layout(graph);
  makeRoomForEdges(graph);

  /** @type {Map<number, number>} the width of each column, by its middle; all its nodes take that width */
  const columns = new Map();
  for (const { key, width } of boxes) {
    const { x } = graph.node(idOf(key));
    if (width) columns.set(x, Math.max(columns.get(x) ?? 0, width));
  }
  const places = new Map(
    boxes.map((box) => {
      const { x, y, width: own, height } = graph.node(idOf(box.key));
      const width = box.width ? columns.get(x) : own;
      return [box.key, { x: x - width / 2, y: y - height / 2, width, height }];
    }),
  );
  const paths = edges.map(([from, to]) => {
    /** @type {Point[]} */
    const between = graph.edge(idOf(from), idOf(to)).points.slice(1, -1);
    const stops = [graph.node(idOf(from)), ...between.filter(({ x }) => columns.has(x)), graph.node(idOf(to))];
    return pathThrough(stops, columns, isJunction(to));
  });
  return { width: graph.graph().width, height: graph.graph().height, places, path: paths.join("") };
}

/**
 * The library sizes its drawing by the nodes alone, so an edge that passes above or below them all would be cut off.
 * @param {any} graph
 */
function makeRoomForEdges(graph) {
  /** @type {Point[]} */
  const bends = graph.edges().flatMap((/** @type {object} */ edge) => graph.edge(edge).points);
  const above = bends.reduce((most, { y }) => Math.max(most, SPACING.marginy - y), 0);
  const bottom = bends.reduce((most, { y }) => Math.max(most, y + SPACING.marginy), graph.graph().height);
  const nodes = graph.nodes().map((/** @type {string} */ id) => graph.node(id));
  for (const point of new Set([...nodes, ...bends])) point.y += above;
  graph.graph().height = bottom + above;
}

/**
 * Runs level across each column, where it could pass behind a node, and bends only between them.
 * @param {Point[]} stops one in each column
 * @param {Map<number, number>} columns
 * @param {boolean} endsAtJunction
 */
function pathThrough(stops, columns, endsAtJunction) {
  // Folding can make a cycle, and then an edge runs leftwards.
  const ahead = Math.sign(stops[1].x - stops[0].x);
  const side = (/** @type {Point} */ { x }, /** @type {number} */ which) => x + (which * (columns.get(x) ?? 0)) / 2;
  const curves = stops.slice(1).map((stop, index) => {
    const end = side(stop, -ahead) - 6 * ahead;
    const bend = (side(stops[index], ahead) + end) / 2;
    const isLast = index === stops.length - 2 && !endsAtJunction;
    const onward = isLast ? `h${6 * ahead}m${-5 * ahead} -4l${5 * ahead} 4l${-5 * ahead} 4` : `H${side(stop, ahead)}`;
    return `C${bend} ${stops[index].y} ${bend} ${stop.y} ${end} ${stop.y}${onward}`;
  });
  return `M${side(stops[0], ahead)} ${stops[0].y}${curves.join("")}`;
}
