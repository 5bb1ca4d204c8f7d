// Draws a vertex with its neighbours on a ring around it.

import { link } from "./address.js";
import { svg } from "./dom.js";

const RADIUS = 175;
const LONGEST_LABEL = 16;

function clipped(id) {
  const letters = [...id];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : id;
}

/** An arrowhead on the x axis, pointing outwards or inwards. */
const arrow = (x, way) => svg("polygon", { points: `${x},0 ${x - 8 * way},3.5 ${x - 8 * way},-3.5` });

function spoke(tie, angle, directed) {
  const left = Math.cos(angle) < -1e-9;
  const x = RADIUS + 11;
  return svg(
    "a",
    { href: link({ vertex: tie.vertex }), class: tie.change, transform: `rotate(${(angle * 180) / Math.PI})` },
    svg("title", {}, `${tie.vertex}: ${tie.change}`),
    svg("line", { x1: 14, x2: RADIUS - 6 }),
    directed && tie.direction !== "in" ? arrow(RADIUS - 7, 1) : null,
    directed && tie.direction !== "out" ? arrow(RADIUS * 0.42, -1) : null,
    svg("circle", { cx: RADIUS, r: 5.5 }),
    svg(
      "text",
      { x, "text-anchor": left ? "end" : "start", transform: left ? `rotate(180 ${x} 0)` : null },
      clipped(tie.vertex),
    ),
  );
}

/** @param edges the edges among the neighbours */
export function drawTies(id, ties, edges, directed) {
  const sorted = ties.toSorted((a, b) => a.vertex.localeCompare(b.vertex, "en", { numeric: true }));
  const angles = new Map(sorted.map((tie, i) => [tie.vertex, (2 * Math.PI * i) / sorted.length]));
  const point = (vertex) => `${RADIUS * Math.cos(angles.get(vertex))},${RADIUS * Math.sin(angles.get(vertex))}`;
  const reach = RADIUS + 25 + 7 * Math.max(...sorted.map((tie) => clipped(tie.vertex).length));
  return svg(
    "svg",
    {
      class: "ties",
      viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`,
      role: "group",
      "aria-label": "Neighbours",
    },
    edges
      .filter((edge) => edge.src !== edge.dst)
      .map((edge) => svg("path", { d: `M${point(edge.src)} Q0,0 ${point(edge.dst)}` })),
    sorted.map((tie) => spoke(tie, angles.get(tie.vertex), directed)),
    svg(
      "g",
      { class: "centre" },
      svg("circle", { r: 10 }),
      svg("text", { y: 25, "text-anchor": "middle" }, clipped(id)),
    ),
  );
}
