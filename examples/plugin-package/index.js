// A test written the long way: with an option, details, a finding and a chart of its own.
import {
  columnBars,
  columnOf,
  definePermutedStatistic,
  defineTest,
  everyDesign,
  inputs,
  nullHistogram,
  options,
  permutationPValue,
  permutationsOf,
  quantile,
  quoted,
  range,
  requireVariation,
} from "nullbench/plugin";

export const apiVersion = 1;

/**
 * For each column, how much farther one group's rows lie from the pooled median than the other's, from -1 to 1.
 * @param {Float64Array[]} deviations
 * @param {readonly Int32Array[]} groups The rows of each group.
 */
function spreadGaps(deviations, groups) {
  return deviations.map((column) => {
    const meanOver = (/** @type {Int32Array} */ rows) => rows.reduce((sum, row) => sum + column[row], 0) / rows.length;
    const [x, y] = groups.map(meanOver);
    return x + y === 0 ? 0 : (x - y) / (x + y);
  });
}

const largest = (/** @type {number[]} */ gaps) => Math.max(...gaps.map(Math.abs));

// At the top level, so that every thread knows it.
const permute = definePermutedStatistic(
  "spread-gap/permute",
  (/** @type {Float64Array[]} */ deviations) => (arrangement) => largest(spreadGaps(deviations, arrangement.groups())),
);

export default defineTest({
  id: "spread-gap",
  title: "Spread gap",
  family: "permutation",
  question: "two-sample",
  summary: "Do two groups differ? Looks for a column in which one of them lies farther from the common median.",
  input: inputs.twoSamples({ minRows: 2 }),
  options: { resamples: options.resamples() },
  designs: everyDesign(),

  cost: ({ rows, columns }, { resamples }) => ({
    operations: 10 * resamples * rows * columns,
    bytes: 8 * rows * columns,
  }),

  run({ pooled, columns, x, y }, { resamples }, context) {
    requireVariation(pooled, columns);
    const deviations = columns.map((_, index) => {
      const values = columnOf(pooled, index);
      const centre = quantile(values, 0.5);
      return values.map((value) => Math.abs(value - centre));
    });
    const rows = range(pooled.rows);
    const gaps = spreadGaps(deviations, [rows.subarray(0, y.start), rows.subarray(y.start)]);
    const draws = permutationsOf(context.design, resamples, context.random);
    const resampled = { statistic: largest(gaps), nullDraws: permute(deviations, draws, context.threads) };
    const pValue = permutationPValue(resampled, draws, context, 1e-9);
    const widest = columns[gaps.map(Math.abs).indexOf(resampled.statistic)];

    return {
      statistic: resampled.statistic,
      pValue,
      draws,
      finding: pValue <= context.alpha ? `The gap is widest in ${quoted(widest)}.` : undefined,
      details: { gaps },
      diagnostics: () => [
        columnBars(columns, gaps, {
          title: "The gap in each column",
          caption: `Positive where ${quoted(x.name)} is the more spread out, and negative where ${quoted(y.name)} is.`,
          label: "Gap",
          signed: true,
        }),
        nullHistogram(resampled, "Largest gap"),
      ],
    };
  },
});
