import * as Plot from "@observablehq/plot";
import type { Point } from "../../src/contract/diagnostics.js";
import { INK, PAPER, type Ramp } from "./colors.js";
import { HALO } from "./frame.js";
import type { Canvas, Layer } from "./layer.js";
import type { Plane } from "./plane.js";
import { LINE_HEIGHT, shorten, textWidth } from "./text.js";

const MARKED_RADIUS = 5.5;
const LABEL_WIDTH = 150;

export interface PointColoring {
  readonly ramp?: Ramp;
  /** Whether a point's value sets its colour, or is only told in its tooltip. */
  readonly byValue?: boolean;
}

export function pointLayer(
  canvas: Canvas,
  plane: Plane,
  points: readonly Point[],
  { ramp, byValue = false }: PointColoring = {},
): Layer {
  const { palette } = canvas;
  const dot = {
    x: "x",
    y: "y",
    clip: plane.clip,
    symbol: ({ group }: Point) => palette(group).symbol,
    fill: ({ value, group }: Point) =>
      ramp && byValue && value !== undefined ? ramp.color(value) : palette(group).color,
  };
  const marked = points.filter((point) => point.marked);
  const groups = new Set(points.flatMap(({ group }) => group ?? []));
  return {
    marks: [
      Plot.dot(interleave(points.filter((point) => !point.marked)), {
        ...dot,
        r: points.length > 1000 ? 2.25 : points.length > 250 ? 3 : 3.75,
        // The weak end of a ramp is close to the background, so those points need an outline to be seen.
        stroke: byValue ? INK : PAPER,
        strokeOpacity: byValue ? 0.55 : 0.9,
        strokeWidth: 0.7,
        fillOpacity: ramp ? 1 : 0.85,
      }),
      Plot.dot(marked, { ...dot, r: MARKED_RADIUS, stroke: INK, strokeWidth: 1.75 }),
      labelMarks(plane, marked),
    ],
    keys: [...groups].map((group) => ({
      label: group,
      shape: palette(group).symbol,
      color: byValue ? "var(--muted)" : palette(group).color,
    })),
    tips: points.map(({ x, y, label, group, value, row, marked }) => ({
      x,
      y,
      row,
      marked,
      lines: () => [
        label,
        group,
        plane.x.describe(x),
        plane.y.describe(y),
        value === undefined ? undefined : ramp?.describe(value),
        row && canvas.describeRow(row),
      ],
    })),
  };
}

/** Points come group after group, and the last group would hide the others. This order is mixed, yet always the same. */
function interleave(points: readonly Point[]): Point[] {
  const goldenRatio = (1 + Math.sqrt(5)) / 2;
  return points
    .map((point, index) => ({ point, turn: (index * goldenRatio) % 1 }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ point }) => point);
}

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** Puts each label on the first free side of its point. With no side free, the label is left to the tooltip. */
function labelMarks({ frame, pixel }: Plane, marked: readonly Point[]): Plot.Markish[] {
  const taken: Box[] = marked.map((point) => {
    const [x, y] = pixel(point.x, point.y);
    return { x, y, width: 2 * MARKED_RADIUS };
  });
  const isFree = ({ x, y, width }: Box) =>
    x >= width / 2 &&
    x <= frame.width - width / 2 &&
    y >= 0 &&
    y <= frame.height - LINE_HEIGHT / 2 &&
    taken.every((box) => Math.abs(box.x - x) >= (box.width + width) / 2 || Math.abs(box.y - y) >= LINE_HEIGHT - 2);

  return marked.map((point) => {
    if (!point.label) return null;
    const text = shorten(point.label, Math.min(LABEL_WIDTH, frame.width / 2 - 12));
    const width = textWidth(text);
    const [x, y] = pixel(point.x, point.y);
    const gap = MARKED_RADIUS + 4;
    const sides = [0, -LINE_HEIGHT, LINE_HEIGHT].flatMap((dy) => [
      { textAnchor: "start", dx: gap, dy, box: { x: x + gap + width / 2, y: y + dy, width } } as const,
      { textAnchor: "end", dx: -gap, dy, box: { x: x - gap - width / 2, y: y + dy, width } } as const,
    ]);
    const side = sides.find(({ box }) => isFree(box));
    if (!side) return null;
    const { box, ...placement } = side;
    taken.push(box);
    return Plot.text([text], { ...HALO, ...placement, x: point.x, y: point.y });
  });
}
