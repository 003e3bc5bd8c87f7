// Nyström's approximation: features from a few rows, less what the model explains among them.
import {
  type Context,
  formatCount,
  fromColumns,
  kernelMatrix,
  kernelSumsAt,
  leverages,
  type Matrix,
  type Model,
  nystromAnchors,
  orthonormalBasis,
  Refusal,
  remedied,
  residualOf,
  rowOf,
  type RunContext,
  sortOrder,
  takeRows,
} from "nullbench/plugin";
import { roundingFloor, type Space } from "./directions.js";
import type { ModelMatrix } from "./model-matrix.js";
import { type Settings, USUAL_ANCHORS } from "./options.js";

const NO_LANDMARKS = { words: "set it to 0", offers: [{ options: { landmarks: 0 } }] };

function chooseLandmarks(
  model: Model,
  modelMatrix: ModelMatrix,
  { landmarks, shuffle }: Settings,
  context: Context,
): Int32Array {
  if (!shuffle) return model.fileOrder().slice(0, landmarks);
  // The first to ring of clocks that run at these rates are a weighted sample without replacement.
  const random = context.random.fork("landmarks");
  return sortOrder(leverages(modelMatrix.basis).map((rate) => -Math.log1p(-random.uniform()) / rate)).slice(
    0,
    landmarks,
  );
}

export function landmarkSpace(
  model: Model,
  points: Matrix,
  modelMatrix: ModelMatrix,
  settings: Settings,
  context: RunContext,
): Space {
  const { landmarks: count, anchors, calibration } = settings;
  const rank = modelMatrix.basis.length;
  if (calibration === "permutation")
    throw new Refusal(
      remedied(
        "calibration=permutation cannot go with landmarks.",
        { options: { landmarks: 0 } },
        { options: { calibration: "f" } },
      ),
    );
  if (count <= rank || count > points.rows) {
    throw new Refusal(
      remedied(
        `landmarks must be above the model's ${rank} coefficients and at most its ${formatCount(points.rows)} rows.`,
        "change it",
        NO_LANDMARKS,
      ),
    );
  }
  const chosen = chooseLandmarks(model, modelMatrix, settings, context);
  const landmarks = takeRows(points, chosen);
  const kernel = context.geometry.kernelOn(landmarks, settings, "the landmarks");
  const basis = orthonormalBasis(modelMatrix.columns.map((column) => Float64Array.from(chosen, (row) => column[row])));
  const projectAndTurn = (square: Matrix) =>
    fromColumns(Array.from(chosen, (_, row) => residualOf(rowOf(square, row), basis)));
  const gram = projectAndTurn(projectAndTurn(kernelMatrix(kernel, landmarks)));
  const floor = roundingFloor({ kernel, points });
  if (gram.values.every((entry) => entry <= floor))
    throw new Refusal(
      remedied("The landmarks do not vary beyond what the model explains.", "raise landmarks", NO_LANDMARKS),
    );

  const most = anchors === "auto" ? Math.min(USUAL_ANCHORS, count - rank) : anchors;
  const weights = nystromAnchors(gram, { count: most }).map((anchor) => residualOf(anchor, basis));
  const stage = "Projecting on the landmarks";
  return {
    kernel,
    points,
    features: kernelSumsAt(kernel, points, landmarks, weights, { threads: context.threads, stage }),
  };
}
