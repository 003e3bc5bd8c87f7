// Two blocks compared by the covariance of their features at the landmarks, with partners changed within sets of rows.
import type { RunContext } from "../../contract/define.js";
import { pairSets } from "../../design/bin-draws.js";
import { independentRows } from "../../design/design.js";
import { permutationsOf } from "../../design/draws.js";
import { permutationPValue } from "../../design/p-value.js";
import { cutIntoSets, roleAgainstSets } from "../../design/sets.js";
import { featuresOf } from "../../numerics/landmarks/basis.js";
import { meanOfVectors } from "../../numerics/landmarks/coverage.js";
import { productsByPairing, SET_ROWS } from "../../numerics/landmarks/set-products.js";
import { createMatrix, type Matrix, rowOf, takeRows } from "../../numerics/matrix.js";
import { observedAndNull } from "../../numerics/resampling.js";
import { addScaled, clamp, dot } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { remedied } from "../../remedy.js";
import { formatCount, listedInQuotes } from "../../wording.js";
import { type Fit, fitLandmarks, type Surveyed, warnOfLostPower } from "./survey.js";

export const BINS_OF_SETS = 32;
// One set has 16 pairings, too few for a p-value of 0.05.
const FEWEST_SETS = 2;
const RIDGE = 1e-4;
const ROUNDING = 1e-8;

function setsFor(rows: number, { design, random, warn }: RunContext): Int32Array {
  const role = roleAgainstSets(design);
  if (role) {
    throw new Refusal(
      remedied(
        `With landmarks, a test of independence changes the partners of single rows, which --${role} does not allow.`,
        { options: { landmarks: 0 } },
      ),
    );
  }
  const inSets = cutIntoSets(design, SET_ROWS, random.fork("sets"));
  const sets = `sets of ${SET_ROWS}${design.structure ? " within each stratum" : ""}`;
  if (inSets.length < FEWEST_SETS * SET_ROWS)
    throw new Refusal(
      remedied(`With landmarks the rows are taken in ${sets}, and these fill fewer than two.`, {
        options: { landmarks: 0 },
      }),
    );
  if (inSets.length < rows) {
    warn(
      `With landmarks the rows are taken in ${sets}, which leaves out a random ${formatCount(rows - inSets.length)} of the ${formatCount(rows)} rows.`,
    );
  }
  return inSets;
}

const less = (vector: Float64Array, centre: Float64Array) => vector.map((value, k) => value - centre[k]);

/** A block's HSIC with itself: the sum of the squares of its features' covariances. */
function ownDependence(features: readonly Float64Array[]): number {
  const centre = meanOfVectors(features);
  const columns = Array.from(centre, (mean, k) => Float64Array.from(features, (row) => row[k] - mean));
  let squares = 0;
  columns.forEach((column, a) => {
    for (let b = 0; b <= a; b++) squares += (a === b ? 1 : 2) * dot(column, columns[b]) ** 2;
  });
  return squares / (features.length - 1) ** 2;
}

/** The shares of some rows in HSIC, if `covariance` is that of the features of all. */
function sharesOf(blocks: readonly (Fit & { points: Matrix })[], covariance: Matrix, rows: Int32Array): Float64Array {
  const [x, y] = blocks.map(({ basis, centre, points }) =>
    featuresOf(basis, takeRows(points, rows)).map((features) => less(features, centre)),
  );
  return Float64Array.from(
    x,
    (own, at) =>
      own.reduce((total, value, k) => total + value * dot(rowOf(covariance, k), y[at]), 0) / blocks[0].points.rows,
  );
}

/** The test of HSIC, which for two distances is the squared distance covariance. Each block has one kernel. */
export function dependenceByLandmarks(
  surveyed: readonly (Surveyed & { readonly columns: readonly string[] })[],
  { landmarks, resamples }: { readonly landmarks: number; readonly resamples: number },
  context: RunContext,
) {
  const { design, random, threads } = context;
  const { rows } = surveyed[0].points;
  const inSets = setsFor(rows, context);
  const blocks = surveyed.map((block, side) => {
    let own = 0;
    // Landmarks from the same rows of both blocks would give their pairing away.
    const settings = { count: landmarks, ridge: RIDGE, random: random.fork("block").fork(side) };
    const fitted = fitLandmarks(block, settings, context, (features) => (own = ownDependence(features)));
    warnOfLostPower(fitted, block.points, context, ` of ${listedInQuotes(block.columns, "and", 3)}`);
    return { ...fitted, ...fitted.fits[0], points: block.points, own };
  });

  const sets = inSets.length / SET_ROWS;
  const [bins, freedom] = [Math.min(BINS_OF_SETS, sets), (SET_ROWS - 1) * sets];
  const products = productsByPairing(blocks, inSets, bins, threads);
  const ofBins = permutationsOf(independentRows([bins], 2), resamples, random);
  const resampled = observedAndNull(
    Float64Array.from(pairSets({ products, draws: ofBins }, threads), (square) => square / freedom ** 2),
  );
  const [x, y] = blocks;
  const tolerance = ROUNDING * (resampled.statistic + (x.featureVariance * y.featureVariance) / freedom);
  const draws = { ...ofBins, design };
  return {
    resampled,
    draws,
    pValue: permutationPValue(resampled, draws, context, tolerance),
    kernels: blocks.map(({ basis }) => basis.kernel),
    /** HSIC over the root of each block's with itself, as its survey gives that. */
    cosine: x.own > 0 && y.own > 0 ? clamp(resampled.statistic / Math.sqrt(x.own) / Math.sqrt(y.own), 0, 1) : 0,
    details: { landmarks: x.count, bins, captured: [x.captured, y.captured] },
    sharesAt(some: Int32Array) {
      const covariance = createMatrix(x.count, y.count);
      for (let bin = 0; bin < bins; bin++) addScaled(covariance.values, rowOf(products, bin * SET_ROWS), 1 / freedom);
      return sharesOf(blocks, covariance, some);
    },
  };
}
