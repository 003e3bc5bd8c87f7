import type { Matrix } from "./matrix.js";
import { Random } from "./random.js";
import { withMachine } from "./tiles/machine.js";

const CHECK_EVERY = 8;

/** The largest eigenvalue of a tridiagonal matrix, by halving on the signs of its pivots. */
function topOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  let high = Math.max(...diagonal.map((entry, at) => entry + (beside[at - 1] ?? 0) + (beside[at] ?? 0)));
  let low = Math.max(...diagonal);
  for (let step = 0; step < 48; step++) {
    const middle = (low + high) / 2;
    let pivot = middle - diagonal[0];
    for (let at = 1; at < diagonal.length && pivot > 0; at++)
      pivot = middle - diagonal[at] - beside[at - 1] ** 2 / pivot;
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return high;
}

/** The largest eigenvalue of a symmetric matrix, not the largest in size. It is for loops that need no vector: Lanczos. */
export function largestEigenvalue({ rows, values }: Matrix): number {
  return withMachine((machine) => {
    const { dotVectors, addScaledVector } = machine.loops;
    const matrix = machine.floats(rows * rows);
    matrix.set(values);
    const random = Random.fromSeed(0);
    let [previous, current, next] = [0, 1, 2].map(() => machine.floats(rows));
    for (let row = 0; row < rows; row++) next[row] = random.uniform() - 0.5;
    const [diagonal, beside]: number[][] = [[], []];
    for (let top = -Infinity, size = 0; ;) {
      const length = Math.sqrt(dotVectors(next.byteOffset, next.byteOffset, rows));
      if (diagonal.length > 0) {
        const exhausted = length <= 1e-12 * size;
        if (exhausted || diagonal.length % CHECK_EVERY === 0) {
          const before = top;
          top = topOfTridiagonal(diagonal, beside);
          if (exhausted || top - before <= 1e-12 * size) return top;
        }
        beside.push(length);
      }
      [previous, current, next] = [current, next, previous];
      for (let row = 0; row < rows; row++) current[row] /= length;
      for (let row = 0; row < rows; row++)
        next[row] = dotVectors(matrix.byteOffset + 8 * row * rows, current.byteOffset, rows);
      size = Math.max(size, Math.sqrt(dotVectors(next.byteOffset, next.byteOffset, rows)));
      diagonal.push(dotVectors(next.byteOffset, current.byteOffset, rows));
      addScaledVector(next.byteOffset, current.byteOffset, -diagonal[diagonal.length - 1], rows);
      addScaledVector(next.byteOffset, previous.byteOffset, -(beside.at(-1) ?? 0), rows);
    }
  });
}
