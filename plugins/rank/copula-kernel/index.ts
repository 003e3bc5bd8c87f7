import {
  type Blocks,
  chiSquaredTail,
  type Context,
  definePermuted,
  defineTest,
  type Draws,
  everyDesign,
  inputs,
  joinMessages,
  listedInQuotes,
  nullHistogram,
  options,
  permutationsOf,
  randomRanks,
  Refusal,
  remedied,
  SMALLEST_P_VALUE,
  type Threads,
  waysOut,
} from "nullbench/plugin";
import { rankBandwidths } from "../copulas/bandwidths.js";
import { scalePValueChart } from "../copulas/charts.js";
import { entriesOfPartners } from "../copulas/partners.js";
import { inOrderOfFirst, RankDependence, rankDependenceOperations } from "../copulas/rank-kernel.js";
import { aggregateOption, checkRankBandwidths, combineScales, rankBandwidthOption } from "../copulas/scales.js";
import { pairCharts } from "./charts.js";
import { nullMoments } from "./null-moments.js";

const SLOW_ROWS = 4000;

/** From 0. Ties are broken at random in each column on its own: by the file's order, they would look like dependence. */
function rankColumns({ blocks, rows }: Blocks, { random, warn }: Context): Int32Array[] {
  const tied = blocks.filter(({ data }) => new Set(data.values).size < rows).map(({ columns }) => columns[0]);
  if (tied.length > 0) {
    warn(
      `Equal values in ${listedInQuotes(tied)} were ranked at random, so the result depends on the seed. The test checkerboard takes ties as they are.`,
    );
  }
  return blocks.map(({ data }, column) =>
    randomRanks(data.values, random.fork("ties").fork(column)).map((rank) => rank - 1),
  );
}

interface Ranked {
  readonly ranks: readonly Int32Array[];
  readonly bandwidths: readonly number[];
  readonly independent: boolean;
}

const permuteRanks = definePermuted("copula-kernel/null", ({ ranks, bandwidths, independent }: Ranked) => {
  const [first, ...others] = ranks;
  const measure = new RankDependence(first.length, ranks.length, bandwidths);
  return (arrangement) => {
    const partners = arrangement.partners();
    // The ranks of independent rows are any permutations, whatever the data. Under a design they are not.
    if (independent) return measure.dependence(partners);
    const moved = others.map((column, index) => entriesOfPartners(partners[index], column));
    return measure.dependence(inOrderOfFirst([first, ...moved]));
  };
});

let latest: { readonly key: string; readonly permuted: readonly (readonly number[])[] } | undefined;

/** For independent rows the draws do not depend on the data, so all the pairs of a screen share them. */
function nullDrawsOf(ranked: Ranked, draws: Draws, threads: Threads) {
  if (!ranked.independent) return permuteRanks(ranked, draws, threads);
  const key = JSON.stringify([draws.key, draws.design, ranked.bandwidths]);
  if (latest?.key !== key || latest.permuted.length < draws.count)
    latest = { key, permuted: permuteRanks(ranked, draws, threads) };
  return latest.permuted.slice(0, draws.count);
}

function gammaTest(measure: RankDependence, dependence: number, p: number, bandwidth: number) {
  const moments = nullMoments(measure.kernels[0], p, bandwidth);
  const { nullMean, nullVariance } = moments;
  if (nullVariance === 0)
    throw new Refusal(
      remedied(`At a bandwidth of ${bandwidth} the gamma law's variance is lost to rounding.`, {
        options: { calibration: "permutation" },
      }),
    );
  const scaled = measure.kernels[0].n * dependence ** 2 * measure.ceilings[0];
  // A gamma law is a chi-square with twice its shape, times half its scale.
  const pValue = Math.max(
    SMALLEST_P_VALUE,
    chiSquaredTail((2 * scaled * nullMean) / nullVariance, (2 * nullMean ** 2) / nullVariance),
  );
  return { pValue, pValues: [pValue], moments, resampled: undefined, draws: undefined };
}

