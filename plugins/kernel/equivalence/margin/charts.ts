import { type Diagnostic, evenlySpaced, formatNumber, nullHistogram, type Resampled } from "nullbench/plugin";

export interface Closeness {
  /** The distance's short name. */
  readonly name: string;
  readonly discrepancy: number;
  readonly upperBound: number;
  readonly margin: number;
  readonly alpha: number;
  readonly pValueAt: (margin: number) => number;
  readonly bootstrap?: Resampled;
}

const CURVE_POINTS = 121;

/** `meaning` says what the margin amounts to, as in the verdict. */
export function equivalenceCharts(closeness: Closeness, meaning: string): Diagnostic[] {
  const { name, discrepancy, upperBound, margin, alpha, pValueAt, bootstrap } = closeness;
  const marginRule = { axis: "x", value: margin, label: "Margin" } as const;
  const margins = evenlySpaced(0, 1.25 * Math.max(margin, upperBound), CURVE_POINTS);
  const charts: Diagnostic[] = [
    {
      kind: "bars",
      title: "The distance against the margin",
      caption: `Equivalence is shown when the upper bound ends left of the margin, ${meaning}.`,
      x: { label: name, domain: [0, margins[CURVE_POINTS - 1]] },
      y: { label: "" },
      bars: [
        { label: "Estimate", value: discrepancy },
        { label: `${formatNumber(100 * (1 - alpha))}% upper bound`, value: upperBound },
      ],
      rules: [marginRule],
    },
    {
      kind: "lines",
      title: "Which margins the data support",
      caption:
        "The p-value for each margin. It falls to the level at the upper bound, and any wider margin would pass. Choose yours before you look.",
      x: { label: `Margin (${name})` },
      y: { label: "p-value", domain: [0, 1] },
      lines: [{ name: "p-value", x: margins, y: margins.map(pValueAt) }],
      rules: [marginRule, { axis: "y", value: alpha, label: "Level" }],
    },
  ];
  if (!bootstrap) return charts;
  const histogram: Diagnostic = {
    ...nullHistogram(bootstrap, name),
    title: "The room to spare against chance",
    caption:
      "The bars show how far chance alone can move the estimate. The line is the margin less the estimate: " +
      "the farther it lies to their right, the stronger the evidence of equivalence.",
    rules: [{ axis: "x", value: bootstrap.statistic, label: "Room to spare" }],
  };
  return [...charts, histogram];
}
