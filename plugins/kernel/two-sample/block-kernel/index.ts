import {
  addCosts,
  blockSumsCost,
  defineTest,
  formatCount,
  formatNumber,
  inputs,
  medianDistanceCost,
  noDesign,
  normalTail,
  options,
  quoted,
  requireVariation,
  shuffleWithinGroups,
  SMALLEST_P_VALUE,
  type TwoSamples,
  warnIfOrdered,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { blockCount, layOutBlocks, startOf } from "./blocking.js";
import { blockCharts } from "./charts.js";
import { checkBlocks } from "./reliability.js";
import { combined, effectOf, scoreBlocks, usable } from "./scores.js";

/** Names each score that rejects by itself, at its half of alpha. */
function whatDiffers({ x, y }: TwoSamples, { zD, pW, pD }: Record<"zD" | "pW" | "pD", number>, alpha: number) {
  const [tight, wide] = zD > 0 ? [x, y] : [y, x];
  const [inLocation, inSpread] = [2 * pW <= alpha, 2 * pD <= alpha];
  // A shift alone makes the larger group seem the tighter one, since its rows have more neighbours.
  const mayBeShift = inLocation && tight.data.rows > wide.data.rows;
  const spread = `spread: ${quoted(tight.name)} is more tightly packed than ${quoted(wide.name)}`;
  const kinds = [...(inLocation ? ["location or shape"] : []), ...(inSpread && !mayBeShift ? [spread] : [])];
  if (kinds.length === 0) return undefined;
  const doubt =
    inSpread && mayBeShift
      ? " The spread score is large too, but in groups of unequal size a shift alone can do that."
      : "";
  return `The evidence points to ${kinds.join(", and to ")}.${doubt}`;
}

const withNulls = (values: Float64Array) => Array.from(values, (value) => (Number.isNaN(value) ? null : value));

export default defineTest({
  id: "block-kernel",
  title: "Block kernel test",
  method: "the block kernel test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two large groups differ, and in location or in spread? Works block by block with no resampling, up to millions of rows.",
  citation: {
    authors: "Song and Chen",
    year: 2021,
    title: "A fast and effective kernel two-sample test for large-scale data",
  },
  guide: {
    use: "Pick it for tens of thousands of rows and more, above all with many columns, where `mmd` is slow and also weak against a change of spread. It cuts the rows into blocks, gives each block a score for location and one for spread, and adds up each kind. The groups may be of unequal size. On a few hundred rows, `mmd` makes better use of the data.",
    assumptions: [
      "The rows are independent of one another.",
      "The columns are in comparable units, or `standardize` is on.",
      "The p-value comes from a normal limit over the blocks. With few blocks and few columns it is too small, the more so the smaller it is. The result warns if false alarms are expected at more than 1.3 times alpha.",
      "The seed, which decides the blocks, was fixed beforehand.",
    ],
    statistic: "The larger of `zW` and the size of `zD`. The p-value is twice the smaller of `pW` and `pD`, at most 1.",
    details: {
      "nX, nY": "The groups' sizes.",
      "blocks, rowsUsed": "How many blocks there are, and how many rows of both groups they hold.",
      "zW, pW":
        "The location scores' sum, scaled to variance 1, and its one-sided p-value. In few columns it also reacts to shape and spread.",
      "zD, pD":
        "The same for the spread scores, two-sided. It is positive when the first group is more tightly packed than the second. In groups of unequal size, a large shift also moves it, as if the larger group were tighter.",
      "blockZW, blockZD": "Each block's scores; null where a score has variance 0 and is left out.",
      blockBandwidths: "Each block's bandwidth; null for the median of identical rows.",
    },
    charts: [
      "**Location or spread?** has a point for each block. If their mean leaves the small ring, a drift to the right means location, and one up or down means spread.",
      "**Block by block** shows both scores in order. With `shuffle=false`, it tells where in the file the groups differ.",
      "**The scores against chance** is a normal quantile plot of both scores.",
    ],
  },
  example: {
    files: ["wafers.csv"],
    roles: { group: "furnace" },
    shows:
      "Film thickness at 16 sites on 1,500 wafers from two furnaces has the same mean everywhere, but varies 5% more in the second furnace. The cloud of blocks drifts up and not to the right, and the verdict names spread. `mmd` finds nothing in the same file.",
  },
  designs: noDesign(waysOut({ test: "mmd", note: "which permutes as the design allows" })),
  input: inputs.twoSamples({ minRows: 4 }),
  options: {
    kernel: options.kernel(["gaussian", "laplace"]),
    bandwidth: options.bandwidth({
      help: "The distance at which rows stop looking alike. It is in the columns' units (after standardizing, if that is on). median gives each block the median distance between its own rows.",
    }),
    blocking: options.choice(["mean", "separate", "min", "max"], {
      default: "mean",
      label: "How rows are cut into blocks",
      help: "How the number and size of the blocks are chosen. mean makes as many blocks as the root of the groups' mean size, and uses every row. min and max go by the smaller or the larger group, and separate gives a block the root of each group's size; these three drop the rows left over.",
    }),
    blocks: options.integer({
      default: "auto",
      words: ["auto"],
      min: 1,
      label: "Number of blocks",
      help: "Into how many blocks the rows are cut. Fewer give more power, but take longer and make the p-value less accurate.",
      when: { blocking: ["mean"] },
    }),
    shuffle: options.shuffle(),
    standardize: options.standardize(),
  },
  advice: ({ rows, tiedShare }) =>
    rows > 20_000 && tiedShare < 1
      ? { score: 0.8, reason: "The rows are many, and it is quick on millions. Tells location from spread." }
      : undefined,

  cost({ rows, columns, groups }, settings) {
    const blocks = blockCount(groups, settings);
    const block = { rows: Math.ceil(rows / blocks), columns };
    const median = settings.bandwidth === "median" ? medianDistanceCost(block) : { operations: 0, bytes: 0 };
    return addCosts(blockSumsCost(blocks, block), {
      operations: blocks * median.operations + 200 * rows * columns,
      bytes: 16 * rows * (columns + 1) + 200 * blocks,
      bytesPerThread: median.bytes,
      advice: waysOut("use more blocks", { test: "mmd-linear" }),
    });
  },

  run(samples, settings, context) {
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    const layout = layOutBlocks([nX, nY], settings, context);
    const { blocks } = layout;
    const rowsUsed = startOf(layout, 0, blocks) + startOf(layout, 1, blocks);
    if (rowsUsed < 0.9 * (nX + nY)) {
      const share = formatNumber((100 * rowsUsed) / (nX + nY), 2);
      warnWithRemedy(context.warn, `The blocks hold only ${formatCount(rowsUsed)} rows, ${share}% of all.`, {
        words: "blocking=mean uses every row",
        offers: [{ options: { blocking: "mean" } }],
      });
    }
    requireVariation(samples.pooled, samples.columns);
    const { points } = context.geometry.space(samples);
    if (!settings.shuffle) warnIfOrdered(samples, context);
    const groups = shuffleWithinGroups(samples, points, settings.shuffle, context).groups.map((group) => group.points);

    const blocked = { groups, layout, kernel: settings.kernel, bandwidth: settings.bandwidth };
    const scores = scoreBlocks(blocked, context.threads);
    checkBlocks(blocked, points, scores, context);

    const [zW, zD] = [combined(scores.location), combined(scores.spread)];
    const pW = usable(scores.location).length === 0 ? 1 : normalTail(zW);
    const pD = 2 * normalTail(Math.abs(zD));
    return {
      statistic: Math.max(zW, Math.abs(zD)),
      pValue: Math.min(1, 2 * pW, 2 * pD),
      finding: whatDiffers(samples, { zD, pW, pD }, context.alpha),
      effect: effectOf(scores, blocked, context.alpha),
      details: {
        nX,
        nY,
        blocks,
        rowsUsed,
        zW,
        zD,
        pW: Math.max(pW, SMALLEST_P_VALUE),
        pD: Math.max(pD, SMALLEST_P_VALUE),
        blockZW: withNulls(scores.location),
        blockZD: withNulls(scores.spread),
        blockBandwidths: withNulls(scores.bandwidths),
      },
      diagnostics: () => blockCharts(samples, scores, settings.shuffle),
    };
  },
});
