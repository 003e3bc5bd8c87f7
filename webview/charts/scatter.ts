import * as Plot from "@observablehq/plot";
import type { Field, Line, Scatter } from "../../src/contract/diagnostics.js";
import { fitAxis } from "./axis.js";
import { boxLayer } from "./box-layer.js";
import { boxPlotLayer } from "./box-plot-layer.js";
import { fitRamp, INK, type Ramp } from "./colors.js";
import type { Canvas, Drawing, Layer } from "./layer.js";
import { lineLayers } from "./line-layers.js";
import { drawPlane, type Plane } from "./plane.js";
import { pointLayer } from "./point-layer.js";
import { ruleValues } from "./rules.js";

const MOST_NAMED = 4;

/** These lie under the points, so that they never cross out a label. */
const isReference = ({ style }: Line) => style === "reference";

export function drawScatter(canvas: Canvas, chart: Scatter): Drawing {
  const { points, field, lines = [], boxes = [], boxPlots = [] } = chart;
  const along = (axis: "x" | "y") => [
    ...points.map((point) => point[axis]),
    ...lines.flatMap((line) => line[axis]),
    ...(field?.[axis] ?? []),
    ...boxes.flatMap((box) => box[axis]),
    ...boxPlots.flatMap((box) => box[axis]),
    ...ruleValues(chart.rules, axis),
  ];
  const pointValues = points.flatMap(({ value }) => value ?? []);
  const values = [...pointValues, ...(field?.values.flat() ?? [])];
  const ramp = values.length > 0 ? fitRamp(chart.color ?? { label: "Value", scheme: "sequential" }, values) : undefined;
  // A point in the colour of the field under it cannot be seen. So there it takes its group's, and the field is paler.
  const byValue = pointValues.length > 0 && !(field && points.every(({ group }) => group !== undefined));
  const rampOpacity = field && points.length > 0 && !byValue ? 0.45 : 1;
  const drawing = drawPlane(canvas, chart, {
    x: fitAxis(chart.x, along("x")),
    y: fitAxis(chart.y, along("y")),
    aspect: 0.58,
    inset: field ? 0 : 10,
    layers: (plane) => [
      ...(field && ramp ? [fieldLayer(plane, field, ramp, rampOpacity, points.length === 0)] : []),
      boxLayer(canvas, plane, boxes, points.length > 0),
      boxPlotLayer(canvas, plane, boxPlots),
      ...lineLayers(canvas, plane, lines.filter(isReference), true),
      pointLayer(canvas, plane, points, { ramp, byValue }),
      ...lineLayers(
        ramp ? withInkForOneLine(canvas, chart) : canvas,
        plane,
        lines.filter((line) => !isReference(line)),
        true,
      ),
    ],
  });
  // Groups that the axis names need no legend.
  const keys = drawing.keys.filter(({ label }) => !chart.x.names?.includes(label) || chart.x.names.length > MOST_NAMED);
  return { ...drawing, keys, ramp, rampOpacity };
}

/** Beside a ramp, a series' colour could be taken for a value. A single line needs no colour to be told apart. */
function withInkForOneLine(canvas: Canvas, { lines = [], points }: Scatter): Canvas {
  const coloured = lines.filter(({ style }) => style !== "reference" && style !== "faint");
  if (coloured.length !== 1 || points.some(({ group }) => group === coloured[0].name)) return canvas;
  return { ...canvas, palette: (name) => ({ ...canvas.palette(name), color: INK }) };
}

function fieldLayer(plane: Plane, { x, y, values }: Field, ramp: Ramp, opacity: number, withTips: boolean): Layer {
  const cells = values.flatMap((row, i) =>
    row.map((value, j) => ({
      value,
      x1: x[0] + ((x[1] - x[0]) * j) / row.length,
      x2: x[0] + ((x[1] - x[0]) * (j + 1)) / row.length,
      y1: y[0] + ((y[1] - y[0]) * i) / values.length,
      y2: y[0] + ((y[1] - y[0]) * (i + 1)) / values.length,
    })),
  );
  const fill = cells.map(({ value }) => ramp.color(value));
  const corners = { x1: "x1", x2: "x2", y1: "y1", y2: "y2" };
  return {
    // Crisp edges leave no seams between the cells.
    marks: [
      Plot.rect(cells, { ...corners, fill, fillOpacity: opacity, shapeRendering: "crispEdges", clip: plane.clip }),
    ],
    tips: (withTips ? cells : []).map(({ x1, x2, y1, y2, value }) => {
      const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
      return { x, y, lines: () => [plane.x.describe(x), plane.y.describe(y), ramp.describe(value)] };
    }),
  };
}
