// What every test by landmarks starts with: the landmarks, a survey of the rows, and how well the one serves the other.
import type { Context } from "../../contract/define.js";
import { type Kernel, measureOf } from "../../numerics/kernels.js";
import { type Basis, basisOf, packingFor } from "../../numerics/landmarks/basis.js";
import { type Coverage, coverageOf, meanOfVectors, surveyFeatures } from "../../numerics/landmarks/coverage.js";
import { type Matrix, takeRows } from "../../numerics/matrix.js";
import type { Random } from "../../numerics/random.js";
import { varyingRows } from "../../numerics/scaling.js";
import { Refusal } from "../../refusal.js";
import { remedied, type Way } from "../../remedy.js";
import { counted, formatCount } from "../../wording.js";

export const SURVEY_ROWS = 1024;

const LEAST_CAPTURED = 0.5;
// With so much captured nothing is lost, however many columns there are.
const ALL_CAPTURED = 0.999;

/** Rows, and how to compare them. */
export interface Surveyed {
  readonly points: Matrix;
  /** The kernels, all distances or none, with any bandwidth taken from these few rows. */
  readonly kernelsOn: (survey: Matrix) => readonly Kernel[];
}

export interface Fit extends Coverage {
  readonly basis: Basis;
  /** The mean of the survey's features. */
  readonly centre: Float64Array;
}

function refuseIndefinite(kernel: Kernel): never {
  const measure = measureOf(kernel);
  const remedy: Way =
    measure === "euclidean" || measure === "inner-product"
      ? { options: { standardize: true } }
      : measure === "bray-curtis"
        ? { options: { distance: "hellinger" } }
        : kernel.name === "distance"
          ? "use a smaller exponent"
          : "use the laplace kernel";
  const what = kernel.name === "distance" ? "the distance gives none" : `the ${kernel.name} kernel is none`;
  throw new Refusal(
    remedied(`Landmarks need a positive definite kernel, and on these rows ${what}.`, remedy, {
      options: { landmarks: 0 },
    }),
  );
}

/** Draws the landmarks and the survey from all rows, blind to their groups. `onFeatures` sees the survey's, for each kernel. */
export function fitLandmarks(
  { points, kernelsOn }: Surveyed,
  { count, ridge, random }: { readonly count: number; readonly ridge: number; readonly random: Random },
  { threads }: Pick<Context, "threads">,
  onFeatures: (features: readonly Float64Array[]) => void = () => {},
) {
  const landmarkRows = varyingRows(points, count, random.fork("landmarks"));
  const surveyRows = varyingRows(points, SURVEY_ROWS, random.fork("survey"));
  const isLandmark = new Set(landmarkRows);
  const others = surveyRows.filter((row) => !isLandmark.has(row));
  const landmarks = takeRows(points, landmarkRows);
  const survey = takeRows(points, [...others, ...surveyRows.filter((row) => isLandmark.has(row))]);
  const kernels = kernelsOn(survey);
  const fits = kernels.map((kernel): Fit => {
    const basis = basisOf(kernel, landmarks, survey, ridge) ?? refuseIndefinite(kernel);
    const features = surveyFeatures(basis, survey, threads);
    onFeatures(features);
    return { basis, centre: meanOfVectors(features), ...coverageOf(basis, survey, features, others.length) };
  });
  return { fits, count: landmarks.rows, packing: packingFor(points, survey, kernels) };
}

/** Warns where power is known to be lost. `where` names a block, as in ` of "a" and "b"`. */
export function warnOfLostPower(
  { fits, count }: { readonly fits: readonly Fit[]; readonly count: number },
  { columns }: Matrix,
  { warn }: Pick<Context, "warn">,
  where = "",
): void {
  const least = Math.min(...fits.map(({ captured }) => captured));
  const landmarks = counted(count, "landmark");
  if (count < columns ** 2 && least < ALL_CAPTURED) {
    warn(
      `With ${landmarks} for the ${formatCount(columns)} columns${where}, only their means and overall spread are well covered. A change ` +
        `in how they go together can be missed, since that takes about ${formatCount(columns ** 2)} landmarks. The p-value is still exact.`,
    );
  }
  if (least >= LEAST_CAPTURED) return;
  const poor = fits.filter(({ captured }) => captured < LEAST_CAPTURED).length;
  const share =
    fits.length > 1
      ? `less than half of ${poor} of the ${fits.length} kernels`
      : `only ${Math.floor(100 * least)}% of the kernel`;
  warn(
    `With ${landmarks} the test captures ${share}${where}, so it can miss fine detail that all pairs of rows would show. ` +
      "The p-value is still exact. For more power, use more landmarks or fewer columns.",
  );
}
