import {
  addCosts,
  bandwidthOf,
  blockSumsCost,
  type Context,
  counted,
  defineTest,
  formatCount,
  inputs,
  joinMessages,
  mean,
  medianDistanceCost,
  mmdEffect,
  noDesign,
  normalQuantile,
  normalTail,
  options,
  Refusal,
  remedied,
  requireVariation,
  shuffleWithinGroups,
  sliceRows,
  standardDeviation,
  studentTail,
  warnIfOrdered,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { warnIfLiberal } from "../normal-limit/cautions.js";
import { leadingWitnessChart } from "../streams/leading-witness.js";
import { blockValues } from "./blocks.js";
import { runningMeanChart, valueHistogram } from "./charts.js";

// Of each group, for the median and the witness: more would cost more than the test.
const LEADING_ROWS = 500;
const FEW_BLOCKS = 20;
const EXACT = waysOut({ test: "mmd", note: "which is exact at any size" });

function layOutBlocks(sizes: readonly number[], blockSize: number | "sqrt") {
  const fewest = Math.min(...sizes);
  const size = blockSize === "sqrt" ? Math.max(2, Math.floor(Math.sqrt(fewest))) : blockSize;
  return { fewest, size, blocks: Math.floor(fewest / size) };
}

/** Blocks that ties leave at exactly 0 bring the normal limit no closer. */
function warnIfTooFew(values: Float64Array, context: Context): void {
  const telling = values.reduce((count, value) => count + Number(value !== 0), 0);
  const blocks = counted(telling, "block") + (telling < values.length ? " whose value is not 0" : "");
  if (telling < FEW_BLOCKS) {
    warnWithRemedy(
      context.warn,
      joinMessages(`With only ${blocks}, fewer than ${FEW_BLOCKS}, the p-value may be too small.`, EXACT),
    );
  } else {
    const level = studentTail(-normalQuantile(context.alpha), values.length - 1);
    warnIfLiberal(level, { cause: `it rests on only ${counted(values.length, "block")}`, advice: EXACT }, context);
  }
}

export default defineTest({
  id: "mmd-linear",
  title: "Linear-time MMD",
  method: "the linear-time maximum mean discrepancy test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two very large groups differ in any way? One quick pass over millions of rows, with a confidence interval, at a price in power.",
  citation: {
    authors: "Gretton, Borgwardt, Rasch, Schölkopf and Smola",
    year: 2012,
    title: "A kernel two-sample test",
  },
  guide: {
    use: "Pick it when rows are plentiful and time is not. It compares rows only within small blocks, and asks whether the blocks' estimates of the squared MMD are above 0 on average. Blocks of 2 suit millions of rows; `blockSize=sqrt`, the block test of Zaremba, Gretton and Blaschko (2013), is far more powerful and suits tens of thousands. Use `mmd` whenever you can afford it. With `kernel=linear` it is a test of equal means.",
    assumptions: [
      "The rows are independent of one another.",
      "The columns are in comparable units, or `standardize` is on.",
      "The groups are of similar size, since the larger one's surplus goes unused. `block-kernel` uses every row.",
      "The p-value comes from a normal limit over the blocks, of which it needs at least 20.",
      "The seed, which decides the blocks, was fixed beforehand.",
    ],
    statistic:
      "`mmd2 / standardError`, about standard normal if the groups are alike. Only large positive values are evidence.",
    details: {
      "mmd2, standardError":
        "The mean of the blocks' values, an unbiased estimate of the squared MMD, and its standard error.",
      interval: "A two-sided confidence interval for the squared MMD, at the level 1 - alpha.",
      "blocks, blockSize": "How many blocks there are, and how many rows of each group are in one.",
      rowsUsed: "The rows of each group that are in a block.",
      bandwidth: "As used; absent for the linear kernel. A median comes from at most 500 rows of each group.",
    },
    charts: [
      "**The estimate as blocks are added** shows the running mean and its confidence band. Only its right end is the test.",
      "**The blocks' values** is their histogram. Few and skewed values make the p-value rough.",
      "**Where the groups differ** shows the witness function of at most 500 rows of each group: positive where the first group is denser.",
    ],
  },
  example: {
    files: ["response-times.csv"],
    roles: { group: "release" },
    shows:
      "After a new release, a service's mean response time is unchanged, but requests have split into quick ones and slow ones. One pass over 6,000 rows finds it. The running estimate settles above 0, and the witness shows the middle that has emptied.",
  },
  designs: noDesign(waysOut({ test: "mmd", note: "which permutes as the design allows" })),
  input: inputs.twoSamples({ minRows: 4 }),
  options: {
    blockSize: options.integer({
      default: 2,
      words: ["sqrt"],
      min: 2,
      label: "Rows in a block",
      help: "The rows of each group in one block. Larger blocks have more power and take longer in proportion. sqrt takes the root of the smaller group's size.",
    }),
    kernel: options.kernel(["gaussian", "laplace", "linear"]),
    bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
    shuffle: options.shuffle(),
    standardize: options.standardize(),
  },
  advice: ({ rows }) =>
    rows > 200_000 ? { score: 0.6, reason: "One pass over very many rows, with a confidence interval." } : undefined,

  cost({ rows, columns, groups }, { blockSize, kernel }) {
    const { size, blocks } = layOutBlocks(groups, blockSize);
    const passes = {
      operations: 200 * rows * columns,
      bytes: 16 * rows * (columns + 2),
      advice: "Use a smaller blockSize.",
    };
    if (kernel === "linear" || blocks < 2) return passes;
    const median = medianDistanceCost({ rows: Math.min(rows, 2 * LEADING_ROWS), columns });
    return addCosts(median, blockSumsCost(blocks, { rows: 2 * size, columns }), passes);
  },

  run(samples, settings, context) {
    const { fewest, size, blocks } = layOutBlocks([samples.x.data.rows, samples.y.data.rows], settings.blockSize);
    if (blocks < 2) {
      throw new Refusal(
        remedied(
          `The test needs at least 2 blocks, but the smaller group has ${counted(fewest, "row")} and a block takes ` +
            `${formatCount(size)}.`,
          { options: { blockSize: Math.floor(fewest / 2) }, or: "less" },
        ),
      );
    }
    const rowsUsed = blocks * size;
    const unused = samples.pooled.rows - 2 * rowsUsed;
    if (unused > samples.pooled.rows / 10) {
      context.warn(
        `${formatCount(unused)} of the ${formatCount(samples.pooled.rows)} rows go unused, since only whole blocks with ` +
          "equally many rows of each group count. block-kernel uses every row.",
      );
    }
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);
    if (!settings.shuffle) warnIfOrdered(samples, context);
    const [x, y] = shuffleWithinGroups(samples, scaled.points, settings.shuffle, context).groups.map(
      ({ points }) => points,
    );
    const leading = [x, y].map((rows) => sliceRows(rows, 0, LEADING_ROWS));
    const kernel = scaled.kernelOnFirstRows(leading, settings);

    const values = blockValues({ x, y, kernel, size }, blocks, context.threads);
    const [mmd2, spread] = [mean(values), standardDeviation(values)];
    if (spread <= 1e-12 * Math.abs(mmd2)) {
      throw new Refusal(
        remedied(
          `All ${counted(blocks, "block")} have the same value, so the standard error is 0. Either the rows hardly vary, ` +
            "or the bandwidth does not suit their scale.",
          { words: "leave bandwidth at median", offers: [{ options: { bandwidth: "median" } }] },
          { test: "mmd" },
        ),
      );
    }
    warnIfTooFew(values, context);
    const standardError = spread / Math.sqrt(blocks);
    const statistic = mmd2 / standardError;
    const margin = -normalQuantile(context.alpha / 2) * standardError;

    return {
      statistic,
      pValue: normalTail(statistic),
      claim: kernel.name === "linear" ? "the means differ" : undefined,
      effect: mmdEffect(kernel, mmd2, [mmd2 - margin, mmd2 + margin]),
      details: {
        mmd2,
        standardError,
        interval: [mmd2 - margin, mmd2 + margin],
        blocks,
        blockSize: size,
        rowsUsed,
        bandwidth: bandwidthOf(kernel),
      },
      diagnostics: () => [
        runningMeanChart(values, context.alpha),
        valueHistogram(values),
        leadingWitnessChart(samples, scaled, kernel, leading),
      ],
    };
  },
});
