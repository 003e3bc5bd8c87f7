import {
  addCosts,
  defineTest,
  inputs,
  listed,
  medianDistanceCost,
  nearestNeighboursCost,
  nullHistogram,
  options,
  permutationPValue,
  requireVariation,
  spanningTreesCost,
  warnIfFarFromZero,
} from "nullbench/plugin";
import { GRAPH_DESIGNS, permuteGraphs } from "../graphs/calibration.js";
import { scorePlane } from "../graphs/charts.js";
import { closenessEffect } from "../graphs/effect.js";
import { GraphMoments } from "../graphs/moments.js";
import { observedLabels, withinSums, type WithinSums } from "../graphs/weighted-graph.js";
import { correlationMap, momentTable, viewBars, viewNames } from "./charts.js";
import { asymptoticPValue, degreesOfFreedom, permutedAlone, poolViews, testAlone, trustsChiSquare } from "./pooling.js";
import { buildView, listViews, type View } from "./views.js";

function describeViews(views: readonly View[], pValues: readonly number[], alpha: number): string | undefined {
  if (views.length === 1) return undefined;
  const orders = [...new Set(views.filter((_, view) => pValues[view] <= alpha).map(({ order }) => String(order)))];
  if (orders.length === 0) return "No view shows it alone: the evidence is that they disagree more than chance allows.";
  return `Taken alone, the ${orders.length > 1 ? "views" : "view"} of order ${listed(orders)} ${orders.length > 1 ? "show" : "shows"} it.`;
}

