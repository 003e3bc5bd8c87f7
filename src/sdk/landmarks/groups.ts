// Groups compared by their mean features at the landmarks, with bins of rows permuted in place of rows.
import type { RunContext } from "../../contract/define.js";
import type { RowTable } from "../../contract/diagnostics.js";
import { type BinSums, dealBins, type Weighting } from "../../design/bin-draws.js";
import { binsOf, permutationsOfBins } from "../../design/bins.js";
import { groupLabels } from "../../design/design.js";
import { type Draws, permutationsOf } from "../../design/draws.js";
import type { Samples, TwoSamples } from "../../input/types.js";
import { featuresAlong } from "../../numerics/landmarks/basis.js";
import { sumsByBin } from "../../numerics/landmarks/bin-sums.js";
import { createMatrix, type Matrix, rowOf, takeRows } from "../../numerics/matrix.js";
import { observedAndNull } from "../../numerics/resampling.js";
import type { Threads } from "../../numerics/threads.js";
import { addScaled, dot, sum } from "../../numerics/vectors.js";
import { thinGroups, thinningNote } from "../charts/thinning.js";
import { typicalRowTables, type Witness } from "../charts/witness.js";
import { groupPairs, testPairs } from "../group-pairs.js";
import { type Fit, fitLandmarks, SURVEY_ROWS, type Surveyed, warnOfLostPower } from "./survey.js";

const RIDGE = 1e-6;
// Whitening magnifies the rounding of a sum up to a thousand times.
const ROUNDING = 1e-8;

export interface GroupLandmarks extends Surveyed {
  readonly landmarks: number;
  readonly resamples: number;
  /** Default: `pairwise`. */
  readonly weighting?: Weighting;
}

/** Takes the rows' mean features off the bins' sums, in place. */
function centreSums(sums: Matrix, rowsOfBin: Int32Array): Matrix {
  const total = new Float64Array(sums.columns);
  const rows = sum(rowsOfBin);
  rowsOfBin.forEach((_, bin) => addScaled(total, rowOf(sums, bin), 1));
  rowsOfBin.forEach((own, bin) => addScaled(rowOf(sums, bin), total, -own / rows));
  return sums;
}

function permuteBins(bins: BinSums, fits: readonly Fit[], draws: Draws, threads: Threads) {
  const dealt = dealBins({ ...bins, draws }, threads);
  const pairs = groupPairs(draws.design.sizes).length;
  const byKernel = bins.sums.map((_, kernel) => {
    const totals = Float64Array.from(dealt, (draw) => draw.totals[kernel]);
    // By chance alone, each pair adds about the features' variance.
    return { totals, tolerance: ROUNDING * (totals[0] + pairs * fits[kernel].featureVariance) };
  });
  return { byKernel, sizes: dealt.map(({ sizes }) => sizes) };
}

/** Makes a function that gives one group's mean features less another's. */
function meanGaps(sums: Matrix, binsIn: readonly number[], sizes: readonly number[]) {
  const means = createMatrix(sizes.length, sums.columns);
  groupLabels(binsIn).forEach((group, bin) => addScaled(rowOf(means, group), rowOf(sums, bin), 1 / sizes[group]));
  return ({ a, b }: { a: number; b: number }) =>
    rowOf(means, a).map((value, k) => value - means.values[b * sums.columns + k]);
}

function witnessOf({ basis, centre }: Fit, gap: Float64Array): Witness {
  // A distance's features are all 0 at its central point, where the groups need not be equally common.
  const shift = basis.toCentre ? dot(centre, gap) : 0;
  return (at) => featuresAlong(basis, at, gap).map((value) => value - shift);
}

/** For each kernel, the weighted sum over the pairs of groups of their biased squared MMD, as observed and in each draw. */
export function permuteByLandmarks(samples: Samples, settings: GroupLandmarks, context: RunContext) {
  const { points, resamples, weighting = "pairwise" } = settings;
  const { design, random, threads } = context;
  const fitted = fitLandmarks(settings, { count: settings.landmarks, ridge: RIDGE, random }, context);
  const { fits, packing } = fitted;
  warnOfLostPower(fitted, points, context);

  const bins = binsOf(design, random.fork("bins"));
  const { starts } = bins.rows;
  const rowsOfBin = starts.subarray(1).map((end, bin) => end - starts[bin]);
  const bases = fits.map(({ basis }) => basis);
  const sums = sumsByBin({ points, packing, bases, bins: bins.rows }, threads).map((own) => centreSums(own, rowsOfBin));
  const draws = permutationsOfBins(bins.design, design, resamples, random);
  const { byKernel, sizes } = permuteBins({ sums, rowsOfBin, weighting }, fits, draws, threads);

  const captured = fits.map((fit) => fit.captured);
  return {
    /** As draws of the rows, which they are. */
    draws: { ...draws, design },
    /** The groups' rows in each draw. */
    sizes,
    details: { landmarks: fitted.count, bins: rowsOfBin.length, captured: fits.length > 1 ? captured : captured[0] },
    kernels: fits.map((fit, index) => {
      const gapOf = meanGaps(sums[index], bins.design.sizes, design.sizes);
      return {
        ...fit,
        ...byKernel[index],
        ...observedAndNull(byKernel[index].totals),
        kernel: fit.basis.kernel,
        /** Each pair's biased squared MMD, which for a distance is its energy distance. */
        byPair: groupPairs(design.sizes)
          .map(gapOf)
          .map((gap) => dot(gap, gap)),
        /** That of the first two groups, from all their rows. */
        witness: witnessOf(fit, gapOf({ a: 0, b: 1 })),
      };
    }),
    /** `testPairs` with the first kernel, on the bins that are summed already. */
    testPairs(rejects: boolean) {
      const groups = bins.design.sizes.map((rows, group, all) => {
        return { name: samples.groups[group].name, data: { rows }, start: sum(all.slice(0, group)) };
      });
      return testPairs({ groups }, { resamples, rejects }, { ...context, design: bins.design }, (own, lent) => {
        const rows = own.map((bin) => rowsOfBin[bin]);
        const pair = { sums: [centreSums(takeRows(sums[0], own), rows)], rowsOfBin: rows, weighting };
        const pairDraws = permutationsOf(lent.design, lent.resamples, lent.random);
        const [{ totals, tolerance }] = permuteBins(pair, fits, pairDraws, lent.threads).byKernel;
        return { ...observedAndNull(totals), tolerance, draws: pairDraws };
      });
    },
  };
}

/** `typicalRowTables` among a sample of the rows. */
export function typicalSampledRows(samples: TwoSamples, points: Matrix, witness: Witness): RowTable[] {
  const rows = thinGroups(samples.groups, SURVEY_ROWS);
  return typicalRowTables(samples, { rows, scores: witness(takeRows(points, rows)) }).map((table) => ({
    ...table,
    caption: `${table.caption}${thinningNote(rows.length, points.rows)}`,
  }));
}
