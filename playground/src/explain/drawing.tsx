/** A laid-out automaton as SVG, with its live states highlighted. */

import { useSignal } from "@preact/signals";
import { ZoomIn, ZoomOut } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { IconButton } from "../ui/parts.js";
import { useWidth } from "../ui/size.js";
import type { Drawing, PlacedEdge, PlacedNode } from "./layout.js";

export interface Lit {
  live: string[];
  /** The live states that consume the next character. */
  advancing: string[];
  edges: string[];
}

/** A drawing shrinks to fit, but only while its labels can be read. */
const MIN_FIT = 0.85;
const MAX_FIT = 1.15;
const ZOOM_STEP = 1.3;
const ARROWHEADS = ["arrow", "arrow-lit"];

export function DrawingView({
  drawing,
  lit,
  label,
}: {
  drawing: Drawing;
  lit: Lit;
  label: string;
}) {
  const scroller = useRef<HTMLDivElement>(null);
  const room = useWidth(scroller);
  const zoom = useSignal(0);
  const { width, height, nodes, edges } = drawing;
  const fit = Math.min(MAX_FIT, Math.max(MIN_FIT, room / width));
  const scale = fit * ZOOM_STEP ** zoom.value;

  const followed = lit.advancing.at(0) ?? lit.live.at(0);
  useEffect(() => {
    const node = nodes.find(({ id }) => id === followed);
    if (node && scroller.current) bringIntoView(scroller.current, node.x * scale, node.y * scale);
  }, [followed, drawing]);

  return (
    <div class="drawing">
      <div ref={scroller} class="scroller" role="group" aria-label="Drawing" tabIndex={0}>
        <svg
          role="img"
          aria-label={label}
          viewBox={`0 0 ${width} ${height}`}
          width={Math.floor(width * scale)}
          height={Math.floor(height * scale)}
        >
          {ARROWHEADS.map((id) => (
            <marker
              id={id}
              refX={7}
              refY={4}
              markerWidth={8}
              markerHeight={8}
              markerUnits="userSpaceOnUse"
              orient="auto"
            >
              <path d="M0,0 L8,4 L0,8 z" />
            </marker>
          ))}
          {edges.map((edge) => (
            <Edge edge={edge} isLit={edge.ids.some((id) => lit.edges.includes(id))} />
          ))}
          {nodes.map((node) => (
            <Node node={node} lit={lit} />
          ))}
        </svg>
      </div>
      <div class="zoom">
        <IconButton
          icon={ZoomOut}
          label="Zoom out"
          onClick={() => (zoom.value = Math.max(-6, zoom.value - 1))}
        />
        <IconButton
          icon={ZoomIn}
          label="Zoom in"
          onClick={() => (zoom.value = Math.min(4, zoom.value + 1))}
        />
      </div>
    </div>
  );
}

function bringIntoView(scroller: HTMLElement, x: number, y: number): void {
  const EDGE = 48;
  const target = (point: number, offset: number, size: number): number =>
    point < offset + EDGE || point > offset + size - EDGE ? point - size / 2 : offset;
  scroller.scrollTo({
    left: target(x, scroller.scrollLeft, scroller.clientWidth),
    top: target(y, scroller.scrollTop, scroller.clientHeight),
  });
}

function Edge({ edge, isLit }: { edge: PlacedEdge; isLit: boolean }) {
  return (
    <g
      class={`edge ${edge.isFree ? "free" : ""} ${edge.isListed ? "listed" : ""} ${isLit ? "lit" : ""}`}
    >
      {edge.description && <title>{edge.description}</title>}
      <path d={edge.path} marker-end={isLit ? "url(#arrow-lit)" : "url(#arrow)"} />
      {edge.label && [
        <rect
          x={edge.x - edge.labelWidth / 2 - 2}
          y={edge.y - 7}
          width={edge.labelWidth + 4}
          height={14}
        />,
        <text x={edge.x} y={edge.y}>
          {edge.label}
        </text>,
      ]}
    </g>
  );
}

function Node({ node, lit }: { node: PlacedNode; lit: Lit }) {
  const { id, shape, width, height, accepts } = node;
  const box = (inset: number) => ({
    x: inset - width / 2,
    y: inset - height / 2,
    width: width - 2 * inset,
    height: height - 2 * inset,
    rx: (shape === "step" ? 8 : height / 2) - inset,
  });
  const state = lit.advancing.includes(id) ? "live advancing" : lit.live.includes(id) ? "live" : "";
  return (
    <g class={`node ${shape} ${state}`} transform={`translate(${node.x} ${node.y})`}>
      <title>{node.description}</title>
      <rect {...box(0)} />
      {accepts && <rect class={`accepts ${accepts}`} {...box(4)} />}
      <text>{node.label}</text>
      {node.caption && (
        <text class="caption" y={-height / 2 - 8}>
          {node.caption}
        </text>
      )}
    </g>
  );
}
