// Parameters as the user states them, checked against the number of columns.
import { counted, createMatrix, formatCount, listed, type Matrix, Refusal } from "nullbench/plugin";
import type { Ellipsoid } from "./models/distribution.js";
import { FlatShape, Shape } from "./models/shape.js";

const SYMMETRY = 1e-8;

function wrongLength(option: string, given: number, columns: number, lengths: readonly number[]): Refusal {
  const allowed = listed([...new Set(lengths)].map(formatCount), "or");
  return new Refusal(
    `The option ${option} has ${counted(given, "number")}, but with ${counted(columns, "column")} it takes ${allowed}. ` +
      "Change it, or choose the variables with --columns.",
  );
}

/** An option's one number for all columns, or its number for each. */
export function statedVector(option: string, numbers: readonly number[], columns: number): Float64Array {
  if (numbers.length === 1) return new Float64Array(columns).fill(numbers[0]);
  if (numbers.length === columns) return Float64Array.from(numbers);
  throw wrongLength(option, numbers.length, columns, [1, columns]);
}

/** Refuses a matrix that is not symmetric but for rounding, and evens that out. Messages call it `subject`. */
export function symmetricMatrix(subject: string, numbers: readonly number[], size: number): Matrix {
  const spread = (k: number) => Math.sqrt(Math.abs(numbers[k * (size + 1)]));
  return createMatrix(size, size, (i, j) => {
    const [entry, mirrored] = [numbers[i * size + j], numbers[j * size + i]];
    if (Math.abs(entry - mirrored) <= SYMMETRY * spread(i) * spread(j)) return (entry + mirrored) / 2;
    throw new Refusal(
      `${subject} is not symmetric: row ${i + 1}, column ${j + 1} is ${entry}, but row ${j + 1}, column ${i + 1} is ${mirrored}. Make them equal.`,
    );
  });
}

/** An option's one variance for all columns, its variance for each, or its whole symmetric matrix, row by row. */
export function statedCovariance(option: string, numbers: readonly number[], columns: number): Matrix | Float64Array {
  if (numbers.length === 1 || numbers.length === columns) return statedVector(option, numbers, columns);
  if (numbers.length === columns ** 2) return symmetricMatrix(`The option ${option}`, numbers, columns);
  throw wrongLength(option, numbers.length, columns, [1, columns, columns ** 2]);
}

/** An option's standard deviations, squared. */
export function statedVariances(option: string, numbers: readonly number[], columns: number): Float64Array {
  const variances = statedVector(option, numbers, columns).map((deviation) => deviation ** 2);
  if (variances.every((variance) => variance > 0 && variance < Infinity)) return variances;
  throw new Refusal(`The option ${option} is too small or too large to compute with. Rescale the columns.`);
}

/** `unstated` is the default of `covariance`. */
export function variancesFromSd<Covariance extends string | readonly number[]>(
  { sd, covariance }: { readonly sd: "none" | readonly number[]; readonly covariance: Covariance },
  unstated: unknown,
  columns: number,
): Covariance | readonly number[] {
  if (sd === "none") return covariance;
  if (String(covariance) === String(unstated)) return [...statedVariances("sd", sd, columns)];
  throw new Refusal("Both sd and covariance are given. Leave out one of them.");
}

export function positiveDefinite(subject: string, ellipsoid: Ellipsoid): Ellipsoid {
  try {
    new Shape(ellipsoid);
    return ellipsoid;
  } catch (error) {
    if (!(error instanceof FlatShape)) throw error;
    throw new Refusal(
      `${subject} is not positive definite. Give variances above 0, and covariances that leave no column determined by the others.`,
    );
  }
}
