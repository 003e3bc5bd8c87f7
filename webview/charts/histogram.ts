import * as Plot from "@observablehq/plot";
import type { Histogram } from "../../src/contract/diagnostics.js";
import { extent, formatAmong } from "../precision.js";
import { fitAxis, type FittedAxis } from "./axis.js";
import type { Canvas, Drawing, Layer } from "./layer.js";
import { lineLayers } from "./line-layers.js";
import { drawPlane, type Plane } from "./plane.js";
import { ruleValues } from "./rules.js";

// A rule so far out that the bins would get less of the axis than this is shown as an arrow at the edge.
const LEAST_SHARE_OF_AXIS = 0.1;

export function drawHistogram(canvas: Canvas, chart: Histogram): Drawing {
  const lines = chart.lines ?? [];
  const heights = chart.series.flatMap((series) => series.heights);
  const floor = chart.y.scale === "log" ? extent(heights.filter((height) => height > 0))[0] / 2 : 0;
  const yValues = [floor, ...heights, ...lines.flatMap((line) => line.y), ...ruleValues(chart.rules, "y")];
  return drawPlane(canvas, chart, {
    x: fitBins(chart),
    y: fitAxis(chart.y, yValues.filter(Number.isFinite)),
    aspect: 0.34,
    inset: 6,
    insetBottom: 0,
    pointer: lines.length > 0 ? Plot.pointer : Plot.pointerX,
    layers: (plane) => [binLayer(canvas, plane, chart), ...lineLayers(canvas, plane, lines)],
  });
}

function fitBins({ x, edges, lines = [], rules }: Histogram): FittedAxis {
  const drawn = [...edges, ...lines.flatMap((line) => line.x)];
  const [low, high] = extent(drawn);
  const near = ruleValues(rules, "x").filter((value) => {
    const axis = fitAxis(x, [low, high, value]);
    return low === high || Math.abs(axis.fraction(high) - axis.fraction(low)) >= LEAST_SHARE_OF_AXIS;
  });
  return fitAxis(x, [...drawn, ...near]);
}

function binLayer({ palette }: Canvas, plane: Plane, { edges, series, x, y }: Histogram): Layer {
  const bins = edges.slice(1).map((end, bin) => ({ start: edges[bin], end, bin }));
  const base = plane.y.type === "log" ? plane.y.domain[0] : 0;
  const opacity = series.length > 1 ? 0.4 : 0.75;
  const [formatEdge, formatHeight] = [formatAmong(edges), formatAmong([])];
  return {
    marks: series.map(({ name, heights }) => {
      const { color } = palette(name);
      const filled = bins.filter(({ bin }) => heights[bin] !== 0);
      const y2 = filled.map(({ bin }) => heights[bin]);
      // The outline keeps a bin in sight when it is narrower than a pixel.
      const paint = { fill: color, fillOpacity: opacity, stroke: color, strokeWidth: 0.75 };
      return Plot.rect(filled, { ...paint, x1: "start", x2: "end", y1: base, y2, clip: plane.clip });
    }),
    keys: series.map(({ name }) => ({ label: name, color: palette(name).color, shape: "area", opacity })),
    tips: bins.map(({ start, end, bin }) => ({
      x: (start + end) / 2,
      y: Math.max(base, ...series.map(({ heights }) => heights[bin])),
      lines: () => [
        `${x.label}: ${formatEdge(start)} to ${formatEdge(end)}`,
        ...series.map(({ name, heights }) => `${series.length > 1 ? name : y.label}: ${formatHeight(heights[bin])}`),
      ],
    })),
  };
}
