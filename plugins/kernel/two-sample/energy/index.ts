import {
  addCosts,
  defineTest,
  everyDesign,
  formatCount,
  groupSumsCost,
  inputs,
  type Kernel,
  listed,
  nullHistogram,
  options,
  permutationPValue,
  Refusal,
  remedied,
  requireVariation,
  waysOut,
} from "nullbench/plugin";
import {
  describePairs,
  groupCoordinatesChart,
  groupLandmarksCost,
  groupPairs,
  isEuclidean,
  LANDMARK_DETAILS,
  landmarksOption,
  pairCharts,
  pairTestsCost,
} from "nullbench/unstable";
import { columnDistances, twoGroupCharts } from "./charts.js";
import { fromAllPairs, fromLandmarks } from "./dispersion.js";
import { fRatio } from "./estimators.js";
import type { Method } from "./permute.js";

function checkMethod({ estimator, disco }: Method, sizes: readonly number[], landmarks: number): void {
  if (landmarks > 0 && estimator !== "biased")
    throw new Refusal(
      remedied(
        "Landmarks give only the biased estimator.",
        { options: { estimator: "biased" } },
        { options: { landmarks: 0 } },
      ),
    );
  if (disco && estimator !== "biased") {
    throw new Refusal(
      remedied("method=disco has only the biased estimator.", `leave out estimator=${estimator}`, {
        options: { method: "pairwise" },
      }),
    );
  }
  if (estimator === "paired" && (sizes.length !== 2 || sizes[0] !== sizes[1])) {
    throw new Refusal(
      remedied(
        `estimator=paired needs two groups of equal size, and these have ${listed(sizes.map(formatCount))} rows.`,
        { options: { estimator: "unbiased" } },
      ),
    );
  }
}

