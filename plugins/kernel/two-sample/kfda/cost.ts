import {
  addCosts,
  type Cost,
  type InputSize,
  medianDistanceCost,
  splitSumsCost,
  symmetricEigenCost,
  waysOut,
} from "nullbench/plugin";
import { landmarkSumsBytes } from "nullbench/unstable";
import { K_MEANS_ROUNDS } from "./landmarks.js";
import type { Plan } from "./options.js";
import { directionsToPermute, DRAWS_AT_A_TIME } from "./permute.js";
import { fewRows, isSmooth } from "./space.js";

type Size = Pick<InputSize, "rows" | "columns">;

// Typical, not bounds: both depend on the data.
const SMOOTH_RANK = 40;
const LANCZOS_PASSES = 14;

const fromFeatures = (rows: number, rank: number) =>
  addCosts(symmetricEigenCost(rank), { operations: 12 * rows * rank ** 2, bytes: 32 * rows * rank });

function fromProducts({ rows, columns }: Size, vectors: number, passes: number) {
  const basis = Math.min(rows, vectors * passes);
  return {
    operations: (passes * rows ** 2 * (2 * columns + 40 + 10 * vectors)) / 2 + 30 * rows * basis ** 2,
    bytes: 8 * rows * (2 * columns + 3 * basis),
  };
}

function downdates(rows: number, rank: number, { resamples, truncation }: Plan) {
  const batch = Math.min(resamples, DRAWS_AT_A_TIME);
  return {
    operations: resamples * rank * (2 * rows + 200 * truncation),
    bytesPerThread: batch * (rows / 8 + 8 * rank),
  };
}

function withLandmarks({ rows, columns }: Size, plan: Plan): Cost {
  const { landmarks } = plan;
  const anchors = Math.min(plan.anchors, landmarks);
  const clustering = plan.landmarkMethod === "kmeans" ? 10 * K_MEANS_ROUNDS * columns : 0;
  const once = addCosts(symmetricEigenCost(landmarks), fromFeatures(rows, anchors), {
    operations: rows * landmarks * (2 * columns + 40 + 10 * anchors + clustering),
    bytes: 16 * rows * columns + landmarkSumsBytes({ rows, columns }, landmarks),
  });
  if (plan.calibration === "asymptotic") return once;
  return { operations: (1 + plan.resamples) * once.operations, bytes: once.bytes, bytesPerThread: once.bytes };
}

function exactly(size: Size, plan: Plan): Cost {
  const { rows, columns } = size;
  const permutes = plan.calibration === "permutation";
  const median = plan.bandwidth === "median" && plan.kernel !== "linear" ? medianDistanceCost(size) : {};
  if (plan.kernel === "linear" || isSmooth(plan, columns) || rows <= fewRows(plan)) {
    const rank = Math.min(rows, plan.kernel === "linear" ? columns : isSmooth(plan, columns) ? SMOOTH_RANK : rows);
    const once = addCosts(fromFeatures(rows, rank), { operations: 10 * rows * rank * columns });
    const found = addCosts(median, once, { bytes: landmarkSumsBytes(size, 1) });
    return permutes ? addCosts(found, once, downdates(rows, rank, plan)) : found;
  }
  if (plan.ridge > 0)
    return addCosts(median, { operations: rows ** 3 + 3 * plan.resamples * rows ** 2, bytes: 16 * rows ** 2 });
  const observed = addCosts(median, fromProducts(size, plan.truncation, LANCZOS_PASSES));
  if (!permutes) return observed;
  const rank = directionsToPermute(plan.truncation);
  const { operations } = splitSumsCost(size, plan.resamples);
  return addCosts(observed, fromProducts(size, rank, 5), downdates(rows, rank, plan), { operations });
}

export function kfdaCost({ rows, columns, wholes }: InputSize, plan: Plan): Cost {
  const one = (plan.landmarks > 0 ? withLandmarks : exactly)({ rows, columns: plan.perVariable ? 1 : columns }, plan);
  const advice = wholes
    ? "Use fewer resamples, with no ridge and no landmarks; or test fewer rows."
    : waysOut({
        words: "set landmarks=200 and calibration=asymptotic, with no ridge; or test a random sample of the rows",
        offers: [{ options: { landmarks: 200, calibration: "asymptotic", ridge: 0 } }],
      });
  const copy = { bytes: 8 * rows * columns, advice };
  if (!plan.perVariable) return addCosts(one, copy);
  return addCosts(
    { operations: columns * one.operations, bytesPerThread: one.bytes + (one.bytesPerThread ?? 0) },
    copy,
  );
}
