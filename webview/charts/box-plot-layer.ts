import * as Plot from "@observablehq/plot";
import type { BoxPlot } from "../../src/contract/diagnostics.js";
import { INK } from "./colors.js";
import type { Canvas, Layer } from "./layer.js";
import type { Plane } from "./plane.js";

const HALF_WIDTH = 0.26;
const NAMES = ["Lower whisker", "First quartile", "Median", "Third quartile", "Upper whisker"];

export function boxPlotLayer({ palette }: Canvas, plane: Plane, boxPlots: readonly BoxPlot[]): Layer {
  const at = (place: number) => (box: BoxPlot) => box.y[place];
  const color = ({ group }: BoxPlot) => palette(group).color;
  const across = { x1: ({ x }: BoxPlot) => x - HALF_WIDTH, x2: ({ x }: BoxPlot) => x + HALF_WIDTH };
  return {
    marks: [
      Plot.ruleX(boxPlots, { x: "x", y1: at(0), y2: at(1), stroke: color }),
      Plot.ruleX(boxPlots, { x: "x", y1: at(3), y2: at(4), stroke: color }),
      Plot.rect(boxPlots, { ...across, y1: at(1), y2: at(3), fill: color, fillOpacity: 0.12, stroke: color }),
      Plot.ruleY(boxPlots, { ...across, y: at(2), stroke: INK, strokeWidth: 2 }),
    ],
    tips: boxPlots.flatMap(({ x, y, group }) =>
      y.map((value, place) => ({
        x: x + HALF_WIDTH,
        y: value,
        lines: () => [group, NAMES[place], plane.y.describe(value)],
      })),
    ),
  };
}
