import {
  addCosts,
  defineTest,
  inputs,
  nearestNeighbours,
  nearestNeighboursCost,
  nullHistogram,
  options,
  requireVariation,
  spanningTrees,
  spanningTreesCost,
  waysOut,
} from "nullbench/plugin";
import { remembered } from "nullbench/unstable";
import {
  calibrateGraph,
  describeScores,
  GRAPH_DESIGNS,
  graphCalibration,
  layerCount,
  warnOfTies,
} from "../graphs/calibration.js";
import { graphChart, scorePlane } from "../graphs/charts.js";
import { observedLabels, simpleGraph, type WithinSums, withinSums } from "../graphs/weighted-graph.js";
import { boundaryOf, countBars } from "./charts.js";
import { countMoments, evidenceOf, FORMS, requireForm, statistics, testEachForm } from "./forms.js";

const USUAL_K = 5;

function resolveK(k: number | "default", trees: boolean, rows: number): number {
  return layerCount(k, Math.min(USUAL_K, Math.floor(rows / 4)), trees ? Math.floor(rows / 2) : rows - 2, rows);
}

export default defineTest({
  id: "edge-count",
  title: "Graph edge counts",
  method: "a graph-based edge-count test",
  family: "graph",
  question: "two-sample",
  summary:
    "Do two groups differ in place or in spread? Joins each row to similar ones and counts the edges that stay within a group. No bandwidth, no resampling.",
  citation: {
    authors: "Chen and Friedman",
    year: 2017,
    title: "A new graph-based two-sample test for multivariate and object data",
  },
  variants: [
    {
      when: { form: ["original"] },
      citation: {
        authors: "Friedman and Rafsky",
        year: 1979,
        title: "Multivariate generalizations of the Wald-Wolfowitz and Smirnov two-sample tests",
      },
    },
    {
      when: { form: ["weighted"] },
      citation: {
        authors: "Chen, Chen and Su",
        year: 2018,
        title: "A weighted edge-count two-sample test for multivariate and object data",
      },
    },
    {
      when: { form: ["maxType"] },
      citation: {
        authors: "Chu and Chen",
        year: 2019,
        title: "Asymptotic distribution-free change-point detection for multivariate and non-Euclidean data",
      },
    },
  ],
  guide: {
    use: "Pick it for a classic test with nothing to tune, on any number of columns. `form=original` is the test of Friedman and Rafsky (1979), which with many columns can miss a difference in spread; `weighted` is that of Chen, Chen and Su (2018), for shifts between groups of unequal size; `maxType` is that of Chu and Chen (2019). `rise` lets close neighbours count for more, and is usually stronger.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units, or `standardize` is on.",
      "The asymptotic p-value needs about 15 rows in each group.",
    ],
    statistic:
      "That of the chosen `form`. For `original`, small values speak against the null hypothesis; for the others, large ones.",
    details: {
      "nX, nY, k": "The groups' sizes, and the number of trees or neighbours.",
      "edges, withinX, withinY, between": "How many edges there are: in all, within each group, and between them.",
      "expectedWithinX, expectedWithinY": "The counts that chance would give.",
      zDiff:
        "The standardized difference of the two within-group counts. It is positive when the first group is the tighter.",
      "original, generalized, weighted, maxType":
        "Each form's `statistic` and asymptotic `pValue`, as R's gTests gives them; under a design, the statistic alone. A form that the graph's shape leaves no variance is absent. Choose the form before you look.",
    },
    charts: [
      "**Which rows are joined** shows the first tree, or each row's nearest neighbour.",
      "**Edges against chance** compares the three counts with their expectations.",
      "**What kind of difference** separates a shift, to the right, from a difference in spread, up or down.",
    ],
  },
  example: {
    files: ["nests.csv"],
    roles: { group: "species" },
    shows:
      "Two kinds of bird nest in the same marsh, with nearly the same centre and spread. But each keeps to its own colonies, which show as patches of one colour in the graph.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: GRAPH_DESIGNS,
  usesRanks: true,
  options: {
    form: options.choice(FORMS, {
      default: "generalized",
      label: "Kind of difference to look for",
      help: "Whether to look for a shift, a difference in spread, or both. generalized and maxType see shifts and differences in spread; weighted sees shifts, also between unequal groups; original is the classic count of edges between the groups.",
    }),
    graph: options.choice(["mst", "knn"], {
      default: "mst",
      label: "How rows are linked",
      help: "How each row is linked to the rows that are like it. mst is a union of minimum spanning trees; knn joins each row to its nearest neighbours.",
    }),
    k: options.integer({
      default: "default",
      words: ["default"],
      min: 1,
      label: "Links for each row",
      help: "How densely the rows are linked. It counts trees, or neighbours. default is 5, or a quarter of the rows if that is less.",
    }),
    kappa: options.number({
      default: 1.14,
      above: 0,
      label: "Weight of a shift",
      help: "How much a shift counts against a difference in spread.",
    }),
    ...graphCalibration(),
    distance: options.distance(),
    standardize: options.standardize(),
  },

  cost(size, { graph, k, calibration, resamples }) {
    const layers = Math.min(size.rows, k === "default" ? USUAL_K : k);
    const draws = calibration === "permutation" ? resamples : 0;
    return addCosts((graph === "mst" ? spanningTreesCost : nearestNeighboursCost)(size, layers), {
      operations: draws * size.rows * (100 + 10 * layers),
      bytes: 8 * size.rows * size.columns + 200 * draws,
      advice: waysOut("lower k", {
        words: "use a test made for very many rows: block-kernel or mmd-linear",
        offers: [{ test: "block-kernel" }, { test: "mmd-linear" }],
      }),
    });
  },

  run(samples, settings, context) {
    const isPlain = !context.design.structure;
    const { form, kappa } = settings;
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    const trees = settings.graph === "mst";
    const k = resolveK(settings.k, trees, nX + nY);
    requireVariation(samples.pooled, samples.columns);
    const space = context.geometry.space(samples);
    const { points, metric } = space;

    const edges = (trees ? spanningTrees : nearestNeighbours)(points, k, { ...context, metric });
    warnOfTies(edges, context);
    const graph = simpleGraph(edges);
    const momentsAt = remembered((size) => countMoments(graph, size, nX + nY - size));
    const moments = momentsAt(nX);
    const scoresOf = (sums: WithinSums) => statistics(momentsAt(sums.sizeX), sums, kappa);
    const sums = withinSums(graph, observedLabels(nX, nY), nX);
    const observed = scoresOf(sums);
    const statistic = requireForm(observed, form);
    const evidence = { graph, observed, scoresOf, ...evidenceOf(form, kappa) };
    const { pValue, draws, permuted, resampled } = calibrateGraph(samples, evidence, settings, context);

    const [withinX, withinY] = [sums.withinX / 2, sums.withinY / 2];
    const between = moments.edges - withinX - withinY;
    const label = form === "original" ? "Shortfall of edges between the groups (-Z)" : `The ${form} statistic`;
    return {
      statistic,
      pValue,
      draws,
      finding: isPlain && pValue <= context.alpha ? describeScores(samples, observed) : undefined,
      effect: {
        name: "Missing edges between the groups",
        value: 1 - between / (moments.edges - moments.meanX - moments.meanY),
        help: "As a share of what chance would give: near 0 for mixed groups, near 1 for separate ones.",
      },
      details: {
        ...{ nX, nY, k, edges: moments.edges, withinX, withinY, between },
        ...{ expectedWithinX: moments.meanX, expectedWithinY: moments.meanY, zDiff: observed.difference },
        ...testEachForm(observed, kappa, isPlain),
      },
      diagnostics: () => [
        graphChart(samples, space, edges, settings.graph),
        countBars(samples, moments, withinX, withinY),
        scorePlane(samples, {
          observed: [{ ...observed, label: "Observed" }],
          permuted,
          boundary: isPlain ? boundaryOf(form, kappa, context.alpha) : undefined,
        }),
        ...(resampled ? [nullHistogram(resampled, label)] : []),
      ],
    };
  },
});
