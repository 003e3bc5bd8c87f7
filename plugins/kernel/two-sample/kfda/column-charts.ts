import {
  binned,
  columnOf,
  type Diagnostic,
  type Histogram,
  mean,
  quoted,
  type Scatter,
  thinRows,
  type TwoSamples,
} from "nullbench/plugin";

interface RankedColumn {
  readonly column: number;
  readonly pAdjusted: number;
}

const LABELLED_COLUMNS = 6;
const ALWAYS_SHOWN = 300;

function evidenceAgainstShift({ x, y, columns }: TwoSamples, ranked: readonly RankedColumn[], alpha: number): Scatter {
  const rest = Array.from(
    thinRows(Math.max(0, ranked.length - ALWAYS_SHOWN), ALWAYS_SHOWN),
    (i) => ranked[ALWAYS_SHOWN + i],
  );
  const shown = [...ranked.slice(0, ALWAYS_SHOWN), ...rest];
  return {
    kind: "scatter",
    title: "Which columns differ",
    caption:
      "Each point is a column; those above the line differ. One that is high up but near 0 across differs in spread or shape, not in its mean." +
      (shown.length < ranked.length ? ` These are the strongest ${ALWAYS_SHOWN} and a random sample of the rest.` : ""),
    x: { label: `Mean in ${quoted(y.name, 24)} less mean in ${quoted(x.name, 24)}` },
    y: { label: "Evidence (−log₁₀ of the adjusted p-value)" },
    points: shown.map(({ column, pAdjusted }, rank) => ({
      x: mean(columnOf(y.data, column)) - mean(columnOf(x.data, column)),
      y: -Math.log10(pAdjusted),
      label: columns[column],
      marked: pAdjusted <= alpha && rank < LABELLED_COLUMNS,
    })),
    rules: [{ axis: "y", value: -Math.log10(alpha), label: `p = ${alpha}` }],
  };
}

function columnByGroup({ groups, columns }: TwoSamples, column: number, rank: number): Histogram {
  return {
    kind: "histogram",
    title: `${quoted(columns[column])} by group`,
    caption: `The values of each group, in the column that ranks number ${rank + 1} by evidence.`,
    x: { label: columns[column] },
    y: { label: "Share of the group" },
    ...binned(
      groups.map(({ name, data }) => ({ name, values: columnOf(data, column) })),
      "shares",
    ),
  };
}

/** `ranked` lists the tested columns, the strongest evidence first. */
export function columnCharts(samples: TwoSamples, ranked: readonly RankedColumn[], alpha: number): Diagnostic[] {
  return [
    evidenceAgainstShift(samples, ranked, alpha),
    ...ranked.slice(0, LABELLED_COLUMNS).map(({ column }, rank) => columnByGroup(samples, column, rank)),
  ];
}