export default defineTest({
  id: "copula-kernel",
  title: "Copula kernel test",
  method: "the copula kernel test",
  family: "rank",
  question: "independence",
  summary:
    "Are two or more continuous columns independent, all of them jointly? Uses only ranks, so units and outliers do not matter.",
  citation: {
    authors: "Roy",
    year: 2020,
    title: "On tests of independence among multiple random vectors of arbitrary dimensions",
  },
  guide: {
    use: "Pick it for continuous columns, above all for three or more: it finds curved relations, and dependence that no pair shows. If you expect a relation that only rises or falls, `bandwidth=median` has more power. With ties use `checkerboard`, and for sets of columns `neighbour-rank` or `projection-independence`. Above a few thousand rows, `bandwidth=median` with `calibration=gamma` needs no resampling.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Under a design the p-value is found by permutation.",
      "Ties are rare. They are broken at random, which keeps the level but costs power.",
    ],
    statistic: "The largest `dependence` over the bandwidths, or with `aggregate=sum` their sum.",
    details: {
      "n, variables": "The numbers of rows and of columns.",
      scales:
        "For each `bandwidth`: the `dependence`, which is near 0 for independence and 1 for columns that all rise or fall together, and its own `pValue`.",
      "nullMean, nullVariance":
        "With `calibration=gamma`: the moments of the rows times the squared MMD under independence.",
      resamples: "With `calibration=permutation`: how many permutations were drawn.",
    },
    charts: [
      "**Where the ranks gather** plots the most related pair's ranks over a map of their excess density.",
      "**Which pairs are related** gives the dependence of each pair. A rejection with no strong pair involves three or more columns.",
      "**At which scale** tells a broad relation from a local pattern.",
      "**The statistic against chance** shows the statistic with each column shuffled on its own.",
    ],
  },
  example: {
    files: ["switches.csv"],
    roles: { columns: ["a", "b", "c"] },
    shows:
      "Three signals, of which any two are independent; but the sign of the third is the product of the others' signs. No pair is outlined in the map, and yet the test rejects.",
  },
  input: inputs.columns({ min: 2, minRows: 4 }),
  usesRanks: true,
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    bandwidth: rankBandwidthOption(),
    aggregate: aggregateOption(),
    calibration: options.calibration(["permutation", "gamma"], {
      default: "permutation",
      help: "permutation is exact. gamma fits a law to the exact mean and variance, needs no resampling, and takes one bandwidth.",
    }),
    resamples: options.resamplesOrAuto({
      autoWhen: { aggregate: ["max", "sum"] },
      when: { calibration: ["permutation"] },
    }),
  },
  advice: ({ columns, tiedShare }) =>
    columns > 2 && columns <= 10 && tiedShare === 0
      ? {
          score: 0.55,
          reason: `Are all ${columns} columns independent? Uses ranks, so units and outliers do not matter.`,
        }
      : undefined,

  cost: ({ rows, columns }, { bandwidth, calibration, resamples }) => ({
    operations: (calibration === "gamma" ? 1 : 1 + resamples) * rankDependenceOperations(rows, columns, bandwidth),
    bytes: rows * (12 * columns + 200) + 100 * resamples,
    advice: joinMessages(
      waysOut({ options: { bandwidth: "median", calibration: "gamma" }, note: "which needs no resampling" }),
      "Under a design, use fewer resamples.",
    ),
  }),

  run(input, { bandwidth, aggregate, calibration, resamples }, context) {
    const [n, p] = [input.rows, input.blocks.length];
    const bandwidths = rankBandwidths(bandwidth, p);
    if (calibration === "gamma" && bandwidths.length > 1) {
      throw new Refusal(
        remedied(
          `calibration=gamma takes one bandwidth, and there are ${bandwidths.length}.`,
          { options: { bandwidth: "median" } },
          "give one number",
        ),
      );
    }
    const independent = !context.design.structure;
    if (calibration === "permutation" && n > SLOW_ROWS && p > 2 && independent)
      context.warn("With so many rows, bandwidth=median and calibration=gamma are far quicker.");
    const measure = new RankDependence(n, p, bandwidths);
    checkRankBandwidths(bandwidths, measure.ceilings, n, context);

    const ranks = rankColumns(input, context);
    const observed = measure.dependence(inOrderOfFirst(ranks));
    function permutationTest() {
      const draws = permutationsOf(context.design, resamples, context.random);
      const permuted = nullDrawsOf({ ranks, bandwidths, independent }, draws, context.threads);
      return { ...combineScales(aggregate, observed, permuted, draws, context), draws, moments: {} };
    }
    const { pValue, pValues, resampled, draws, moments } =
      calibration === "gamma" ? gammaTest(measure, observed[0], p, bandwidths[0]) : permutationTest();

    return {
      statistic: resampled?.statistic ?? observed[0],
      pValue,
      draws,
      effect: {
        name: "Dependence",
        value: observed[0],
        help: "At the first bandwidth: 1 for columns that all rise or fall together. Few rows lift it above 0.",
      },
      details: {
        n,
        variables: p,
        scales: bandwidths.map((width, scale) => ({
          bandwidth: width,
          dependence: observed[scale],
          pValue: pValues[scale],
        })),
        ...moments,
        resamples: draws?.count,
      },
      diagnostics: () => [
        ...pairCharts(input, ranks, context.design),
        ...scalePValueChart(bandwidths, pValues, context.alpha),
        ...(resampled ? [nullHistogram(resampled, "Dependence")] : []),
      ],
    };
  },
});
