import * as Plot from "@observablehq/plot";
import type { Network } from "../../src/contract/diagnostics.js";
import { fitAxis } from "./axis.js";
import type { Canvas, Drawing, Layer } from "./layer.js";
import { drawPlane, type Plane } from "./plane.js";
import { pointLayer } from "./point-layer.js";

export function drawNetwork(canvas: Canvas, chart: Network): Drawing {
  const along = (axis: "x" | "y") => chart.points.map((point) => point[axis]);
  return drawPlane(canvas, chart, {
    x: fitAxis(chart.x, along("x")),
    y: fitAxis(chart.y, along("y")),
    aspect: 0.72,
    inset: 10,
    layers: (plane) => [edgeLayer(canvas, plane, chart), pointLayer(canvas, plane, chart.points)],
  });
}

function edgeLayer({ palette }: Canvas, { clip }: Plane, { points, edges, neutralEdges }: Network): Layer {
  // The more edges cross, the fainter each must be for the points to show through.
  const opacity = Math.min(0.9, Math.max(0.25, 9 / Math.sqrt(edges.length)));
  const links = edges.map(({ from, to, group }) => ({
    from: points[from],
    to: points[to],
    color: palette(group).color,
  }));
  const groups = new Set(edges.map(({ group }) => group));
  return {
    marks: [
      Plot.link(links, {
        x1: links.map(({ from }) => from.x),
        y1: links.map(({ from }) => from.y),
        x2: links.map(({ to }) => to.x),
        y2: links.map(({ to }) => to.y),
        stroke: links.map(({ color }) => color),
        strokeOpacity: opacity,
        strokeWidth: 1.25,
        clip,
      }),
    ],
    keys: [...groups].flatMap((group) => {
      const label = group === undefined ? neutralEdges : `Within ${group}`;
      return label === undefined ? [] : [{ label, shape: "line" as const, color: palette(group).color }];
    }),
  };
}
