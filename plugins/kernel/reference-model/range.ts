// Options so extreme that a test's sums would overflow or vanish.
import { formatNumber, type Matrix, Refusal, rowOf } from "nullbench/plugin";

// The tests take up to the eighth power of such a ratio.
const MOST_RATIO = 1e30;

/** The most by which any value differs from the first row's. */
function widthOf(points: Matrix): number {
  const first = rowOf(points, 0);
  return points.values.reduce((most, value, at) => Math.max(most, Math.abs(value - first[at % points.columns])), 0);
}

export function requireUsableBandwidth(bandwidth: number | "median", points: Matrix, option = "bandwidth"): void {
  if (bandwidth === "median") return;
  const width = widthOf(points);
  if (width === 0 || (bandwidth < MOST_RATIO * width && width < MOST_RATIO * bandwidth)) return;
  throw new Refusal(
    `${option}=${bandwidth} is too ${bandwidth < width ? "narrow" : "wide"} to compute with, for values that differ by up to ` +
      `${formatNumber(width, 2)}. Give a number of about that size, or median.`,
  );
}

/** `scores` are a stated model's, at `points`. */
export function requireUsableScores(points: Matrix, scores: Matrix): void {
  const most = MOST_RATIO / widthOf(points);
  if (scores.values.every((score) => Math.abs(score) < most)) return;
  throw new Refusal(
    "The rows lie too far out in the model's tails to compute with. Check that its parameters are in the columns' own units.",
  );
}

/** For rows drawn from a model, and for their scores. */
export function requireFiniteDraws({ values }: Matrix): void {
  if (values.every(Number.isFinite)) return;
  throw new Refusal(
    "The model's parameters are too large or too small to draw rows with. Check that they are in the columns' own units.",
  );
}
