import {
  addCosts,
  bandwidthOf,
  criticalValue,
  defineTest,
  extent,
  inputs,
  medianDistanceCost,
  nearestNeighboursCost,
  nullHistogram,
  options,
  Refusal,
  remedied,
  requireVariation,
  spanningTreesCost,
  waysOut,
} from "nullbench/plugin";
import { calibrateGraph, describeScores, GRAPH_DESIGNS, graphCalibration, warnOfTies } from "../graphs/calibration.js";
import { graphChart, scorePlane } from "../graphs/charts.js";
import { closenessEffect } from "../graphs/effect.js";
import { GraphMoments, type GraphScores } from "../graphs/moments.js";
import {
  forEachEntry,
  observedLabels,
  type WeightedGraph,
  weightedGraph,
  type WithinSums,
  withinSums,
} from "../graphs/weighted-graph.js";
import { layerLines, weightMap } from "./charts.js";
import { boundaryOf, formOn } from "./forms.js";
import { buildLayers, resolveK } from "./layers.js";
import { matchingsCost } from "./matchings.js";
import { edgeWeights, WEIGHTS } from "./weights.js";

function maxDegree(graph: WeightedGraph): number {
  const degrees = new Int32Array(graph.rowSums.length);
  forEachEntry(graph, (i, j, weight) => {
    degrees[i] += Number(weight !== 0);
    degrees[j] += Number(weight !== 0);
  });
  return extent(degrees)[1];
}