export default defineTest({
  id: "energy",
  title: "Energy distance",
  method: "the energy distance test",
  family: "kernel",
  question: "two-sample",
  summary: "Do two or more groups differ in centre, spread or shape, and which pairs? Exact, with nothing to tune.",
  citation: { authors: "Székely and Rizzo", year: 2004, title: "Testing for equal distributions in high dimension" },
  variants: [
    {
      when: { method: ["disco"] },
      citation: {
        authors: "Rizzo and Székely",
        year: 2010,
        title: "DISCO analysis: a nonparametric extension of analysis of variance",
      },
    },
  ],
  guide: {
    use: 'Pick it for more than two groups, or when you want no bandwidth to explain. It compares the distances between rows of different groups with those within a group. With many columns it finds a shift about as well as a test of means alone (Ramdas, 2015, "Computational and Statistical Advances in Testing and Learning", chapter 10). It is weak against differences in fine detail, where `mmd-fuse` does better.',
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units, or `standardize` is on.",
      "For heavy tails, an `exponent` below 1 keeps the power; the level holds either way.",
    ],
    statistic:
      "The sum over pairs of groups of their energy distance times n₁n₂/(n₁ + n₂), as R's `eqdist.etest` reports it. With `method=disco`, the F ratio.",
    details: {
      "groups, sizes": "The groups' names and sizes, in order.",
      energyDistance: "For two groups, their energy distance under the chosen estimator.",
      "between, within, total, fRatio":
        "The dispersion table, which for `exponent=2` is the analysis of variance. `fRatio` is null when nothing varies within the groups.",
      pairs:
        "For each pair `a`, `b`: its `energyDistance`, its term of the sum (`statistic`) and, for more than two groups, its own `pValue` and Holm's `pAdjusted`.",
      resamples: "How many permutations were drawn.",
      pairResamples:
        "How many each pair got, if the groups differ and `resamples` was too few for any pair to pass Holm's adjustment.",
      ...LANDMARK_DETAILS,
    },
    charts: [
      "**Which groups differ** (more than two groups) colours each pair by its distance and outlines those that pass their own adjusted test. **The pairs** lists their p-values.",
      "**Where the groups differ** (two groups) is positive where the first group is over-represented.",
      "**Principal coordinates** takes the place of the map of the rows when `distance` is not euclidean.",
      "**Distances within and between the groups** (two groups) tells a shift from a difference in spread.",
      "**Which columns differ** ranks the columns by their own standardized energy distance.",
      "**The statistic against chance** shows the statistic with the rows dealt at random.",
    ],
  },
  example: {
    files: ["seedlings.csv"],
    roles: { group: "soil" },
    options: { standardize: true },
    shows:
      "Seedlings grown in four soils. Loam and peat give the same plants; sand gives longer roots, and clay smaller and more variable plants. The map of pairs outlines every pair but loam and peat.",
  },
  input: inputs.samples({ minGroups: 2, minRows: 2 }),
  designs: everyDesign({ estimator: ["biased", "unbiased"] }),
  options: {
    method: options.choice(["pairwise", "disco"], {
      default: "pairwise",
      label: "How groups are combined",
      help: "How the differences among three or more groups become one figure. pairwise adds up the pairs of groups; disco is an F ratio, in which large groups count for more. They agree for two groups or equal sizes.",
    }),
    estimator: options.choice(["biased", "unbiased", "paired"], {
      default: "biased",
      label: "Form of the estimate",
      help: "How the distance between the groups is estimated from the rows. biased is never negative; unbiased averages 0 for groups that are alike; paired, for two groups of one size, also leaves out the distance between their i-th rows.",
    }),
    exponent: options.number({
      default: 1,
      above: 0,
      max: 2,
      label: "Power of the distances",
      help: "How much large distances count against small ones. It is the power to which they are raised. Below 1 suits heavy tails; 2 compares only the means.",
    }),
    offset: options.number({
      default: 0,
      min: 0,
      label: "Smoothing of small distances",
      help: "Makes small distances count for less. It is added to each squared distance before the power is taken. A large one makes the test look mostly at the means.",
    }),
    resamples: options.resamplesOrAuto(),
    landmarks: landmarksOption(512),
    distance: options.distance(),
    standardize: options.standardize(),
  },
  advice: ({ groups, columns }) =>
    groups.length > 2
      ? {
          score: columns > 1 ? 0.95 : 0.88,
          reason: `Compares all ${groups.length} groups at once, then each pair. Exact, with nothing to tune.`,
        }
      : { score: 0.7, reason: "Strong on shifts of the centre. Exact, with nothing to tune." },

  cost(size, settings) {
    if (settings.landmarks > 0) return groupLandmarksCost(size, settings);
    const { resamples } = settings;
    const distance: Kernel = { ...settings, name: "distance", metric: size.metric };
    const powers = [1, 2].includes(settings.exponent) && settings.offset === 0 ? 0 : 200 * size.rows ** 2;
    const partners = settings.estimator === "paired" ? resamples * size.rows * (500 + 10 * size.columns) : 0;
    return addCosts(
      groupSumsCost(distance, size, size.groups.length, resamples),
      pairTestsCost(size, resamples, (rows, each) => groupSumsCost(distance, { ...size, rows }, 2, each)),
      {
        operations: powers + partners,
        bytes: 16 * size.rows * size.columns,
        advice: waysOut({ options: { landmarks: 512 } }, "use fewer resamples or groups", {
          words: "for two groups a test made for very many rows: block-kernel or mmd-linear",
          offers: [{ test: "block-kernel" }, { test: "mmd-linear" }],
        }),
      },
    );
  },

  run(samples, settings, context) {
    const { estimator, resamples, landmarks } = settings;
    const names = samples.groups.map(({ name }) => name);
    const sizes = samples.groups.map(({ data }) => data.rows);
    const { rows } = samples.pooled;
    const euclidean = isEuclidean(context.geometry);
    const method = {
      distance: context.geometry.distance(settings),
      estimator,
      least: euclidean ? 0 : -Infinity,
      disco: settings.method === "disco",
    };
    checkMethod(method, sizes, landmarks);
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);

    const measure = landmarks > 0 ? fromLandmarks : fromAllPairs;
    const found = measure(samples, scaled, { ...method, resamples, landmarks }, context);
    const { permuted, between, within = 0 } = found;
    const { draws } = permuted;
    const pValue = permutationPValue(permuted, draws, context, permuted.tolerance);

    const variesWithin = found.within !== undefined;
    const total = between + within;
    if (method.disco && !variesWithin) {
      const alike = landmarks > 0 ? "as good as identical" : "identical";
      throw new Refusal(
        remedied(`The rows within each group are ${alike}, so the F ratio of method=disco is infinite.`, {
          options: { method: "pairwise" },
        }),
      );
    }
    const asF = (part: number) => fRatio(part, Math.max(0, within + (between - part)), sizes.length, rows);
    const resampled = method.disco ? { statistic: asF(between), nullDraws: permuted.nullDraws.map(asF) } : permuted;

    const rejects = pValue <= context.alpha;
    const pairTests = sizes.length > 2 ? found.testPairs(rejects) : undefined;
    const pairs = groupPairs(sizes).map((pair, index) => {
      const distance = found.byPair[index];
      return {
        a: names[pair.a],
        b: names[pair.b],
        energyDistance: distance,
        statistic: pair.weight * distance,
        pValue: pairTests?.tests[index].pValue,
        pAdjusted: pairTests?.tests[index].pAdjusted,
      };
    });

    const compared = pairs.map(({ energyDistance, pAdjusted = 1, ...pair }) => ({
      ...pair,
      value: energyDistance,
      pAdjusted,
    }));

    return {
      statistic: resampled.statistic,
      pValue,
      draws,
      claim: settings.exponent === 2 && euclidean ? "the means differ" : undefined,
      finding: pairTests && rejects ? describePairs(compared, context.alpha, pairTests.couldPass) : undefined,
      effect: {
        name: "Share of dispersion",
        value: between / total,
        help: "How much of all dispersion lies between the groups, from 0 to 1.",
      },
      details: {
        groups: names,
        sizes,
        energyDistance: pairTests ? undefined : pairs[0].energyDistance,
        between,
        ...(landmarks === 0 && { within, total, fRatio: variesWithin ? asF(between) : null }),
        resamples: draws.count,
        pairResamples: pairTests?.resamples,
        pairs,
        ...found.details,
      },
      diagnostics: () => [
        ...(pairTests
          ? pairCharts(compared, { names, measure: "Energy distance", alpha: context.alpha })
          : twoGroupCharts(samples, scaled, method.distance, found.witness)),
        ...(pairTests && !euclidean ? [groupCoordinatesChart(samples, scaled)] : []),
        ...(samples.columns.length > 1 ? [columnDistances(samples)] : []),
        nullHistogram(resampled, method.disco ? "F ratio" : "Energy statistic"),
      ],
    };
  },
});
