import {
  addCosts,
  type Block,
  centredProducts,
  clamp,
  defineTest,
  everyDesign,
  inputs,
  listedInQuotes,
  nullHistogram,
  observedAndNull,
  options,
  permutationPValue,
  permutationsOf,
  permutedProductsCost,
  productTolerance,
  Refusal,
  waysOut,
} from "nullbench/plugin";
import { centredOnMean, productsOf } from "nullbench/unstable";
import { about } from "./about.js";
import { coordinatesChart, distanceScatter } from "./charts.js";
import { rankedDistances, rankedDistancesCost } from "./ranks.js";

/** For each alternative: what is large when it holds, its name on a chart, and how the first distance goes with the second. */
const ALTERNATIVES = {
  greater: { evidence: (r: number) => r, label: "Mantel's r", goes: "rise with" },
  less: { evidence: (r: number) => -r, label: "Mantel's r, with its sign turned", goes: "fall with" },
  "two-sided": { evidence: Math.abs, label: "Mantel's r, without its sign", goes: "are correlated with" },
};

// Distances whose spread is within so many times their rounding are equal.
const LEAST_CONTRAST = 1e4;

const nameOf = ({ columns }: Block) => listedInQuotes(columns, "and", 3);

export default defineTest({
  ...about,
  input: inputs.blocks({ min: 2, max: 2, minRows: 4 }),
  designs: everyDesign(),
  options: {
    distance: options.blockDistances(),
    method: options.choice(["pearson", "spearman"], {
      default: "pearson",
      label: "Kind of correlation",
      help: "How the two distances are correlated. pearson takes them as they are; spearman takes their ranks, which suits a relation that levels off.",
    }),
    alternative: options.choice(["greater", "less", "two-sided"], {
      default: "greater",
      label: "Direction to look for",
      help: "Which sign of the correlation counts as evidence. greater is the usual question: whether close rows are close in both ways.",
    }),
    resamples: { ...options.resamplesOrAuto(), label: "Permutations" },
    standardize: options.standardize(),
  },
  advice: ({ distance }) =>
    distance === "bray-curtis"
      ? { score: 0.65, reason: "The usual test of whether communities grow less alike as other columns do." }
      : undefined,

  cost(size, { method, resamples }) {
    const ranking = method === "spearman" ? rankedDistancesCost(size.rows) : {};
    return addCosts(permutedProductsCost(size, resamples), ranking, ranking, {
      advice: waysOut(
        ...(method === "spearman" ? [{ options: { method: "pearson" } }] : []),
        "use fewer resamples",
        "test a random sample of the rows",
      ),
    });
  },

  run(input, { method, alternative, resamples }, context) {
    const { threads } = context;
    const spaces = input.blocks.map((block) => context.geometry.space(block));
    const [a, b] = spaces
      .map((space) => (method === "spearman" ? rankedDistances(space) : space))
      .map(({ points, metric }) =>
        centredOnMean({ name: "distance", exponent: 1, offset: 0, metric }, points, threads),
      );
    const products = centredProducts(a, b, threads);
    const lengths = [products.aa, products.bb].map(Math.sqrt);
    const flat = [a, b].findIndex(({ rounding }, side) => lengths[side] / input.rows <= LEAST_CONTRAST * rounding);
    if (flat >= 0) {
      throw new Refusal(
        `The distances in ${nameOf(input.blocks[flat])} are all equal, so they have no correlation with any others. Choose other columns, or another distance.`,
      );
    }

    const draws = permutationsOf(context.design, resamples, context.random);
    const asCorrelation = (product: number) => clamp(product / lengths[0] / lengths[1], -1, 1);
    const correlations = productsOf(a, b, draws, threads).total.map(asCorrelation);
    const { evidence, label, goes } = ALTERNATIVES[alternative];
    const resampled = observedAndNull(correlations.map(evidence));
    const [statistic] = correlations;
    return {
      statistic,
      pValue: permutationPValue(resampled, draws, context, asCorrelation(productTolerance(a, b, products))),
      draws,
      claim: `the distances in ${nameOf(input.blocks[0])} ${goes} those in ${nameOf(input.blocks[1])}`,
      effect: {
        name: "Mantel's r",
        value: statistic,
        neutral: 0,
        help: "The correlation of the two distances over the pairs of rows, from -1 to 1.",
      },
      details: { n: input.rows, resamples: draws.count },
      diagnostics: () => [
        distanceScatter(input, spaces),
        coordinatesChart(input, spaces),
        nullHistogram(resampled, label),
      ],
    };
  },
});
