import {
  benjaminiHochberg,
  defineTest,
  inputs,
  largestIndices,
  listed,
  listedInQuotes,
  mean,
  type Networks,
  nullHistogram,
  quoted,
  Refusal,
  type RunContext,
  SMALLEST_P_VALUE,
  sum,
} from "nullbench/plugin";
import { about, mesoscaleOptions, RESAMPLES } from "./about.js";
import { analyse } from "./analysis.js";
import { differenceMaps, loadingBars, networkScatter, screePlot } from "./charts.js";
import { endsOf, type Layout, readNetworks, type TestedSet } from "./edges.js";
import { permuteNetworks } from "./permute.js";
import { warnIfLawIsRough } from "./set-test.js";
import { requireSplittable, shareAsObserved } from "./shares.js";
import { type Study, studyOf } from "./study.js";

const SCALE_NOTES = { gaussian: "", binary: " (log odds)", count: " (log)" };

function checkAgainstDesign({ sets, settings }: Study, { design, warn }: RunContext): void {
  if (!design.structure && settings.resamples !== RESAMPLES)
    warn("The option resamples has no effect here: it matters only with --subject or --strata.");
  if (!design.structure || sets.length === 1) return;
  throw new Refusal(
    `With --subject or --strata one set of pairs is tested at a time, and the table pairs names ${sets.length}. ` +
      "Run each on its own, with the others in --table masked=FILE, and adjust the p-values for their number.",
  );
}

function sayWhere({ nodes, groups }: Networks, layout: Layout, { pairs }: TestedSet, tested: Float64Array): string {
  const largest = largestIndices(tested.map(Math.abs), 3);
  const alike = largest.filter((place) => tested[place] * tested[largest[0]] > 0);
  const names = alike.map((place) =>
    endsOf(layout, pairs[place])
      .map((node) => nodes[node])
      .join(layout.directed ? "→" : "–"),
  );
  return `The fitted difference is largest on ${listed(names)}, where ${quoted(groups[tested[largest[0]] > 0 ? 0 : 1].name)} is higher.`;
}

export default defineTest({
  ...about,
  input: inputs.networks({
    tables: {
      pairs: {
        help: "In place of rows and cols: the pairs to test, in columns from and to. A column set tests several sets, each on its own.",
      },
      masked: { help: "Pairs, in columns from and to, that are neither learned from nor tested." },
    },
  }),
  designs: {
    takes: ["subject", "strata"],
    // The first half of each group in file order has no counterpart in another arrangement.
    options: { shuffle: [true] },
    instead:
      "No test of networks takes a series. Name short periods in a column, and give that to --subject or --strata.",
  },
  options: mesoscaleOptions,
  advice: ({ groups, nodeNames = [] }) =>
    Math.min(...groups) >= 4
      ? {
          score: 0.9,
          reason:
            "Each row is an edge. Learns patterns from half of the networks, and tests all connections in the others.",
          options: { rows: nodeNames, projection: "split" },
        }
      : undefined,

  cost({ nodes = 0, groups, rows: listedEdges, wholes }, { rows, cols, dimension, projection, correction, resamples }) {
    const pairs = rows.length > 0 ? rows.length * (cols.length || rows.length) : nodes ** 2 / 4;
    const directions = dimension ** 2 + (correction === "degree" ? 2 * Math.sqrt(pairs) : 1);
    const once =
      (projection === "impute" ? 50 : 1) * nodes ** 2 * (2 * nodes + 1000 * dimension) +
      40 * sum(groups) * nodes ** 2 +
      400 * pairs * directions ** 2;
    const working = 100 * nodes ** 2 + 24 * pairs * (sum(groups) + 3 * directions);
    return {
      operations: once * (wholes ? 1 + resamples : 1),
      bytes: working + 28 * listedEdges,
      bytesPerThread: wholes ? working : 0,
      advice: `${wholes ? "Use fewer resamples, or set projection=one-step. Or keep" : "Keep"} fewer nodes, or merge them into regions.`,
    };
  },

  run(input, settings, context) {
    const { projection } = settings;
    const study = studyOf(input, settings, context);
    const { layout, edges, sets } = study;
    checkAgainstDesign(study, context);
    if (projection === "split") requireSplittable(input);
    const groups = readNetworks(input, layout, sets, context);
    const shares = shareAsObserved(groups, settings, context);
    const { lesson, results } = analyse(study, shares, context);

    const permuted =
      context.design.structure && permuteNetworks({ study, networks: groups.flat() }, results[0].statistic, context);
    if (!permuted) for (const { design, df } of results) warnIfLawIsRough(design, edges, df, context);
    const pValues = permuted ? [permuted.pValue] : results.map(({ pValue }) => Math.max(SMALLEST_P_VALUE, pValue));
    const adjusted = benjaminiHochberg(pValues);
    const least = pValues.indexOf(Math.min(...pValues));
    const [{ statistic, df, dfDenominator, dispersion, tested, design, patterns }, set] = [results[least], sets[least]];
    const differing = sets.filter((_, at) => adjusted[at] <= context.alpha).map(({ name }) => name);
    const inSets = sets.length > 1 ? `It shows in ${listedInQuotes(differing)}. ` : "";
    return {
      statistic,
      pValue: adjusted[least],
      draws: permuted?.draws,
      claim: "the chosen connections differ",
      finding: differing.length > 0 ? inSets + sayWhere(input, layout, set, tested) : undefined,
      effect: {
        name: "Typical difference",
        value: Math.sqrt(mean(tested.map((gap) => gap * gap))),
        help: "The root mean square of the fitted differences on the tested connections. Chance alone keeps it above 0.",
      },
      details: {
        ...{ df, dfDenominator, dispersion, resamples: permuted?.draws.count },
        ...{ pairs: set.pairs.length, nodes: layout.nodes, iterations: patterns?.iterations },
        ...{ networksX: input.groups[0].networks.length, networksY: input.groups[1].networks.length },
        sets:
          sets.length > 1
            ? results.map((result, at) => ({
                name: sets[at].name,
                statistic: result.statistic,
                df: result.df,
                pValue: pValues[at],
                adjustedP: adjusted[at],
                reject: adjusted[at] <= context.alpha,
              }))
            : undefined,
      },
      diagnostics: () => [
        ...differenceMaps(input, lesson, set.pairs, tested, SCALE_NOTES[edges]),
        ...networkScatter(input, shares.testing, design),
        screePlot(lesson),
        ...(patterns && projection !== "block" ? loadingBars(input, patterns, layout) : []),
        ...(permuted ? [nullHistogram(permuted.resampled, edges === "gaussian" ? "F" : "Wald statistic")] : []),
      ],
    };
  },
});
