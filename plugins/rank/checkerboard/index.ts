import {
  counted,
  definePermuted,
  defineTest,
  type Design,
  everyDesign,
  inputs,
  nullHistogram,
  options,
  permutationsOf,
  Refusal,
} from "nullbench/plugin";
import { rankBandwidths } from "../copulas/bandwidths.js";
import { scalePValueChart } from "../copulas/charts.js";
import { entriesOfPartners } from "../copulas/partners.js";
import { aggregateOption, checkRankBandwidths, combineScales, rankBandwidthOption } from "../copulas/scales.js";
import { pairCharts } from "./charts.js";
import { CheckerboardDependence } from "./copula.js";
import { codeColumn, type CodedColumn, MOST_TABULATED } from "./interval-kernel.js";

const MOST_PAIR_VISITS = 2e13;

const permuteColumns = definePermuted(
  "checkerboard/permute",
  ({ columns, bandwidths }: { columns: readonly CodedColumn[]; bandwidths: readonly number[] }) => {
    const measure = new CheckerboardDependence(columns, bandwidths);
    const [first, ...others] = columns.map(({ codes }) => codes);
    return (arrangement) =>
      measure.dependence([first, ...arrangement.partners().map((own, index) => entriesOfPartners(own, others[index]))]);
  },
);

/** The time depends on the ties, which `cost` cannot see. */
function checkWork(columns: readonly CodedColumn[], rows: number, passes: number, design: Design): void {
  const combinations = columns.reduce((product, { distinct }) => product * distinct.length, 1);
  const cells = combinations > 4 * rows ? rows : Math.min(rows, combinations);
  if (passes * columns.length * cells ** 2 <= MOST_PAIR_VISITS) return;
  const instead = design.structure ? "copula-kernel with fewer resamples" : "copula-kernel with calibration=gamma";
  throw new Refusal(
    `checkerboard on ${counted(rows, "row")} with so few ties would take many hours. Round the columns to fewer values, or use ${instead}.`,
  );
}

export default defineTest({
  id: "checkerboard",
  title: "Checkerboard copula test",
  method: "the checkerboard copula test",
  family: "rank",
  question: "independence",
  summary:
    "Are two or more columns of ratings, counts, flags or rounded values independent, all of them jointly? Takes ties as they are.",
  citation: {
    authors: "Roy",
    year: 2020,
    title: "On tests of independence among multiple random vectors of arbitrary dimensions",
  },
  guide: {
    use: "Pick it when columns have ties: ratings, counts, 0/1 flags, rounded measurements, or a mix of those with continuous ones. It is `copula-kernel` with each tied value spread evenly over the ranks that it covers. Unlike a chi-square test it uses the order of the values, and needs no least count in a cell.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "Each column's values have an order, and are coded as numbers.",
    ],
    statistic: "The largest `dependence` over the bandwidths, or with `aggregate=sum` their sum.",
    details: {
      "n, variables": "The numbers of rows and of columns.",
      distinct: "How many different values each column has.",
      scales:
        "For each `bandwidth`: the `mmd` from independence, the same as a `dependence` from 0 to 1 (ties keep it below 1), and its own `pValue`.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**The checkerboard** shows which combinations of the most related pair's values are more or less common than independence would make them.",
      "**Which pairs are related** gives the dependence of each pair. A rejection with no strong pair involves three or more columns.",
      "**At which scale** tells a broad relation from a local pattern.",
      "**The statistic against chance** shows the statistic with each column shuffled on its own.",
    ],
  },
  example: {
    files: ["reviews.csv"],
    roles: { columns: ["stars", "photos", "verified"] },
    shows:
      "Reviewers who give one star or five add more photos than those in between, which a rank correlation misses. Whether the purchase was verified has nothing to do with either.",
  },
  input: inputs.columns({ min: 2, minRows: 4 }),
  usesRanks: true,
  designs: everyDesign(),
  options: {
    bandwidth: rankBandwidthOption(),
    aggregate: aggregateOption(),
    calibration: options.permutationOnly(),
    resamples: options.resamplesOrAuto({ autoWhen: { aggregate: ["max", "sum"] } }),
  },
  advice: ({ tiedShare }) =>
    tiedShare >= 0.5
      ? {
          score: 0.65,
          reason: "The columns have few distinct values, and it takes ties as they are. Are they related?",
        }
      : undefined,

  cost({ rows, columns }, { bandwidth, resamples }) {
    const scales = rankBandwidths(bandwidth, columns).length;
    // A long file is taken to have ties; `run` refuses it if it has not.
    const cells = Math.min(rows, 2000);
    const tabulated = Math.min(rows, MOST_TABULATED);
    // Each list has some hundred bytes of its own, which is most of the memory on a wide table.
    const tables = scales * columns * (32 * rows + 8 * tabulated ** 2 + 400 * (tabulated + 5));
    return {
      operations: resamples * columns * (200 * rows + 10 * scales * cells ** 2),
      bytes: tables + 24 * rows * columns + 100 * resamples,
      bytesPerThread: tables,
      advice: "Use fewer resamples or bandwidths, or test a random sample of the rows.",
    };
  },

  run(input, { bandwidth, aggregate, resamples }, context) {
    const columns = input.blocks.map(({ data }) => codeColumn(data.values));
    const bandwidths = rankBandwidths(bandwidth, columns.length);
    const draws = permutationsOf(context.design, resamples, context.random);
    checkWork(columns, input.rows, draws.count * bandwidths.length, context.design);
    const measure = new CheckerboardDependence(columns, bandwidths);
    checkRankBandwidths(bandwidths, measure.ceilings, input.rows, context);

    const observed = measure.dependence(columns.map(({ codes }) => codes));
    const permuted = permuteColumns({ columns, bandwidths }, draws, context.threads);
    const { resampled, pValue, pValues } = combineScales(aggregate, observed, permuted, draws, context);

    return {
      statistic: resampled.statistic,
      pValue,
      draws,
      effect: {
        name: "Dependence",
        value: observed[0],
        help: "At the first bandwidth, from 0 to 1. Ties keep it below 1, and few rows lift it above 0.",
      },
      details: {
        n: input.rows,
        variables: columns.length,
        distinct: columns.map(({ distinct }) => distinct.length),
        scales: observed.map((dependence, scale) => ({
          bandwidth: bandwidths[scale],
          mmd: dependence * Math.sqrt(measure.ceilings[scale]),
          dependence,
          pValue: pValues[scale],
        })),
        resamples: draws.count,
      },
      diagnostics: () => [
        ...pairCharts(input, columns, context.design),
        ...scalePValueChart(bandwidths, pValues, context.alpha),
        nullHistogram(resampled, "Dependence"),
      ],
    };
  },
});
