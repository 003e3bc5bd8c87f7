// The chance of so large a gap between two distribution functions. A gap is counted in whole numbers, as m n times its size.
import { requireQuickExact } from "../laws/calibration.js";
import { type Alternative, towards } from "../laws/sides.js";
import type { Runs } from "../ordering/runs.js";

/** Follows a random order of the two groups value by value, and adds up the chance that first reaches the gap where a run of ties ends. */
export function exactTail(
  gap: number,
  { upToX, upToY }: Runs,
  [m, n]: readonly number[],
  alternative: Alternative,
): number {
  requireQuickExact(4 * m * n);
  // By how many of the values so far are of X.
  const chances = new Float64Array(m + 1);
  chances[0] = 1;
  let reached = 0;
  for (let seen = 1, run = 0; seen <= m + n; seen++) {
    const [fewest, most, left] = [Math.max(0, seen - n), Math.min(m, seen), m + n - seen + 1];
    for (let i = most; i >= fewest; i--)
      chances[i] = (chances[i] * (n - (seen - 1 - i)) + (i > 0 ? chances[i - 1] * (m - i + 1) : 0)) / left;
    if (seen < upToX[run] + upToY[run]) continue;
    run++;
    for (let i = fewest; i <= most; i++) {
      if (towards(alternative, (seen - i) * m - i * n) < gap) continue;
      reached += chances[i];
      chances[i] = 0;
    }
  }
  return Math.min(1, reached);
}

const TERMS = [1, 2, 3, 4, 5, 6];

/** Kolmogorov's limit, of `scaled` = D² m n / (m + n). */
export function limitTail(scaled: number, alternative: Alternative): number {
  if (alternative !== "two-sided" || scaled === 0) return Math.exp(-2 * scaled);
  const series = (term: (j: number) => number) => TERMS.reduce((total, j) => total + term(j), 0);
  // The usual series converges slowly near 0, where Jacobi's form of it is quick.
  return scaled >= 1
    ? 2 * series((j) => (-1) ** (j - 1) * Math.exp(-2 * j * j * scaled))
    : 1 - Math.sqrt((2 * Math.PI) / scaled) * series((j) => Math.exp(-(((2 * j - 1) * Math.PI) ** 2) / (8 * scaled)));
}
