// Cholesky's factor of a large positive definite matrix, for solving against many vectors.
import { type Matrix, rowOf } from "./matrix.js";
import { withMachine } from "./tiles/machine.js";
import { addScaled } from "./vectors.js";

// So many rows are finished together, since each earlier row then comes from memory once for them all.
const ROWS_AT_A_TIME = 16;

/** Overwrites the lower triangle with the L of `matrix` = LLᵀ. False if the matrix is not positive definite. */
export function factorInPlace(matrix: Matrix, progress: (fraction: number) => void = () => {}): boolean {
  const { rows: size, values } = matrix;
  return withMachine((machine) => {
    const block = Array.from({ length: ROWS_AT_A_TIME }, () => machine.floats(size));
    const earlier = machine.floats(size);
    for (let start = 0; start < size; start += ROWS_AT_A_TIME) {
      progress((start / size) ** 3);
      const end = Math.min(size, start + ROWS_AT_A_TIME);
      for (let i = start; i < end; i++) block[i - start].set(rowOf(matrix, i));
      for (let j = 0; j < end; j++) {
        if (j < start) earlier.set(values.subarray(j * size, j * size + j + 1));
        const known = j < start ? earlier : block[j - start];
        for (let i = Math.max(start, j); i < end; i++) {
          const row = block[i - start];
          const rest = row[j] - machine.loops.dotVectors(row.byteOffset, known.byteOffset, j);
          if (i === j && !(rest > 0)) return false;
          row[j] = i === j ? Math.sqrt(rest) : rest / known[j];
        }
      }
      for (let i = start; i < end; i++) values.set(block[i - start].subarray(0, i + 1), i * size);
    }
    return true;
  });
}

/** L⁻¹v for each vector v, where L is the lower triangle of `factor`. One pass over L serves all vectors. */
export function solveLower({ rows: size, values }: Matrix, vectors: readonly Float64Array[]): Float64Array[] {
  return withMachine((machine) => {
    const row = machine.floats(size);
    const solutions = vectors.map(() => machine.floats(size));
    for (let i = 0; i < size; i++) {
      row.set(values.subarray(i * size, i * size + i + 1));
      solutions.forEach((solution, index) => {
        solution[i] = (vectors[index][i] - machine.loops.dotVectors(row.byteOffset, solution.byteOffset, i)) / row[i];
      });
    }
    return solutions.map((solution) => solution.slice());
  });
}

/** L⁻ᵀv, where L is the lower triangle of `factor`. */
export function solveUpper({ rows: size, values }: Matrix, vector: Float64Array): Float64Array {
  const solution = vector.slice();
  for (let i = size - 1; i >= 0; i--) {
    solution[i] /= values[i * size + i];
    addScaled(solution, values.subarray(i * size, i * size + i), -solution[i]);
  }
  return solution;
}
