// A chart with two numeric axes: the ground that histograms, scatters and lines are layered on.
import * as Plot from "@observablehq/plot";
import type { Histogram, Lines, Network, Scatter } from "../../src/contract/diagnostics.js";
import type { FittedAxis } from "./axis.js";
import { fitHorizontally, type Frame, plotInFrame, TICK_ROOM, tickOptions, tipMark } from "./frame.js";
import type { Canvas, Drawing, Layer, Tip } from "./layer.js";
import { levelRules, roomForRules, uprightRules } from "./rules.js";
import { textWidth, widest } from "./text.js";

export interface Plane {
  readonly x: FittedAxis;
  readonly y: FittedAxis;
  readonly frame: Frame;
  /** Whether marks must be cut at the frame, because the data may go beyond a domain that the test chose. */
  readonly clip: boolean;
  /** Where a point lies, in pixels from the frame's top left corner. */
  readonly pixel: (x: number, y: number) => readonly [number, number];
  /** The value of the vertical axis this many pixels below the frame's top. */
  valueAtHeight(pixels: number): number;
}

export interface PlaneOptions {
  readonly x: FittedAxis;
  readonly y: FittedAxis;
  /** Height over width. */
  readonly aspect: number;
  /** Pixels between the frame and the ends of the axes. */
  readonly inset: number;
  readonly insetBottom?: number;
  readonly pointer?: typeof Plot.pointer;
  readonly layers: (plane: Plane) => readonly Layer[];
}

const COVERED_PIXELS = 10;

/** The pointer takes the nearest tip, so one under a marked point would steal a click that was aimed at the mark. */
function uncovered(tips: readonly Tip[], { pixel }: Plane): Tip[] {
  const marks = tips.filter(({ marked }) => marked).map(({ x, y }) => pixel(x, y));
  const isCovered = ([x, y]: readonly number[]) =>
    marks.some((mark) => Math.hypot(mark[0] - x, mark[1] - y) < COVERED_PIXELS);
  return tips.filter(({ marked, x, y }) => marked === true || !isCovered(pixel(x, y)));
}

export function drawPlane(
  canvas: Canvas,
  chart: Histogram | Scatter | Lines | Network,
  options: PlaneOptions,
): Drawing {
  const { x, y, inset, insetBottom = inset } = options;
  const height = Math.round(Math.min(canvas.tallest, Math.max(150, canvas.width * options.aspect))) + insetBottom;
  const yTicks = y.ticks(Math.max(3, Math.round(height / 50)));
  const firstTickOverhang = textWidth(x.ticks(5)[0]?.label ?? "") / 2;
  const left = Math.ceil(Math.max(widest(yTicks.map(({ label }) => label)) + 10, firstTickOverhang));
  const { width, ticks: xTicks } = fitHorizontally(x, canvas.width - left);
  const frame = { width, height, left, top: roomForRules(chart.rules), bottom: TICK_ROOM };
  const plane: Plane = {
    x,
    y,
    frame,
    clip: chart.x.domain !== undefined || chart.y.domain !== undefined,
    pixel: (xValue, yValue) => [
      inset + x.fraction(xValue) * (width - 2 * inset),
      inset + (1 - y.fraction(yValue)) * (height - inset - insetBottom),
    ],
    valueAtHeight: (pixels) => y.valueAt(1 - (pixels - inset) / (height - inset - insetBottom)),
  };
  const layers = options.layers(plane);
  const tips = uncovered(
    layers.flatMap((layer) => layer.tips ?? []),
    plane,
  );
  const plot = plotInFrame(canvas, {
    title: chart.title,
    frame,
    x: { label: x.label, type: x.type, domain: x.domain, inset },
    y: { label: y.label, type: y.type, domain: y.domain, insetTop: inset, insetBottom },
    marks: [
      Plot.gridY({ ticks: yTicks.map(({ value }) => value) }),
      Plot.frame({ anchor: "bottom", stroke: "var(--muted)" }),
      Plot.axisX(tickOptions(xTicks)),
      Plot.axisY({ ...tickOptions(yTicks), tickSize: 0, tickPadding: 6 }),
      ...layers.flatMap((layer) => layer.marks),
      ...levelRules(chart.rules, y, frame),
      ...uprightRules(chart.rules, x, frame),
      tipMark(canvas, tips, options.pointer),
    ],
  });
  return { plot, keys: layers.flatMap((layer) => layer.keys ?? []) };
}
