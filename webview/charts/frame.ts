// What all charts share: the size, the axes' labels and ticks, and the tooltip.
import * as Plot from "@observablehq/plot";
import { horizontalTicks, type FittedAxis } from "./axis.js";
import { INK, PAPER } from "./colors.js";
import type { Canvas, Tip } from "./layer.js";
import { FONT_SIZE, LINE_HEIGHT, textWidth, wrap } from "./text.js";
import type { Tick } from "./ticks.js";

export const TICK_ROOM = 22;

/** Keeps text readable where it crosses marks. */
export const HALO = { fill: INK, stroke: PAPER, strokeWidth: 3.5 } as const;

/** The area inside the axes, in pixels, and the room that the ticks need around it. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly left: number;
  readonly top: number;
  readonly bottom: number;
}

export interface FramedChart {
  readonly title: string;
  readonly frame: Frame;
  readonly x: Plot.ScaleOptions & { readonly label: string };
  readonly y: Plot.ScaleOptions & { readonly label: string };
  readonly marks: readonly Plot.Markish[];
}

export function plotInFrame({ document, width }: Canvas, { title, frame, x, y, marks }: FramedChart): Element {
  // Centred under the frame, so the shorter side limits it.
  const centre = frame.left + frame.width / 2;
  const xLabel = wrap(x.label, 2 * Math.min(centre, width - centre));
  const yLabel = wrap(y.label, width);
  const marginTop = frame.top + yLabel.length * LINE_HEIGHT + 8;
  const marginBottom = frame.bottom + xLabel.length * LINE_HEIGHT + 6;
  const label = { lineAnchor: "top", lineHeight: LINE_HEIGHT / FONT_SIZE, fontWeight: 600 } as const;
  const plot = Plot.plot({
    document,
    className: "plot",
    ariaLabel: title,
    width,
    height: marginTop + frame.height + marginBottom,
    marginTop,
    marginBottom,
    marginLeft: frame.left,
    marginRight: width - frame.left - frame.width,
    x: { ...x, label: null, axis: null },
    y: { ...y, label: null, axis: null },
    color: { type: "identity" },
    marks: [
      Plot.text([yLabel.join("\n")], { ...label, frameAnchor: "top-left", dx: -frame.left, dy: 2 - marginTop }),
      Plot.text([xLabel.join("\n")], { ...label, frameAnchor: "bottom", dy: frame.bottom + 3 }),
      ...marks,
    ],
  });
  plot.setAttribute("role", "img");
  return plot;
}

/** The width of the frame and its ticks, with room on the right for half of the last tick's label. */
export function fitHorizontally(axis: FittedAxis, available: number): { width: number; ticks: Tick[] } {
  const ticks = horizontalTicks(axis, available - 16);
  const overhangs = ticks.map(({ value, label }) => textWidth(label) / 2 - (1 - axis.fraction(value)) * available);
  return { width: available - Math.ceil(Math.max(6, ...overhangs)), ticks };
}

/** The options of an axis mark that shows exactly these ticks. */
export function tickOptions(ticks: readonly Tick[]) {
  const labels = new Map(ticks.map(({ value, label }) => [value, label]));
  return {
    ticks: [...labels.keys()],
    // Not `tickFormat`, through which a log scale would blank some of the labels.
    text: (value: number) => labels.get(value),
    label: null,
    tickSize: 4,
    color: "var(--muted)",
  };
}

/** One tooltip for the whole chart, so that two never cover each other. */
export function tipMark({ width }: Canvas, tips: readonly Tip[], pointer = Plot.pointer): Plot.Markish {
  const title = (tip: Tip) =>
    tip
      .lines()
      .filter((line) => line !== undefined)
      .join("\n");
  return Plot.tip(
    tips,
    pointer({
      x: "x",
      y: "y",
      title: (tip: Tip) => tip,
      format: { title },
      lineWidth: Math.min(30, (0.37 * width) / FONT_SIZE),
      lineHeight: 1.25,
      fill: "var(--raised)",
      stroke: "var(--border)",
    }),
  );
}
