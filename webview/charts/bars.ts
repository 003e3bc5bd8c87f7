import * as Plot from "@observablehq/plot";
import type { Bars } from "../../src/contract/diagnostics.js";
import { extent } from "../precision.js";
import { fitAxis } from "./axis.js";
import { INK } from "./colors.js";
import { fitHorizontally, HALO, plotInFrame, TICK_ROOM, tickOptions, tipMark } from "./frame.js";
import type { Canvas, Drawing } from "./layer.js";
import { roomForRules, ruleValues, uprightRules } from "./rules.js";
import { shorten, widest } from "./text.js";

export function drawBars(canvas: Canvas, chart: Bars): Drawing {
  const { bars, rules } = chart;
  const values = bars.map(({ value }) => value);
  const hasIntervals = bars.some(({ interval }) => interval);
  const ends = bars.flatMap(({ interval }) => interval ?? []).filter((end) => end !== null);
  const marked = [...values, ...ends, ...ruleValues(rules, "x")];
  const log = chart.x.scale === "log";
  const x = fitAxis(
    chart.x,
    [...(hasIntervals ? [] : [log ? extent(marked)[0] / 2 : 0]), ...marked].filter(Number.isFinite),
  );
  const labels = bars.map(({ label }) => shorten(label, canvas.width * 0.4));
  const left = Math.ceil(widest(labels)) + 12;
  const { width, ticks } = fitHorizontally(x, canvas.width - left);
  const height = Math.max(1, bars.length) * (bars.length > 20 ? 15 : 22);
  const frame = { width, height, left, top: roomForRules(rules), bottom: TICK_ROOM };
  const inDomain = (value: number) => x.valueAt(Math.min(1, Math.max(0, x.fraction(value))));
  const base = log ? x.domain[0] : inDomain(0);
  // Bars are placed by their index, since two may have the same label.
  const places = bars.map((_, place) => place);
  const groups = [...new Set(bars.flatMap(({ group }) => group ?? []))];
  const fill = bars.map(({ group }) => canvas.palette(group).color);
  const describeEnd = (end: number | null) => (end === null ? "no limit" : x.describe(end));
  const tips = bars.map(({ label, group, value, interval }, place) => ({
    x: inDomain(value),
    y: place,
    lines: () => [label, group, x.describe(value), interval?.map(describeEnd).join(" to ")],
  }));
  // An open end runs to the edge of the chart.
  const endsAt = (side: 0 | 1) =>
    bars.map(({ value, interval }) => inDomain(interval ? (interval[side] ?? x.domain[side]) : value));
  const marks = hasIntervals
    ? [
        Plot.ruleY(bars, { x1: endsAt(0), x2: endsAt(1), y: places, stroke: fill, strokeWidth: 2 }),
        Plot.dot(bars, { x: values.map(inDomain), y: places, fill, r: 4 }),
      ]
    : [
        Plot.barX(bars, { x1: base, x2: values.map(inDomain), y: places, fill }),
        Plot.ruleX([base], { stroke: "var(--muted)" }),
      ];
  const plot = plotInFrame(canvas, {
    title: chart.title,
    frame,
    x: { label: x.label, type: x.type, domain: x.domain },
    y: { label: chart.y.label, type: "band", domain: places, padding: 0.25, round: false },
    marks: [
      Plot.gridX({ ticks: ticks.map(({ value }) => value) }),
      Plot.axisX(tickOptions(ticks)),
      Plot.axisY({
        tickFormat: (place: number) => labels[place],
        tickSize: 0,
        tickPadding: 6,
        label: null,
        color: INK,
      }),
      ...marks,
      ...uprightRules(rules, x, frame),
      // On this chart a level rule's value is a bar's index: 2.5 lies between the third bar and the fourth.
      ...(rules ?? [])
        .filter(({ axis }) => axis === "y")
        .map(({ value, label }) => {
          const dy = ((value + 0.625) / (bars.length + 0.25)) * height;
          return [
            Plot.frame({ anchor: "top", dy, stroke: INK, strokeDasharray: "5 3" }),
            Plot.text([shorten(label, width)], { ...HALO, frameAnchor: "top-right", dy: dy + 3 }),
          ];
        }),
      tipMark(canvas, tips, Plot.pointerY),
    ],
  });
  return { plot, keys: groups.map((label) => ({ label, color: canvas.palette(label).color, shape: "area" })) };
}
