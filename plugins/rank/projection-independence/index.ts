import {
  addCosts,
  definePermuted,
  defineTest,
  everyDesign,
  inputs,
  largestIndices,
  nullHistogram,
  options,
  permutationPValue,
  permutationsOf,
  range,
  warnIfFarFromZero,
  waysOut,
} from "nullbench/plugin";
import { anchorCost, anchorMeasures, blockOrders, observedOrders, rankFromAnchors } from "../copulas/anchors.js";
import { rankBandwidths } from "../copulas/bandwidths.js";
import { measurePairs, scalePValueChart } from "../copulas/charts.js";
import { RankDependence, rankDependenceOperations } from "../copulas/rank-kernel.js";
import { checkRankBandwidths, DEPENDENCE_TOLERANCE, rankBandwidthOption, scalePValues } from "../copulas/scales.js";
import { anchorCharts, viewCharts } from "./charts.js";
import { anchorMeasure, averageAnchors, COMBINE, type Views } from "./views.js";

const SLOW_ROWS = 300;

// Whole rows are permuted: the anchors share them, so shuffling each anchor's ranks apart would break the level.
const permuteBlocks = definePermuted("projection-independence/permute", (views: Views) => {
  const measure = anchorMeasure(views);
  return (arrangement) => averageAnchors(measure(blockOrders(arrangement.partners())));
});

export default defineTest({
  id: "projection-independence",
  title: "Independence through projections",
  method: "a projection-based test of independence",
  family: "rank",
  question: "independence",
  summary:
    "Are two or more sets of columns independent, all of them jointly? Finds a shared size or volatility. For up to about 200 rows.",
  citation: {
    authors: "Roy",
    year: 2020,
    title: "On tests of independence among multiple random vectors of arbitrary dimensions",
  },
  guide: {
    use: "Pick it for tens of rows to about 200, with sets that may have more columns than there are rows, or that sample a curve. Each row in turn is an anchor, and each set is reduced to the other rows' distances from it. That is strong when the sets share their size while being uncorrelated. `projection=linear` suits related directions with noisy lengths. For more rows, `neighbour-rank` is far quicker.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns within a block are in comparable units, or `standardize` is on.",
      "For `projection=linear`, the columns are centred near 0.",
    ],
    statistic: "The mean over the anchors of the sum, or the largest, of the dependence at each bandwidth.",
    details: {
      "n, blocks": "The numbers of rows and of blocks.",
      "sum, max": "Both statistics, whichever was chosen.",
      scales: "For each `bandwidth`: the mean `dependence` over the anchors, and its own `pValue`.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**The view from the best anchor** shows the shape of the dependence, for each of the first pairs of blocks.",
      "**From where the dependence shows** and **The best anchors** say which rows see it.",
      "**Which pairs are related** gives the statistic of each pair of blocks alone.",
      "**At which scale** tells a broad relation from a local pattern.",
      "**The statistic against chance** shows the statistic with each block's rows shuffled on their own.",
    ],
  },
  example: {
    files: ["turbulence.csv"],
    roles: {
      blocks: [
        ["mast_x", "mast_y", "mast_z"],
        ["buoy_x", "buoy_y", "buoy_z"],
      ],
    },
    shows:
      "Gusts at a mast and at a buoy are uncorrelated in every direction, but strong on the same days. Seen from a calm day, the ranks rise together.",
  },
  input: inputs.blocks({ min: 2, minRows: 5 }),
  designs: everyDesign(),
  options: {
    projection: options.choice(["distance", "linear"], {
      default: "distance",
      label: "What is ranked",
      help: "How a block of several columns is turned into one ranking. From each anchor row, it ranks the other rows' distances from it, or their inner products with it.",
    }),
    bandwidth: rankBandwidthOption(),
    aggregate: options.choice(["default", "sum", "max"], {
      default: "default",
      label: "How scales are combined",
      help: "How the evidence from several scales is combined. That is done within each anchor. default is sum for distance, and max for linear.",
    }),
    calibration: options.permutationOnly(),
    resamples: options.resamplesOrAuto(),
    standardize: options.standardize(),
  },

  cost: (size, { bandwidth, resamples }) =>
    addCosts(anchorCost(size, size.blocks ?? 2), {
      operations: (1 + resamples) * size.rows * rankDependenceOperations(size.rows, size.blocks ?? 2, bandwidth),
      bytes: 200 * resamples,
      advice: waysOut({ test: "neighbour-rank", note: "which is far quicker" }, "test a random sample of the rows"),
    }),

  run(input, { projection, bandwidth, resamples, ...settings }, context) {
    const [n, p] = [input.rows, input.blocks.length];
    const linear = projection === "linear";
    const aggregate = settings.aggregate !== "default" ? settings.aggregate : linear ? "max" : "sum";
    const bandwidths = rankBandwidths(bandwidth, p);
    checkRankBandwidths(bandwidths, new RankDependence(n - 1, p, bandwidths).ceilings, n - 1, context);
    if (n > SLOW_ROWS)
      context.warn(
        `This test is slow above ${SLOW_ROWS} rows. neighbour-rank asks the same question far more quickly.`,
      );

    const spaces = input.blocks.map((block) => context.geometry.space(block));
    const points = spaces.map((space) => space.points);
    const ranked = input.blocks.map((block, index) => {
      if (linear) warnIfFarFromZero(points[index], block.columns, "all anchors point the same way", context);
      const { measures } = anchorMeasures(points[index], linear ? "inner-product" : spaces[index].metric);
      return rankFromAnchors(measures, block, context.random.fork("ties").fork(index), context);
    });

    const byAnchor = anchorMeasure({ blocks: ranked, bandwidths })(observedOrders(p, n));
    const observed = averageAnchors(byAnchor);
    const draws = permutationsOf(context.design, resamples, context.random);
    const permuted = permuteBlocks({ blocks: ranked, bandwidths }, draws, context.threads);
    const resampled = {
      statistic: observed[aggregate],
      nullDraws: Float64Array.from(permuted, (draw) => draw[aggregate]),
    };
    const pValues = scalePValues(
      observed.scales,
      permuted.map(({ scales }) => scales),
    );

    return {
      statistic: resampled.statistic,
      pValue: permutationPValue(resampled, draws, context, DEPENDENCE_TOLERANCE),
      draws,
      effect: {
        name: "Dependence",
        value: observed.scales[0],
        help: "At the first bandwidth, from 0 to 1. Few rows lift it above 0.",
      },
      details: {
        ...{ n, blocks: p, sum: observed.sum, max: observed.max },
        scales: observed.scales.map((dependence, scale) => ({
          bandwidth: bandwidths[scale],
          dependence,
          pValue: pValues[scale],
        })),
        resamples: draws.count,
      },
      diagnostics() {
        const contributions = byAnchor.map((values) => COMBINE[aggregate](values));
        const [scatter, table] = anchorCharts(input, points, contributions);
        const ofPair = (a: number, b: number, partners: Int32Array) =>
          averageAnchors(
            anchorMeasure({ blocks: [ranked[a], ranked[b]], bandwidths: rankBandwidths(bandwidth, 2) })(
              blockOrders([partners]),
            ),
          )[aggregate];
        return [
          ...viewCharts(input, ranked, largestIndices(contributions, 1)[0], linear ? "inner product" : "distance"),
          scatter,
          ...(p > 2
            ? measurePairs(input.blocks, { design: context.design, rows: range(n) }, ofPair).map("Statistic")
            : []),
          ...scalePValueChart(bandwidths, pValues, context.alpha),
          nullHistogram(resampled, "Mean dependence over the anchors"),
          table,
        ];
      },
    };
  },
});
