import * as Plot from "@observablehq/plot";
import type { Lines } from "../../src/contract/diagnostics.js";
import { fitAxis } from "./axis.js";
import type { Canvas, Drawing, Layer } from "./layer.js";
import { bandLayers, lineLayers } from "./line-layers.js";
import { drawPlane, type Plane } from "./plane.js";
import { pointLayer } from "./point-layer.js";
import { ruleValues } from "./rules.js";

const INSET = 8;
const STRIP_HEIGHT = 11;

export function drawLines(canvas: Canvas, chart: Lines): Drawing {
  const { lines, bands = [], points = [], rug = [] } = chart;
  const along = (axis: "x" | "y") => [
    ...lines.flatMap((line) => line[axis]),
    ...points.map((point) => point[axis]),
    ...ruleValues(chart.rules, axis),
  ];
  const rugGroups = [...new Set(rug.map(({ group }) => group))];
  return drawPlane(canvas, chart, {
    x: fitAxis(chart.x, [...along("x"), ...bands.flatMap(({ x }) => x), ...rug.map(({ x }) => x)]),
    y: fitAxis(chart.y, [...along("y"), ...bands.flatMap(({ low, high }) => [...low, ...high])]),
    aspect: 0.42,
    inset: INSET,
    insetBottom: INSET + rugGroups.length * STRIP_HEIGHT,
    layers: (plane) => [
      ...bandLayers(canvas, plane, bands),
      ...lineLayers(canvas, plane, lines),
      pointLayer(canvas, plane, points),
      ...rugGroups.map((group, strip) => {
        const ticks = rug.filter((tick) => tick.group === group);
        return rugLayer(canvas, plane, group, ticks, (rugGroups.length - strip - 1) * STRIP_HEIGHT);
      }),
    ],
  });
}

/** One group's strip of ticks, `lift` pixels above the horizontal axis. */
function rugLayer(canvas: Canvas, plane: Plane, group: string, ticks: NonNullable<Lines["rug"]>, lift: number): Layer {
  const { color } = canvas.palette(group);
  const insetTop = plane.frame.height - lift - STRIP_HEIGHT;
  const strokeOpacity = ticks.length > 200 ? 0.4 : 0.75;
  const y = plane.valueAtHeight(insetTop + STRIP_HEIGHT / 2);
  return {
    marks: [
      Plot.ruleX(ticks, { x: "x", stroke: color, strokeOpacity, insetTop, insetBottom: lift + 2, clip: plane.clip }),
    ],
    keys: [{ label: group, color, shape: "tick" }],
    tips: ticks.map(({ x, row }) => ({
      x,
      y,
      row,
      lines: () => [group, plane.x.describe(x), row && canvas.describeRow(row)],
    })),
  };
}
