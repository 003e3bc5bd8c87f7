import { type Diagnostic, evenlySpaced, formatNumber, SMALLEST_P_VALUE } from "nullbench/plugin";
import type { Stream } from "./increments.js";
import type { StoppingRule, Walk } from "./walk.js";

const MOST_VERTICES = 1000;

/** Evenly spaced steps, counted from 1, that include both ends. */
const shownSteps = (first: number, last: number) =>
  evenlySpaced(first, last, Math.min(MOST_VERTICES, last - first + 1)).map(Math.round);

export function walkCharts(stream: Stream, rule: StoppingRule, walk: Walk, alpha: number): Diagnostic[] {
  const { stopped, totals, variances, surprises } = walk;
  const [all, watched] = [shownSteps(1, totals.length), shownSteps(rule.firstStep, totals.length)];
  const rowsAt = (step: number) => step * stream.rowsPerStep;
  const end = { x: rowsAt(totals.length), y: totals[totals.length - 1] };
  // The room on the right keeps the labels off the crossing.
  const x = { label: stream.rowsName.replace("rows", "Rows read"), domain: [0, 1.3 * end.x] } as const;
  return [
    {
      kind: "lines",
      title: "The evidence as rows arrive",
      caption:
        "Each few rows move the walk up or down. With no real effect it wanders about 0 and is unlikely ever to reach " +
        "the boundary; a real effect makes it climb. The test stops the first time that it is above.",
      x,
      y: { label: "Sum of the steps" },
      lines: [
        { name: "Walk", x: all.map(rowsAt), y: all.map((step) => totals[step - 1]) },
        {
          name: "Boundary",
          x: watched.map(rowsAt),
          y: watched.map((step) => rule.boundary(variances[step - 1], -Math.log(alpha))),
          style: "reference",
        },
      ],
      points: [{ ...end, group: "Walk", label: stopped ? "Stop" : "Out of rows", marked: true }],
    },
    {
      kind: "lines",
      title: "The p-value as rows arrive",
      caption: "The p-value had the rows ended here. It allows for looking after every step, so it can only fall.",
      x,
      y: { label: "p-value", scale: "log" },
      lines: [
        {
          name: "p-value",
          x: all.map(rowsAt),
          y: all.map((step) => Math.max(SMALLEST_P_VALUE, Math.exp(-surprises[step - 1]))),
        },
      ],
      rules: [{ axis: "y", value: alpha, label: `alpha = ${formatNumber(alpha)}` }],
    },
  ];
}