export default defineTest({
  id: "mates",
  title: "Multi-view aggregated test (MATES)",
  method: "the multi-view aggregated two-sample test",
  family: "graph",
  question: "two-sample",
  summary: "Do two groups differ in skew or tails, even if their means and variances agree? For many columns.",
  citation: { authors: "Cai, Fei and Zhou", year: 2024, title: "MATES: Multi-view aggregated two-sample test" },
  guide: {
    use: "Pick it for many columns whose skew or tail weight may differ, as in returns or sensor noise. There, tests on Euclidean distance have almost no power. It builds a neighbour graph on each of the first few powers of the values, and pools them into one chi-square.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are centred near 0 and in comparable units, or `standardize` is on: powers depend on where 0 is.",
      "The asymptotic p-value needs about 15 rows in each group, and even then rejects about 6 to 7% of true null hypotheses at the 5% level. The result warns when that could matter.",
    ],
    statistic: "The squared Mahalanobis length of all the views' within-group sums.",
    details: {
      "nX, nY": "The groups' sizes.",
      calibration: "As used.",
      df: "The degrees of freedom: two for each view, less any that are redundant.",
      "weightedPart, diffPart":
        "The statistic's two terms, which react to a shift and to a difference in spread within the views.",
      views:
        "For each view: its `order`, `k`, `bandwidth` (kernel weights), `zWeighted`, `zDiff`, and its own `statistic` and asymptotic `pValue`, which is not adjusted, and is absent under a design.",
    },
    charts: [
      "**Which view sees it** gives each view's own evidence.",
      "**What kind of difference, view by view** places each view by its two scores. The circle is where one alone would reject.",
      "**How far the views agree by chance** explains a rejection that no single view makes.",
      "**Which columns differ, order by order** ranks the columns by the gap in the mean of each power.",
    ],
  },
  example: {
    files: ["returns.csv"],
    roles: { group: "period" },
    shows:
      "Daily returns of 40 shares in a calm and a nervous period. Means and variances are equal, but the nervous days have heavy tails. The views disagree far more than chance allows.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: GRAPH_DESIGNS,
  options: {
    orders: options.sequence(
      options.integer({
        default: 1,
        min: 1,
        max: 32,
        label: "Powers to compare",
        help: "The powers of the values to compare: 1 sees means, 2 spread, 3 skew and 4 tails. There is one view for each.",
      }),
      [1, 2, 3, 4],
    ),
    dissimilarity: options.sequence(
      options.choice(["moment", "lp"], {
        default: "moment",
        label: "Distance between rows",
        help: "How far apart two rows are taken to be. moment adds up the gaps between the values' powers; lp is the Minkowski distance of that order. One for all views, or one for each.",
      }),
    ),
    graph: options.sequence(
      options.choice(["knn", "mst", "robustKnn"], {
        default: "knn",
        label: "How rows are linked",
        help: "How each row is linked to the rows that are like it. That is by nearest neighbours, minimum spanning trees, or neighbours chosen so that no row becomes a hub. One for all views, or one for each.",
      }),
    ),
    weight: options.sequence(
      options.choice(["kernel", "similarity", "rank", "binary"], {
        default: "kernel",
        label: "Weight of a link",
        help: "How much a link between two rows counts. That is exp(-length / median), the longest length less its own, its rank, or 1. One for all views, or one for each.",
      }),
    ),
    k: options.sequence(
      options.integer({
        default: "auto",
        words: ["auto"],
        min: 1,
        label: "Links for each row",
        help: "How densely the rows are linked. It counts neighbours, or trees. auto is rows^0.8, or half of that for mst. One for all views, or one for each.",
      }),
    ),
    lambda: options.number({
      default: 0.3,
      min: 0,
      when: { graph: ["robustKnn"] },
      label: "Penalty on much-linked rows",
      help: "How strongly a row is kept from becoming the neighbour of very many others.",
    }),
    calibration: options.calibration(["auto", "asymptotic", "permutation"], {
      default: "auto",
      help: "asymptotic needs no resampling, but rejects a little too often. permutation is exact. auto permutes where the chi-square is at its worst: on one or two columns, or with many equal distances.",
    }),
    resamples: options.resamplesOrAuto({ when: { calibration: ["auto", "permutation"] } }),
    standardize: options.standardize(),
  },
  advice: ({ rows, columns }) =>
    columns > 2 && rows >= 40
      ? {
          score: 0.88,
          reason: "The strongest on differences of spread, skew and tails, but weaker on a plain shift. Exact.",
          options: { calibration: "permutation" },
        }
      : undefined,

  cost(size, settings) {
    const draws = settings.calibration === "asymptotic" ? 0 : settings.resamples;
    const views = listViews(settings, size.rows);
    const builds = views.map(({ graph, k }) => {
      const edges =
        graph === "mst" ? spanningTreesCost(size, k) : nearestNeighboursCost(size, graph === "knn" ? k : size.rows);
      return addCosts(edges, medianDistanceCost(size), {
        operations: graph === "robustKnn" ? 4000 * size.rows ** 2 : 0,
      });
    });
    // The views are built one at a time, and only their weights are kept.
    const largest = builds.reduce((a, b) => (b.bytes > a.bytes ? b : a));
    return addCosts(
      { ...largest, operations: 0, bytes: largest.bytes + 16 * size.rows * size.columns },
      ...views.map(({ k }, view) => ({
        operations: builds[view].operations + 10 * draws * size.rows * k,
        bytes: 16 * size.rows * k + 100 * draws,
      })),
      { advice: "Set k to a small number such as 50, or test a random sample of the rows." },
    );
  },

  run(samples, settings, context) {
    const { resamples, standardize, lambda } = settings;
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    const wanted = listViews(settings, nX + nY);
    requireVariation(samples.pooled, samples.columns);
    const { points } = context.geometry.space(samples);
    if (!standardize && wanted.some(({ dissimilarity, order }) => dissimilarity === "moment" && order > 1))
      warnIfFarFromZero(points, samples.columns, "its powers all say nearly the same", context);

    const views = wanted.flatMap((view) => buildView(view, points, samples.columns, lambda, context) ?? []);
    const graphs = views.map(({ weights }) => weights);
    const moments = new GraphMoments(graphs, nX, nY);
    const df = degreesOfFreedom(moments, views.length, context);
    const measure = (sums: readonly WithinSums[]) => poolViews(moments, sums);
    const observed = graphs.map((graph) => withinSums(graph, observedLabels(nX, nY), nX));
    const { scores, weightedPart, diffPart, statistic } = measure(observed);

    const permutes =
      settings.calibration === "auto"
        ? !trustsChiSquare(views, points.columns)
        : settings.calibration === "permutation";
    const { draws, sums } = permutes ? permuteGraphs(graphs, resamples, context) : {};
    const permuted = sums?.map(measure);
    const resampled = permuted && { statistic, nullDraws: Float64Array.from(permuted, (draw) => draw.statistic) };
    const pValue =
      resampled && draws
        ? permutationPValue(resampled, draws, context, 1e-8 * (1 + statistic))
        : asymptoticPValue(statistic, df, samples, context);

    // A view's own chi-square needs independent rows.
    const isPlain = !context.design.structure;
    const alone = scores.map(testAlone).map((view) => (isPlain ? view : { ...view, pValue: undefined }));
    const pValues = alone.map(
      (own, view) =>
        own.pValue ??
        permutedAlone(
          own.statistic,
          permuted!.map((draw) => draw.scores[view]),
        ),
    );
    const names = viewNames(views);
    return {
      statistic,
      pValue,
      draws,
      finding: pValue <= context.alpha ? describeViews(views, pValues, context.alpha) : undefined,
      effect: closenessEffect(observed, moments),
      details: {
        ...{ nX, nY, df, weightedPart, diffPart },
        calibration: permutes ? "permutation" : "asymptotic",
        views: views.map(({ order, k, bandwidth }, view) => ({ order, k, bandwidth, ...alone[view] })),
      },
      diagnostics: () => [
        viewBars(names, pValues, context.alpha),
        scorePlane(samples, {
          title: "What kind of difference, view by view",
          observed: scores.map((ofView, view) => ({ ...ofView, label: names[view] })),
          permuted: permuted?.map((draw, index) => draw.scores[index % views.length]),
          boundary: isPlain ? { radius: Math.sqrt(-2 * Math.log(context.alpha)) } : undefined,
        }),
        ...(views.length > 1 ? [correlationMap(names, moments)] : []),
        ...(resampled ? [nullHistogram(resampled, "The pooled statistic")] : []),
        momentTable(
          samples,
          points,
          views.map(({ order }) => order),
        ),
      ],
    };
  },
});
