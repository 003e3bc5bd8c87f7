import {
  addCosts,
  columnOf,
  createMatrix,
  definePermuted,
  defineTest,
  everyDesign,
  fromColumns,
  inputs,
  type Matrix,
  nullHistogram,
  options,
  permutationPValue,
  permutationsOf,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import { anchorCost, anchorMeasures, blockOrders, observedOrders, rankFromAnchors } from "../copulas/anchors.js";
import { blockScorer, type Neighbourhoods, type Ranks } from "./block-scores.js";
import { blockBars, neighbourCharts } from "./charts.js";
import { Walk } from "./remaining-ranks.js";

const SLOW_ROWS = 200;

const permuteBlocks = definePermuted("neighbour-rank/permute", (data: Neighbourhoods) => {
  const scoreBlocks = blockScorer(data);
  return (arrangement) => scoreBlocks(new Walk(data.blocks, blockOrders(arrangement.partners())));
});

/** With one other block, the three ways of scoring are the same. */
const methodFor = (ranks: Ranks, blocks: number): Ranks => (blocks === 2 && ranks !== "mmd" ? "coordinate" : ranks);

function inCommonUnit(measured: readonly { measures: Matrix; unit: number }[]): Matrix[] {
  const largest = Math.max(...measured.map(({ unit }) => unit));
  return measured.map(({ measures: { rows, values }, unit }) =>
    createMatrix(rows, rows, (i, j) => (values[i * rows + j] * unit) / largest),
  );
}

export default defineTest({
  id: "neighbour-rank",
  title: "Ranks of nearest neighbours",
  method: "a test on the ranks of nearest neighbours",
  family: "rank",
  question: "independence",
  summary:
    "Are two or more sets of columns independent, and which set is tied to the rest? Finds shared scale and mixtures. No bandwidth.",
  citation: {
    authors: "Roy",
    year: 2020,
    title: "On tests of independence among multiple random vectors of arbitrary dimensions",
  },
  guide: {
    use: "Pick it for three or more sets of columns, or for sets that are uncorrelated but may share their scale. It asks whether rows that are close in one set are unusually close, or unusually far apart, in the others. It is far quicker than `projection-independence`. No proof says that it finds every kind of dependence.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns within a block are in comparable units, or `standardize` is on. `ranks=univariate` and `spatial` also need that across the blocks.",
    ],
    statistic: "The sum of the blocks' scores, or the largest.",
    details: {
      "n, blocks": "The numbers of rows and of blocks.",
      perBlock: "Each block's score, in the order given.",
      "sum, max": "Both statistics, whichever was chosen.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**Which block is tied to the rest** compares each block's score with chance.",
      "**Close with close, or close with far** gives the sign of the dependence for each pair of blocks.",
      "**Near neighbours or far ones** tells a local dependence from a broad one.",
      "**The statistic against chance** shows the statistic with each block's rows shuffled on their own.",
    ],
  },
  example: {
    files: ["turbulence.csv"],
    roles: {
      blocks: [
        ["mast_x", "mast_y", "mast_z"],
        ["buoy_x", "buoy_y", "buoy_z"],
        ["lab_x", "lab_y", "lab_z"],
      ],
    },
    shows:
      "Gusts at a mast and at a buoy are uncorrelated, but strong on the same days; a wind tunnel in the lab knows nothing of the weather. The bars single out the first two.",
  },
  input: inputs.blocks({ min: 2, minRows: 5 }),
  designs: everyDesign(),
  options: {
    ranks: options.choice(["coordinate", "univariate", "spatial", "mmd"], {
      default: "coordinate",
      label: "How neighbours are ranked",
      help: "How the closeness of a row's neighbour is judged in the other blocks. It is ranked in each on its own, in all together, by a spatial rank, or by the MMD of its ranks from uniform. The last two are slow.",
    }),
    aggregate: options.choice(["sum", "max"], {
      default: "sum",
      label: "How blocks are combined",
      help: "How the blocks' scores are combined. max suits a dependence that involves few of many blocks.",
    }),
    calibration: options.permutationOnly(),
    resamples: options.resamplesOrAuto(),
    standardize: options.standardize(),
  },

  cost(size, { ranks, resamples }) {
    const { rows, blocks = 2 } = size;
    const method = methodFor(ranks, blocks);
    const perNeighbour = {
      coordinate: 100 + rows / 50,
      univariate: 200 * Math.log2(rows),
      spatial: 40 * rows,
      mmd: 20 * rows,
    }[method];
    return addCosts(anchorCost(size, blocks), {
      operations: (1 + resamples) * blocks * (blocks - 1) * rows ** 2 * perNeighbour,
      bytes: 8 * blocks * rows ** 2 + (50 + 8 * blocks) * resamples,
      bytesPerThread: method === "mmd" ? (12 + 4 * blocks) * rows ** 2 : 0,
      advice: "Keep ranks=coordinate, use fewer resamples, or test a random sample of the rows.",
    });
  },

  run(input, { ranks, aggregate, resamples, standardize }, context) {
    const [n, p] = [input.rows, input.blocks.length];
    const method = methodFor(ranks, p);
    const mixesBlocks = method === "univariate" || method === "spatial";
    if (n > SLOW_ROWS && (method === "spatial" || method === "mmd"))
      warnWithRemedy(context.warn, `ranks=${method} is slow above ${SLOW_ROWS} rows.`, {
        words: "ranks=coordinate is far quicker",
        offers: [{ options: { ranks: "coordinate" } }],
      });
    if (mixesBlocks && !standardize) {
      const columns = input.blocks.flatMap(({ data }) =>
        Array.from({ length: data.columns }, (_, k) => columnOf(data, k)),
      );
      // Only for its warning: here one block's units can drown another's.
      context.geometry.space({ data: fromColumns(columns), columns: input.blocks.flatMap((block) => block.columns) });
    }

    const measured = input.blocks.map((block) => {
      const { points, metric } = context.geometry.space(block);
      return anchorMeasures(points, metric);
    });
    const blocks = measured.map(({ measures }, index) =>
      rankFromAnchors(measures, input.blocks[index], context.random.fork("ties").fork(index), context),
    );
    const data = { method, blocks, distances: mixesBlocks ? inCommonUnit(measured) : [] };

    const walk = new Walk(blocks, observedOrders(p, n));
    const perBlock = blockScorer(data)(walk);
    const draws = permutationsOf(context.design, resamples, context.random);
    const permuted = permuteBlocks(data, draws, context.threads);
    const combined = (scores: readonly number[]) => (aggregate === "sum" ? sum(scores) : Math.max(...scores));
    const resampled = { statistic: combined(perBlock), nullDraws: Float64Array.from(permuted, combined) };

    return {
      statistic: resampled.statistic,
      pValue: permutationPValue(resampled, draws, context, 1e-9 * (1 + resampled.statistic)),
      draws,
      effect: {
        name: "Mean score",
        value: Math.max(...perBlock) / (n * (n - 2)),
        help: "How far the neighbours in one block are neighbours in the others, in the block that shows it most. Near 0 for none.",
      },
      details: { n, blocks: p, perBlock, sum: sum(perBlock), max: Math.max(...perBlock), resamples: draws.count },
      diagnostics: () => [
        blockBars(input.blocks, perBlock, permuted),
        ...neighbourCharts(input.blocks, walk, method === "mmd").reverse(),
        nullHistogram(resampled, aggregate === "sum" ? "Sum of the blocks' scores" : "Largest of the blocks' scores"),
      ],
    };
  },
});
