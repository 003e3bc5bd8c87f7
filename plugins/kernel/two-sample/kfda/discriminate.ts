// One test, on all the columns that it is given.
import {
  chiSquaredTail,
  definePermutedStatistic,
  type Draws,
  permutationsOf,
  type Resampled,
  resamplingPValue,
  rowsAreIdentical,
  type RunContext,
  sliceRows,
  takeRows,
  thisThread,
} from "nullbench/plugin";
import { type Direction, discriminantAxis, leadingDirections, statisticOf } from "./directions.js";
import { landmarkSpace, shareLandmarks } from "./landmarks.js";
import type { Plan } from "./options.js";
import { permuteSpectrum, totalSpectrum } from "./permute.js";
import { ridgeTest } from "./ridge.js";
import { exactSpace, type Pooled, type Space, type Tools, toolsInTask } from "./space.js";

export interface Discrimination {
  readonly space: Space;
  /** Those that the statistic sums over; none with a ridge. */
  readonly directions: readonly Direction[];
  readonly statistic: number;
  readonly pValue: number;
  /** Each pooled row's place on the discriminant axis. */
  readonly positions: Float64Array;
  readonly permuted?: Permuted;
}

interface Permuted extends Resampled {
  /** A draw this close to the statistic may be a tie. */
  readonly tolerance: number;
}

/** The permutations of every test in a run. Released seeds took those with landmarks from a stream of their own. */
export function drawsFor({ landmarks, resamples }: Plan, { design, random }: RunContext): Draws {
  return permutationsOf(design, resamples, landmarks > 0 ? random : random.fork("permutations"));
}

// Landmarks are picked by group, so a permutation must pick them, and their median, anew. One that leaves no statistic
// counts as extreme.
const permuteLandmarks = definePermutedStatistic(
  "kfda/landmarks",
  ({ plan, points }: { plan: Plan; points: Pooled["points"] }) =>
    (arrangement) => {
      const [x, y] = arrangement.groups();
      const sizes = [x.length, y.length] as const;
      if (!shareLandmarks(plan, sizes).suffice) return Infinity;
      const order = new Int32Array(points.rows);
      order.set(x);
      order.set(y, x.length);
      const space = landmarkSpace(plan, { points: takeRows(points, order), sizes }, toolsInTask(arrangement.random));
      const directions = leadingDirections(space, plan.truncation, thisThread);
      return directions.length > 0 ? statisticOf(directions) : Infinity;
    },
);

/** Rounding grows as the smallest variance that the statistic divides by falls towards the floor. */
function withTolerance(resampled: Resampled, { floor }: Space, leastVariance: number): Permuted {
  const share = 1e-9 + (0.1 * floor) / leastVariance;
  return { ...resampled, tolerance: share * resampled.statistic + 1e-12 };
}

function permuteTruncated(
  plan: Plan,
  { points }: Pooled,
  { space, statistic }: Pick<Discrimination, "space" | "statistic">,
  draws: Draws,
  { threads }: Tools,
): Resampled {
  const { truncation } = plan;
  if (plan.landmarks > 0) return { statistic, nullDraws: permuteLandmarks({ plan, points }, draws, threads) };
  const spectrum = totalSpectrum(space, truncation, threads);
  const resampled = permuteSpectrum({ space, spectrum, truncation, ridge: 0, draws }, threads);
  return space.features || resampled.statistic === Infinity ? { ...resampled, statistic } : resampled;
}

/** Undefined if the rows do not vary within the groups. */
export function discriminate(plan: Plan, pooled: Pooled, draws: Draws, context: Tools): Discrimination | undefined {
  const { points, sizes } = pooled;
  if (rowsAreIdentical(sliceRows(points, 0, sizes[0])) && rowsAreIdentical(sliceRows(points, sizes[0])))
    return undefined;
  const space = (plan.landmarks > 0 ? landmarkSpace : exactSpace)(plan, pooled, context);

  if (plan.ridge > 0) {
    if (space.features && space.features.length < 2 && space.kernel.name !== "linear") return undefined;
    const { resampled, positions } = ridgeTest(space, plan.ridge, draws, context);
    const permuted = withTolerance(resampled, space, plan.ridge / space.varianceScale);
    const pValue = resamplingPValue(permuted, permuted.tolerance);
    return { space, directions: [], statistic: resampled.statistic, pValue, positions, permuted };
  }

  const directions = leadingDirections(space, plan.truncation, context.threads);
  if (directions.length === 0) return undefined;
  const statistic = statisticOf(directions);
  const found = { space, directions, statistic, positions: discriminantAxis(directions, sizes) };
  if (plan.calibration === "asymptotic") return { ...found, pValue: chiSquaredTail(statistic, directions.length) };
  const resampled = permuteTruncated(plan, pooled, found, draws, context);
  const permuted = withTolerance(resampled, space, directions.at(-1)!.variance);
  return { ...found, permuted, pValue: resamplingPValue(permuted, permuted.tolerance) };
}
