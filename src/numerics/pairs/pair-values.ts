// Single kernel values by row number, with nothing allocated: for tests that look at only a few pairs for each row.
import { type Kernel, kernelAt, kernelBetween, measureOf } from "../kernels.js";
import { type Matrix, rowOf } from "../matrix.js";

/** A function of two row numbers. */
export type PairFunction = (i: number, j: number) => number;

// A sum of terms that is this much smaller than they are is what rounding left of 0.
const ROUNDING = 2 ** -44;

// Outside this range, squares have lost digits or overflowed.
const [LEAST_SQUARE, MOST_SQUARE] = [1e-290, 1e290];

/** `total`, or 0 if it is within the rounding of terms whose sizes add up to `size`. */
export function zeroIfRounding(total: number, size: number): number {
  return Math.abs(total) < ROUNDING * size ? 0 : total;
}

/** The Euclidean distance from row i of `left` to row j of `right`, in any units. */
export function pairDistance({ columns, values: left }: Matrix, { values: right }: Matrix): PairFunction {
  return (i, j) => {
    let squares = 0;
    for (let k = 0; k < columns; k++) {
      const gap = left[i * columns + k] - right[j * columns + k];
      squares += gap * gap;
    }
    if (squares > LEAST_SQUARE && squares < MOST_SQUARE) return Math.sqrt(squares);
    let distance = 0;
    for (let k = 0; k < columns; k++) {
      const gap = left[i * columns + k] - right[j * columns + k];
      if (gap !== 0) distance = Math.hypot(distance, gap);
    }
    return distance;
  };
}

/** k(left_i, right_j). */
export function pairKernel(kernel: Kernel, left: Matrix, right: Matrix): PairFunction {
  const measure = measureOf(kernel);
  if (measure === "euclidean") {
    const distance = pairDistance(left, right);
    return (i, j) => kernelAt(kernel, distance(i, j));
  }
  if (measure !== "inner-product" && measure !== "city-block")
    return (i, j) => kernelBetween(kernel, rowOf(left, i), rowOf(right, j));
  const { columns } = left;
  return (i, j) => {
    let total = 0;
    for (let k = 0; k < columns; k++) {
      const [a, b] = [left.values[i * columns + k], right.values[j * columns + k]];
      total += measure === "inner-product" ? a * b : Math.abs(a - b);
    }
    return kernelAt(kernel, total);
  };
}

/**
 * k(x_i, x_j) + k(y_i, y_j) - k(x_i, y_j) - k(x_j, y_i), whose mean is the squared MMD. Where ties make it 0, it is
 * exactly 0, so that rounding never passes for evidence.
 */
export function pairContrast(kernel: Kernel, x: Matrix, y: Matrix): PairFunction {
  if (kernel.name === "linear") return productOfGaps(x, y);
  const [inX, inY, across] = [pairKernel(kernel, x, x), pairKernel(kernel, y, y), pairKernel(kernel, x, y)];
  return (i, j) => {
    const within = inX(i, j) + inY(i, j);
    const between = across(i, j) + across(j, i);
    return zeroIfRounding(within - between, Math.abs(within) + Math.abs(between));
  };
}

/** (x_i - y_i)·(x_j - y_j): the linear kernel's four terms would cancel far from 0. */
function productOfGaps({ columns, values: x }: Matrix, { values: y }: Matrix): PairFunction {
  return (i, j) => {
    let total = 0;
    let size = 0;
    for (let k = 0; k < columns; k++) {
      const product = (x[i * columns + k] - y[i * columns + k]) * (x[j * columns + k] - y[j * columns + k]);
      total += product;
      size += Math.abs(product);
    }
    return zeroIfRounding(total, size);
  };
}
