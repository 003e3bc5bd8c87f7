// Nyström's approximation of the feature space.
import {
  type AnchorSettings,
  centreColumns,
  createMatrix,
  dot,
  type Kernel,
  kernelMatrix,
  kernelSumsAt,
  type Matrix,
  normalDensity,
  nystromAnchors,
  nystromFeatures,
  type Random,
  Refusal,
  remedied,
  rowsAreIdentical,
  sliceRows,
  stackRows,
  sum,
  takeRows,
  type Threads,
} from "nullbench/plugin";
import { kMeans } from "../../fitting/k-means.js";
import type { Plan } from "./options.js";
import { dropoutOf, kernelFor, type Pooled, roundingFloor, type Space, type Tools } from "./space.js";

/** Landmarks need only cover the rows, which the first rounds achieve. */
export const K_MEANS_ROUNDS = 20;

/** Each group's share of the landmarks, and whether both have enough. */
export function shareLandmarks({ landmarks }: Plan, [sizeX, sizeY]: Pooled["sizes"]) {
  const inX = Math.floor((landmarks * sizeX) / (sizeX + sizeY));
  return { counts: [inX, landmarks - inX], suffice: inX >= 2 && landmarks - inX >= 2 };
}

function landmarkCounts(plan: Plan, [sizeX, sizeY]: Pooled["sizes"]): number[] {
  const { counts, suffice } = shareLandmarks(plan, [sizeX, sizeY]);
  if (suffice) return counts;
  const enough = Math.ceil((2 * (sizeX + sizeY)) / Math.min(sizeX, sizeY));
  throw new Refusal(
    remedied(
      `With landmarks=${plan.landmarks} the groups get ${counts.join(" and ")} of them, and each needs at least 2.`,
      { options: { landmarks: enough }, or: "more" },
      { words: "to 0 for the exact test", offers: [{ options: { landmarks: 0 } }] },
    ),
  );
}

function pickLandmarks({ landmarkMethod, shuffle }: Plan, group: Matrix, count: number, random: Random): Matrix {
  if (landmarkMethod === "kmeans") return kMeans(group, count, { random, rounds: K_MEANS_ROUNDS }).centres;
  return shuffle ? takeRows(group, random.sample(group.rows, count)) : sliceRows(group, 0, count);
}

/** For k(x, y) = w² + w(1 - w)(f(x) + f(y)) + (1 - w)² g(x, y), where g is Gaussian and f its density about 0. */
function zeroInflatedFeatures(
  gaussian: Extract<Kernel, { bandwidth: number }>,
  dropout: number,
  [points, landmarks]: readonly Matrix[],
  settings: AnchorSettings & { readonly threads: Threads },
): Float64Array[] {
  const { bandwidth } = gaussian;
  const ownTerm = (value: number) =>
    dropout ** 2 / 2 + (dropout * (1 - dropout) * normalDensity(value / bandwidth)) / bandwidth;
  const [ofPoints, ofLandmarks] = [points.values.map(ownTerm), landmarks.values.map(ownTerm)];
  const kept = (1 - dropout) ** 2;
  const { rows, values } = kernelMatrix(gaussian, landmarks);
  const gram = createMatrix(rows, rows, (i, j) => ofLandmarks[i] + ofLandmarks[j] + kept * values[i * rows + j]);
  const anchors = nystromAnchors(gram, settings);
  return kernelSumsAt(gaussian, points, landmarks, anchors, settings).map((sums, index) => {
    const [total, constant] = [sum(anchors[index]), dot(anchors[index], ofLandmarks)];
    return sums.map((value, row) => total * ofPoints[row] + constant + kept * value);
  });
}

export function landmarkSpace(plan: Plan, { sizes, points: given }: Pooled, context: Tools): Space {
  // Centred anchors ignore a shift of the rows, which far from 0 would cancel in the linear kernel.
  const points = plan.kernel === "linear" && plan.anchorBasis !== "none" ? centreColumns(given) : given;
  const groups = [sliceRows(points, 0, sizes[0]), sliceRows(points, sizes[0])];
  const picked = landmarkCounts(plan, sizes).map((count, side) =>
    pickLandmarks(plan, groups[side], count, context.random.fork("landmarks").fork(side)),
  );
  const landmarks = stackRows(...picked);
  // Identical landmarks have no median distance, and span nothing whatever the bandwidth.
  if (plan.bandwidth === "median" && plan.kernel !== "linear" && rowsAreIdentical(landmarks))
    return { kernel: { name: "linear" }, points, sizes, features: [], floor: 0, varianceScale: 1 };

  const kernel = kernelFor(plan, landmarks, context, "the landmarks");
  const centredRuns = { within: picked.map(({ rows }) => rows), total: [landmarks.rows], none: [] }[plan.anchorBasis];
  const settings = { count: plan.anchors, centredRuns, threads: context.threads };
  const features =
    plan.kernel === "zero-inflated" && "bandwidth" in kernel
      ? zeroInflatedFeatures(kernel, dropoutOf(plan, points), [points, landmarks], settings)
      : nystromFeatures(kernel, points, landmarks, settings);
  return { kernel, points, sizes, features, floor: roundingFloor(kernel, points), varianceScale: 1 };
}
