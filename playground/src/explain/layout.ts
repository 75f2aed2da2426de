/** Gives a diagram's nodes their places, with dagre, and its edges their curves. */

import {
  type EdgeLabel,
  Graph,
  type GraphLabel,
  layout,
  type NodeLabel,
  type Point,
} from "@dagrejs/dagre";
import type { Diagram, DiagramEdge, DiagramNode } from "./diagram.js";

/** `x` and `y` are its centre. */
export type PlacedNode = DiagramNode & Point & { width: number; height: number };
/** `x` and `y` are the centre of the label. */
type Route = Point & { path: string };
export type PlacedEdge = DiagramEdge & Route & { labelWidth: number };

export interface Drawing {
  width: number;
  height: number;
  nodes: PlacedNode[];
  edges: PlacedEdge[];
}

/** Of the labels' monospaced font, at its size in the drawing. */
const CHAR_WIDTH = 7.3;
const LABEL_HEIGHT = 14;
const LOOP_HEIGHT = 34;
const START_ARROW = 24;
const MARGIN = 24;

export function place({ nodes, edges }: Diagram): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  // A DFA's arrows that lead back cross several rows, and need the room to slope.
  const isTangled = nodes[0].shape === "state" && !edges.some(({ isListed }) => isListed);
  const spacing = { nodesep: 26, edgesep: 14, ranksep: isTangled ? 48 : 28 };
  graph.setGraph({ rankdir: "LR", ...spacing, marginx: MARGIN + START_ARROW, marginy: MARGIN });
  const listedUnder = (id: string | null) =>
    edges.filter((edge) => edge.isListed && edge.from === id);
  for (const node of nodes) {
    const { width, height } = sizeOf(node);
    // dagre's own loops are misshapen from left to right, so it is only asked to leave room.
    const loops = edges.filter(({ from, to }) => from === node.id && to === node.id);
    const listed = listedUnder(node.id);
    graph.setNode(node.id, {
      width: Math.max(width, ...[...loops, ...listed].map(({ label }) => widthOf(label))),
      height: height + 2 * Math.max(loops.length * LOOP_HEIGHT, listed.length * LABEL_HEIGHT),
    });
  }
  edges.forEach(({ from, to, label, isListed }, index) => {
    const size = label === "" ? {} : { width: widthOf(label), height: LABEL_HEIGHT };
    if (from !== null && from !== to && !isListed) {
      graph.setEdge(from, to, { ...size, labelpos: "c" }, String(index));
    }
  });
  layout(graph);

  const placeOf = (node: DiagramNode): PlacedNode => {
    const { x = 0, y = 0 } = graph.node(node.id);
    return { ...node, ...sizeOf(node), x, y };
  };
  const placed = Object.fromEntries(nodes.map((node) => [node.id, placeOf(node)]));
  const route = (edge: DiagramEdge, index: number): Route => {
    const target = placed[edge.to];
    if (edge.from === null) return startArrow(target);
    if (edge.from === edge.to) return loopOver(target);
    if (edge.isListed) return lineUnder(placed[edge.from], listedUnder(edge.from).indexOf(edge));
    const { points = [], x = 0, y = 0 } = graph.edge(edge.from, edge.to, String(index));
    const bends = points.slice(1, -1);
    const ends = [rim(placed[edge.from], bends[0]), rim(target, bends[bends.length - 1])];
    const course = [ends[0], ...bends, ends[1]];
    return { ...ontoCurve({ x, y }, course), path: curveThrough(course) };
  };
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: Object.values(placed),
    edges: edges.map((edge, index) => ({
      ...edge,
      ...route(edge, index),
      labelWidth: widthOf(edge.label),
    })),
  };
}

function widthOf(label: string): number {
  return Array.from(label).length * CHAR_WIDTH;
}

function sizeOf({ shape, label }: DiagramNode): { width: number; height: number } {
  const height = { step: 32, note: 24, fork: 16, state: 38 }[shape];
  const padding = { step: 20, note: 14, fork: 0, state: 0 }[shape];
  return { width: Math.max(height, widthOf(label) + padding), height };
}

/** Where a line from the node's centre toward a point leaves the node. */
function rim(node: PlacedNode, toward: Point): Point {
  const [dx, dy] = [toward.x - node.x, toward.y - node.y];
  const across = [Math.abs(dx) / (node.width / 2 + 1), Math.abs(dy) / (node.height / 2 + 1)];
  const isRound = node.shape === "state" || node.shape === "fork";
  const distance = isRound ? Math.hypot(...across) : Math.max(...across);
  return { x: node.x + dx / distance, y: node.y + dy / distance };
}

function startArrow({ x, y, width }: PlacedNode): Route {
  return { x, y, path: `M${x - width / 2 - START_ARROW},${y} h${START_ARROW - 1}` };
}

function loopOver({ x, y, height }: PlacedNode): Route {
  const top = y - height / 2;
  return { x, y: top - LOOP_HEIGHT + 4, path: `M${x - 8},${top + 1} c-12,-28 28,-28 16,0` };
}

function lineUnder({ x, y, height }: PlacedNode, line: number): Route {
  return { x, y: y + height / 2 + (line + 0.8) * LABEL_HEIGHT, path: "" };
}

/** A label stands on a corner, which the curve cuts. */
function ontoCurve(label: Point, points: Point[]): Point {
  const corner = points.findIndex(({ x, y }) => x === label.x && y === label.y);
  if (corner < 1) return label;
  const [from, to] = [points[corner - 1], points[corner + 1]];
  return { x: (from.x + 6 * label.x + to.x) / 8, y: (from.y + 6 * label.y + to.y) / 8 };
}

/** Rounds each corner, between the middles of the two lines that meet there. */
function curveThrough(points: Point[]): string {
  const at = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;
  const middle = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const corners = points
    .slice(1, -1)
    .map((corner, index) => `Q${at(corner)} ${at(middle(corner, points[index + 2]))}`);
  const [first, last] = [points[0], points[points.length - 1]];
  return `M${at(first)} L${at(middle(first, points[1]))} ${corners.join(" ")} L${at(last)}`;
}
