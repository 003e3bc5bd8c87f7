import {
  addCosts,
  defineTest,
  everyDesign,
  groupSumsCost,
  inputs,
  type InputSize,
  nullHistogram,
  options,
  permutationPValue,
  permutedProductsCost,
  quoted,
  Refusal,
  remedied,
  requireVariation,
  type RunContext,
  type Samples,
  takeRows,
  type Term,
} from "nullbench/plugin";
import { describePairs, groupCoordinatesChart, pairCharts, pairTestsCost, testPairs } from "nullbench/unstable";
import { about } from "./about.js";
import { fRatio, partition, type Table } from "./partition.js";

function checkDesign(given: readonly Term[], { design }: RunContext): void {
  const role = design.structure?.roles.find((own) => own !== "strata");
  if (given.length > 0 && role)
    throw new Refusal(
      `With --given, permanova permutes single rows, so it cannot take --${role}. Leave out one of the two, or use --strata.`,
    );
}

function requireF(table: Table, { given }: Samples["terms"]): number {
  const statistic = fRatio(table);
  if (statistic !== undefined) return statistic;
  if (table.df[0] === 0)
    throw new Refusal(
      "The --given columns already tell the groups apart, so the groups have 0 degrees of freedom. Leave out the column that does.",
    );
  const model = given.length > 0 ? "the groups and the --given columns" : "the groups";
  if (table.df[1] === 0)
    throw new Refusal(
      `There are only as many rows as ${model} take up, which leaves 0 degrees of freedom within the groups. Add rows.`,
    );
  throw new Refusal(
    remedied(`Nothing varies within ${model}, so there is no F ratio.`, { test: "energy", note: "which needs none" }),
  );
}

const takeTerm = (term: Term, rows: Int32Array): Term => ({
  ...term,
  values: Float64Array.from(rows, (row) => term.values[row]),
});

function partitionCost(size: InputSize, groups: number, resamples: number) {
  if (!size.given) return groupSumsCost({ name: "distance", exponent: 2, offset: 0 }, size, groups, resamples);
  const products = permutedProductsCost({ ...size, columns: size.columns + size.given + groups }, resamples);
  return { ...products, operations: 2 * products.operations };
}

export default defineTest({
  ...about,
  input: inputs.samples({
    minGroups: 2,
    minRows: 1,
    terms: {
      given: {
        label: "Given",
        help: "The columns to allow for, such as batch or depth. Text is a factor, and a number acts along a straight line.",
        takes: "columns",
      },
    },
  }),
  designs: everyDesign(),
  options: {
    distance: options.distance(),
    resamples: { ...options.resamplesOrAuto(), label: "Permutations" },
    standardize: options.standardize(),
  },
  advice: ({ distance }) =>
    distance === "bray-curtis"
      ? {
          score: 0.99,
          reason:
            "The usual test of whether communities differ, on Bray-Curtis distances, with the share that the groups explain.",
        }
      : undefined,

  cost: (size, { resamples }) =>
    addCosts(
      partitionCost(size, size.groups.length, resamples),
      pairTestsCost(size, resamples, (rows, each) => partitionCost({ ...size, rows }, 2, each)),
      {
        bytes: 16 * size.rows * size.columns,
        advice: "Use fewer resamples or groups, or a random sample of the rows.",
      },
    ),

  run(samples, { resamples }, context) {
    const { alpha } = context;
    const { given } = samples.terms;
    const names = samples.groups.map(({ name }) => name);
    checkDesign(given, context);
    requireVariation(samples.pooled, samples.columns);
    const space = context.geometry.space(samples);
    const squared = space.distance({ exponent: 2 });

    const all = partition(squared, space.points, given, { ...context, resamples });
    const { between, within, total, df, draws } = all;
    const statistic = requireF(all, samples.terms);
    const pValue = permutationPValue(all, draws, context, all.tolerance);

    const rejects = pValue <= alpha;
    const pairTests =
      names.length > 2
        ? testPairs(samples, { resamples, rejects }, context, (rows, permuting) =>
            partition(
              squared,
              takeRows(space.points, rows),
              given.map((term) => takeTerm(term, rows)),
              permuting,
            ),
          )
        : undefined;
    const pairs = pairTests?.tests.map(({ a, b, found, pValue, pAdjusted }) => {
      const rSquared = found.total > 0 ? found.between / found.total : 0;
      return { a, b, statistic: fRatio(found) ?? null, rSquared, pValue, pAdjusted };
    });
    const lacking = pairs?.find((pair) => pair.statistic === null);
    if (lacking)
      context.warn(
        `Some pairs, such as ${quoted(lacking.a)} and ${quoted(lacking.b)}, have no F ratio: too few rows are left in them, or nothing varies.`,
      );

    return {
      statistic,
      pValue,
      draws,
      finding: pairs && rejects ? describePairs(pairs, alpha, pairTests?.couldPass) : undefined,
      effect: {
        name: "R²",
        value: between / total,
        help: "The share of the squared distances that the groups explain, from 0 to 1.",
      },
      details: {
        groups: names,
        sizes: context.design.sizes,
        df,
        between,
        within,
        total,
        resamples: draws.count,
        pairResamples: pairTests?.resamples,
        pairs,
      },
      diagnostics: () => [
        groupCoordinatesChart(samples, space),
        ...(pairs
          ? pairCharts(
              pairs.map((pair) => ({ ...pair, value: pair.rSquared })),
              { names, measure: "R²", alpha },
            )
          : []),
        nullHistogram({ statistic, nullDraws: all.nullDraws.map(all.asF) }, "Pseudo-F"),
      ],
    };
  },
});
