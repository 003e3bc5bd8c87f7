import * as Plot from "@observablehq/plot";
import type { Box } from "../../src/contract/diagnostics.js";
import type { Canvas, Layer } from "./layer.js";
import type { Plane } from "./plane.js";
import { LINE_HEIGHT, textWidth } from "./text.js";

/** Under points, boxes are paler and their labels are left to the tooltips. */
export function boxLayer({ palette }: Canvas, plane: Plane, boxes: readonly Box[], underPoints: boolean): Layer {
  const placed = boxes.map(({ x, y, group, label }) => ({
    ...{ x1: x[0], x2: x[1], y1: y[0], y2: y[1], x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2 },
    group,
    label,
  }));
  const labelled = placed.filter(({ x1, x2, y1, y2, label }) => {
    const [[left, top], [right, bottom]] = [plane.pixel(x1, y1), plane.pixel(x2, y2)];
    return (
      !underPoints && label && textWidth(label) + 4 < Math.abs(right - left) && LINE_HEIGHT < Math.abs(bottom - top)
    );
  });
  const groups = underPoints ? [] : [...new Set(boxes.flatMap(({ group }) => group ?? []))];
  const rectangles = [...new Set(placed.map(({ group }) => group))].map((group) => {
    const { color } = palette(group);
    const style = {
      fill: color,
      fillOpacity: group === undefined || underPoints ? 0.15 : 0.5,
      stroke: color,
      strokeWidth: 0.75,
    };
    return Plot.rect(
      placed.filter((box) => box.group === group),
      { x1: "x1", x2: "x2", y1: "y1", y2: "y2", ...style },
    );
  });
  return {
    marks: [...rectangles, Plot.text(labelled, { x: "x", y: "y", text: "label" })],
    keys: groups.map((group) => ({ label: group, shape: "area", color: palette(group).color, opacity: 0.5 })),
    tips: placed.map(({ x, y, x1, x2, group, label }) => ({
      x,
      y,
      lines: () => [label, group, `From ${plane.x.describe(x1)}`, `To ${plane.x.describe(x2)}`],
    })),
  };
}