export default defineTest({
  id: "rise",
  title: "Ranks in a similarity graph (RISE)",
  method: "the rank-in-similarity-graph test",
  family: "graph",
  question: "two-sample",
  summary:
    "Do two groups differ, in place or in spread? For wide tables, heavy tails and outliers. No bandwidth, no resampling.",
  citation: {
    authors: "Zhou and Chen",
    year: 2023,
    title: "A new ranking scheme for modern data and its application to two-sample hypothesis testing",
  },
  guide: {
    use: "Pick it for many columns, even more than rows, or for heavy tails: it uses only the order of the distances. It is `edge-count` with close neighbours counting for more, and says whether the difference looks like a shift or like one of spread. If the means and variances agree and only skew or tails differ, pick `mates`.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units, or `standardize` is on.",
      "The asymptotic p-value needs about 15 rows in each group.",
    ],
    statistic: "By `form`: `zWeighted² + zDiff²`, `zWeighted`, or the larger of `zWeighted` and the size of `zDiff`.",
    details: {
      "nX, nY, k": "The groups' sizes, and the number of layers.",
      "ux, uy, expectedUx, expectedUy":
        "The sums of the weights over ordered pairs within each group, and what chance would give.",
      zWeighted: "The standardized score for a shift. Absent if the graph leaves it no variance.",
      zDiff:
        "The standardized score for spread, positive when the first group is the tighter. Absent if the graph leaves it no variance.",
      df: "For `form=quadratic`, the degrees of freedom.",
      maxDegree: "The most rows that any one row is joined to.",
    },
    charts: [
      "**What kind of difference** separates a shift, to the right, from a difference in spread, up or down.",
      "**Who is close to whom** is the matrix of weights, averaged over runs of rows, with the first group first.",
      "**Edges within each group, layer by layer** shows at which closeness the groups part.",
      "**Which rows are joined** shows the first layer.",
    ],
  },
  example: {
    files: ["metabolites.csv"],
    roles: { group: "status" },
    shows:
      "Sixty metabolites in 35 healthy people and 30 patients. No mean differs, but the patients vary more. The observed point lies far up, towards the healthy as the tighter group.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: GRAPH_DESIGNS,
  usesRanks: true,
  options: {
    graph: options.choice(["knn", "mst", "mdp"], {
      default: "knn",
      label: "How rows are linked",
      help: "How each row is linked to the rows that are like it. The layers of links are each row's nearest, second nearest… neighbour; minimum spanning trees; or closest pairings of all rows, which are slow.",
    }),
    weight: options.choice(["default", ...WEIGHTS], {
      default: "default",
      label: "Weight of a link",
      help: "How much a link between two rows counts. induced ranks an edge by its layer; overall by its length among all edges; depth by both. kernel and distance use the length itself. default is induced, or overall for mdp.",
    }),
    k: options.integer({
      default: "default",
      words: ["default", "auto"],
      min: 1,
      label: "Links for each row",
      help: "How many layers of links join the rows. default is 10, or 5 for mst. auto is rows^0.65, or half of that for mst, which usually has more power.",
    }),
    form: options.choice(["quadratic", "weighted", "max"], {
      default: "quadratic",
      label: "Kind of difference to look for",
      help: "Whether to look for a shift alone, or for a difference in spread too. quadratic and max see shifts and differences in spread; weighted sees only shifts.",
    }),
    ...graphCalibration(),
    bandwidth: options.bandwidth({ when: { weight: ["kernel"] } }),
    distance: options.distance(),
    standardize: options.standardize(),
  },
  advice: ({ rows, columns }) =>
    columns >= 20 && rows >= 40
      ? { score: 0.87, reason: "The columns are many, and ranks of neighbours withstand heavy tails and outliers." }
      : undefined,

  cost(size, { graph, k, weight, calibration, resamples }) {
    const layers = typeof k === "number" ? Math.min(k, size.rows) : resolveK(k, graph, size.rows);
    const draws = calibration === "permutation" ? resamples : 0;
    const graphCost = { knn: nearestNeighboursCost, mst: spanningTreesCost, mdp: matchingsCost }[graph];
    return addCosts(graphCost(size, layers), weight === "kernel" ? medianDistanceCost(size) : {}, {
      operations: draws * size.rows * (100 + 10 * layers),
      bytes: size.rows * (8 * size.columns + 40 * layers) + 200 * draws,
      advice: waysOut(
        { words: "use graph=knn with a lower k", offers: [{ options: { graph: "knn" } }] },
        {
          words: "use a test made for very many rows: block-kernel or mmd-linear",
          offers: [{ test: "block-kernel" }, { test: "mmd-linear" }],
        },
      ),
    });
  },

  run(samples, settings, context) {
    const isPlain = !context.design.structure;
    const { form } = settings;
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    const weight = settings.weight !== "default" ? settings.weight : settings.graph === "mdp" ? "overall" : "induced";
    if (weight === "distance" && form !== "quadratic") {
      throw new Refusal(
        remedied(`weight=distance is negative, which turns the one-sided form=${form} the wrong way.`, {
          options: { form: "quadratic" },
        }),
      );
    }
    const k = resolveK(settings.k, settings.graph, nX + nY);
    requireVariation(samples.pooled, samples.columns);
    const space = context.geometry.space(samples);
    const { points, metric } = space;

    const edges = buildLayers(settings.graph, points, k, { ...context, metric });
    warnOfTies(edges, context);
    const bandwidth =
      weight === "kernel"
        ? bandwidthOf(context.geometry.kernelOn(points, { ...settings, kernel: "gaussian" }))
        : undefined;
    const weights = edgeWeights(edges, weight, k, bandwidth);
    const graph = weightedGraph(edges, (edge) => weights[edge]);

    const moments = new GraphMoments([graph], nX, nY);
    const { of, tail, df } = formOn(form, moments, context);
    const sums = withinSums(graph, observedLabels(nX, nY), nX);
    const scores = moments.scores(sums);
    const evidence = { graph, observed: scores, scoresOf: (draw: WithinSums) => moments.scores(draw), of, tail };
    const { pValue, draws, permuted, resampled } = calibrateGraph(samples, evidence, settings, context);

    // Negative weights turn both scores round, and the words and the chart speak of closeness.
    const asCloseness = ({ weighted = 0, difference = 0 }: GraphScores) =>
      weight === "distance" ? { weighted: -weighted, difference: -difference } : { weighted, difference };
    const expected = moments.expected();
    return {
      statistic: of(scores),
      pValue,
      draws,
      finding: isPlain && pValue <= context.alpha ? describeScores(samples, asCloseness(scores)) : undefined,
      effect: closenessEffect([sums], moments),
      details: {
        ...{ nX, nY, k, ux: sums.withinX, uy: sums.withinY },
        ...{ expectedUx: expected.withinX, expectedUy: expected.withinY },
        ...{ zWeighted: scores.weighted, zDiff: scores.difference, df, maxDegree: maxDegree(graph) },
      },
      diagnostics: () => [
        scorePlane(samples, {
          observed: [{ ...asCloseness(scores), label: "Observed" }],
          permuted: permuted?.map(asCloseness),
          boundary: isPlain ? boundaryOf(form, criticalValue(tail, context.alpha), context.alpha) : undefined,
        }),
        weightMap(samples, graph),
        layerLines(samples, edges, k),
        graphChart(samples, space, edges, settings.graph),
        ...(resampled ? [nullHistogram(resampled, `The ${form} statistic`)] : []),
      ],
    };
  },
});
