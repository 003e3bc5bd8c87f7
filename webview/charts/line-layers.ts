import * as Plot from "@observablehq/plot";
import type { Band, Line } from "../../src/contract/diagnostics.js";
import { NEUTRAL, PAPER } from "./colors.js";
import type { Canvas, Layer } from "./layer.js";
import type { Plane } from "./plane.js";

const BAND_OPACITY = 0.22;

/** `outlined` keeps a line visible on top of a field or a cloud of points. */
export function lineLayers({ palette }: Canvas, plane: Plane, lines: readonly Line[] = [], outlined = false): Layer[] {
  const { clip } = plane;
  const faint = lines.filter(({ style }) => style === "faint");
  const background = faint.map(({ x, y }) =>
    Plot.line(x, { x, y, clip, stroke: NEUTRAL, strokeWidth: 0.75, strokeOpacity: 0.5 }),
  );
  const foreground = lines
    .filter(({ style }) => style !== "faint")
    .map(({ name, x, y, style }): Layer => {
      const { color, dash } = style === "reference" ? { color: "var(--muted)", dash: "5 4" } : palette(name);
      const strokeWidth = style === "reference" ? 1.25 : 2;
      return {
        marks: [
          outlined ? Plot.line(x, { x, y, clip, stroke: PAPER, strokeWidth: strokeWidth + 2.5 }) : null,
          Plot.line(x, { x, y, clip, stroke: color, strokeWidth, strokeDasharray: dash }),
          style === "dotted" || x.length === 1 ? Plot.dot(x, { x, y, clip, r: 3, fill: color }) : null,
        ],
        keys: [{ label: name, color, shape: "line", dash }],
        tips: x.map((_, i) => ({
          x: x[i],
          y: y[i],
          lines: () => [name, plane.x.describe(x[i]), plane.y.describe(y[i])],
        })),
      };
    });
  return [{ marks: background }, ...foreground];
}

export function bandLayers({ palette }: Canvas, plane: Plane, bands: readonly Band[] = []): Layer[] {
  return bands.map(({ name, x, low, high }) => {
    const { color } = palette(name);
    const edgeTips = (edge: readonly number[], which: string) =>
      x.map((_, i) => ({
        x: x[i],
        y: edge[i],
        lines: () => [`${name}, ${which} edge`, plane.x.describe(x[i]), plane.y.describe(edge[i])],
      }));
    return {
      marks: [Plot.areaY(x, { x, y1: low, y2: high, clip: plane.clip, fill: color, fillOpacity: BAND_OPACITY })],
      keys: [{ label: name, color, shape: "area", opacity: BAND_OPACITY }],
      tips: [...edgeTips(low, "lower"), ...edgeTips(high, "upper")],
    };
  });
}
