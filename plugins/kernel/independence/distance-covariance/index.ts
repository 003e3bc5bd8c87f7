import {
  addCosts,
  clamp,
  type Context,
  defineTest,
  dot,
  everyDesign,
  inputs,
  nullHistogram,
  observedAndNull,
  options,
  type Outcome,
  permutationPValue,
  permutationsOf,
  permutedProductsCost,
  Refusal,
  remedied,
  type RunContext,
  studentTail,
  sum,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import {
  dependenceByLandmarks,
  dependenceLandmarksCost,
  isEuclidean,
  LANDMARK_DETAILS,
  landmarksOption,
  liesOnALine,
  productsOf,
} from "nullbench/unstable";
import { columnPairMap } from "../dependence/column-pairs.js";
import { type KernelBlock, leastProduct, measureDependence } from "../dependence/measure.js";
import { distanceDensity, rowShares } from "./charts.js";
import type { Measured } from "./measured.js";
import { measureOnALine, onALineCost } from "./on-a-line.js";

const COLUMNS_FOR_T = 10;

// Below this, the loops over all pairs are as quick.
const SORT_FROM_ROWS = 200;

const sorts = (rows: number, columns: number, exponent: number) =>
  columns === 2 && exponent === 1 && rows >= SORT_FROM_ROWS;

function measure(blocks: readonly KernelBlock[], exponent: number, context: Context): Measured {
  const [x, y] = blocks.map(({ points }) => points);
  if (sorts(x.rows, x.columns + y.columns, exponent) && blocks.every(({ metric }) => liesOnALine(1, metric)))
    return measureOnALine(x.values, y.values);
  const dependence = measureDependence(blocks, context);
  return { ...dependence, permuted: (draws, threads) => productsOf(dependence.a, dependence.b, draws, threads).total };
}

/**
 * Σ U_ij W_ij, from Σ A_ij B_ij and the two diagonals. U-centring ignores the shifts that double centring made, and
 * without its diagonal A has the row sums -A_ii. Starting from A and B avoids the cancellation of the raw distances.
 */
function uCentredProduct(doubleCentred: number, a: Float64Array, b: Float64Array): number {
  const n = a.length;
  return doubleCentred - (n / (n - 2)) * dot(a, b) + (sum(a) * sum(b)) / ((n - 1) * (n - 2));
}

/** R* */
function biasCorrectedCorrelation({ ab, aa, bb, a: { diagonal: a }, b: { diagonal: b } }: Measured): number {
  const [uu, ww] = [uCentredProduct(aa, a, a), uCentredProduct(bb, b, b)];
  // With one odd row among equal ones, U is 0 but for rounding.
  const rounding = 1e-13 + 1e-14 * a.length;
  if (uu <= rounding * aa || ww <= rounding * bb) return 0;
  return clamp(uCentredProduct(ab, a, b) / Math.sqrt(uu) / Math.sqrt(ww), -1, 1);
}

function tTest(correlation: number, n: number, blocks: readonly KernelBlock[], { warn }: Context) {
  if (blocks.some(({ columns }) => columns.length < COLUMNS_FOR_T)) {
    warnWithRemedy(
      warn,
      `calibration=t is meant for ${COLUMNS_FOR_T} or more columns in each block; with fewer, small p-values come out too small.`,
      { words: "calibration=permutation is exact", offers: [{ options: { calibration: "permutation" } }] },
    );
  }
  const unexplained = 1 - correlation ** 2;
  if (unexplained < 1e-14)
    warn("The blocks are perfectly related, so t has no bound. The value given only says that it is huge.");
  const df = (n * (n - 3)) / 2 - 1;
  const statistic = (Math.sqrt(df) * correlation) / Math.sqrt(Math.max(unexplained, Number.EPSILON));
  return { statistic, pValue: studentTail(statistic, df), df };
}

function permutationTest(dependence: Measured, blocks: readonly KernelBlock[], resamples: number, context: RunContext) {
  const n = blocks[0].points.rows;
  const draws = permutationsOf(context.design, resamples, context.random);
  const total = dependence.permuted(draws, context.threads);
  const resampled = observedAndNull(total.map((product) => Math.max(leastProduct(blocks), product) / n));
  return {
    statistic: resampled.statistic,
    pValue: permutationPValue(resampled, draws, context, dependence.tolerance / n),
    draws,
    resampled,
  };
}

const STATISTIC = "Rows × squared distance covariance";

const relationCharts = (blocks: readonly KernelBlock[], exponent: number) => [
  distanceDensity(blocks, blocks[0].points.rows),
  ...columnPairMap(blocks, {
    label: "Distance correlation",
    kernelFor: () => ({ name: "distance", exponent, offset: 0 }),
    transform: Math.sqrt,
  }),
];

function testByLandmarks(
  blocks: readonly KernelBlock[],
  settings: { readonly exponent: number; readonly landmarks: number; readonly resamples: number },
  context: RunContext,
): Outcome {
  const n = blocks[0].points.rows;
  const surveyed = blocks.map((block) => ({ ...block, kernelsOn: () => [block.kernel] }));
  const { resampled, pValue, draws, cosine, details } = dependenceByLandmarks(surveyed, settings, context);
  const scaled = { statistic: n * resampled.statistic, nullDraws: resampled.nullDraws.map((draw) => n * draw) };
  const dCor = Math.sqrt(cosine);
  return {
    statistic: scaled.statistic,
    pValue,
    draws,
    effect: { name: "Distance correlation", value: dCor, help: "From 0 to 1, as far as the landmarks capture it." },
    details: { n, dCov: Math.sqrt(resampled.statistic), dCor, resamples: draws.count, ...details },
    diagnostics: () => [...relationCharts(blocks, settings.exponent), nullHistogram(scaled, STATISTIC)],
  };
}

export default defineTest({
  id: "distance-covariance",
  title: "Distance covariance",
  method: "the distance covariance test",
  family: "kernel",
  question: "independence",
  summary:
    "Are two sets of columns related? Nothing to tune, and a distance correlation from 0 to 1 to report. The usual first check.",
  citation: {
    authors: "Székely, Rizzo and Bakirov",
    year: 2007,
    title: "Measuring and testing dependence by correlation of distances",
  },
  variants: [
    {
      when: { calibration: ["t"] },
      citation: {
        authors: "Székely and Rizzo",
        year: 2013,
        title: "The distance correlation t-test of independence in high dimension",
      },
    },
  ],
  guide: {
    use: 'Pick it first for two sets of columns. It asks whether rows that are close in one block are close in the other. It is strongest on relations that rise or fall throughout; for rings, waves and other local patterns try `hsic`. With many columns on both sides, `calibration=t` (Székely and Rizzo, 2013, "The distance correlation t-test of independence in high dimension") needs no resampling.',
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Without that, two time series with trends look related even when they are not.",
      "The columns within a block are in comparable units, or `standardize` is on.",
      "`calibration=t` holds its level only with about ten or more columns in each block.",
    ],
    statistic:
      "The number of rows times the squared distance covariance, as R's `dcov.test` reports it. With `calibration=t`, the t value.",
    details: {
      n: "The number of rows.",
      "dCov, dVarX, dVarY":
        "The distance covariance, and that of each block with itself. They are square roots, as in R's energy package.",
      dCor: "The distance correlation. It is biased upwards, and nears 1 for unrelated blocks when columns are many and rows few.",
      dCorBiasCorrected:
        "An estimate of the square of the distance correlation that averages 0 for unrelated blocks. It can be negative.",
      df: "With `calibration=t`, the degrees of freedom.",
      ...LANDMARK_DETAILS,
    },
    charts: [
      "**Do rows that are close in one block stay close in the other?** is a map of pairs of rows. A rising line is dependence.",
      "**Which columns are related** gives the distance correlation of each pair of single columns.",
      "**How many rows make the result** and **The rows that count most** show whether a few outliers carry the statistic.",
      "**The statistic against chance** shows the statistic with one block's rows shuffled.",
    ],
  },
  example: {
    files: ["sleep.csv"],
    roles: {
      blocks: [
        ["coffee_cups", "screen_hours", "exercise_hours"],
        ["sleep_hours", "wakings"],
      ],
    },
    options: { standardize: true },
    shows:
      "Three daily habits against two measures of sleep. Coffee shortens sleep and screen time breaks it up, while exercise does neither. The map of columns picks out those two pairs.",
  },
  input: inputs.blocks({ min: 2, max: 2, minRows: 4 }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    exponent: options.number({
      default: 1,
      above: 0,
      max: 2,
      label: "Power of the distances",
      help: "How much large distances count against small ones. It is the power to which they are raised. Below 1 tames heavy tails; 2 sees only straight-line relations.",
    }),
    calibration: options.calibration(["permutation", "t"], {
      default: "permutation",
      help: "permutation is exact. t needs no resampling, and is meant for many columns in both blocks.",
    }),
    resamples: options.resamplesOrAuto({ when: { calibration: ["permutation"] } }),
    landmarks: landmarksOption(64),
    distance: options.blockDistances(),
    standardize: options.standardize(),
  },
  advice: () => ({
    score: 0.6,
    reason: "Finds any kind of relation between columns, and gives its strength from 0 to 1. Exact.",
  }),

  cost(size, { exponent, calibration, resamples, landmarks }) {
    if (landmarks > 0) return dependenceLandmarksCost(size, { landmarks, resamples, exponent });
    return addCosts(
      sorts(size.rows, size.columns, exponent) && liesOnALine(1, size.metric)
        ? onALineCost(size.rows, resamples)
        : permutedProductsCost(size, calibration === "t" ? 0 : resamples),
      {
        advice: waysOut(
          { options: { landmarks: 64 } },
          "use fewer resamples",
          { options: { calibration: "t" }, note: "if both blocks have many columns" },
          "test a random sample of the rows",
        ),
      },
    );
  },

  run(input, { exponent, calibration, resamples, landmarks }, context) {
    if (calibration === "t" && landmarks > 0)
      throw new Refusal(
        remedied(
          "calibration=t needs all pairs of rows.",
          { options: { calibration: "permutation" } },
          { options: { landmarks: 0 } },
        ),
      );
    if (calibration === "t" && exponent !== 1) {
      throw new Refusal(
        remedied(`calibration=t holds only for exponent=1, not ${exponent}.`, "leave out the exponent", {
          options: { calibration: "permutation" },
        }),
      );
    }
    const n = input.rows;
    if (exponent === 2 && isEuclidean(context.geometry))
      context.warn("With exponent=2 the test sees only straight-line relations. A smaller exponent sees any.");
    const blocks = input.blocks.map((block) => {
      const space = context.geometry.space(block);
      return { ...block, ...space, kernel: space.distance({ exponent }) };
    });
    if (calibration === "t" && !blocks.every(isEuclidean))
      throw new Refusal(
        remedied("calibration=t holds only for distance=euclidean.", { options: { calibration: "permutation" } }),
      );
    if (landmarks > 0) return testByLandmarks(blocks, { exponent, landmarks, resamples }, context);

    const dependence = measure(blocks, exponent, context);
    const [dCov, dVarX, dVarY] = [dependence.ab, dependence.aa, dependence.bb].map(
      (product) => Math.sqrt(Math.max(0, product)) / n,
    );
    const dCor = Math.sqrt(Math.max(0, dependence.cosine));
    const dCorBiasCorrected = biasCorrectedCorrelation(dependence);
    const test =
      calibration === "t"
        ? tTest(dCorBiasCorrected, n, blocks, context)
        : permutationTest(dependence, blocks, resamples, context);

    return {
      statistic: test.statistic,
      pValue: test.pValue,
      draws: "draws" in test ? test.draws : undefined,
      effect: {
        name: "Distance correlation",
        value: dCor,
        help: `From 0 to 1, and biased upwards: without the bias it is about ${Math.sqrt(Math.max(0, dCorBiasCorrected)).toFixed(2)}.`,
      },
      details: { n, dCov, dCor, dVarX, dVarY, dCorBiasCorrected, df: "df" in test ? test.df : undefined },
      diagnostics: () => [
        ...relationCharts(blocks, exponent),
        ...("resampled" in test ? [nullHistogram(test.resampled, STATISTIC)] : []),
        ...rowShares(input, dependence),
      ],
    };
  },
});
