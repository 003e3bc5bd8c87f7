// Each block's unbiased estimate of the squared MMD, u_b: the mean over positions i ≠ j of the contrast h_ij.
import {
  blockSums,
  defineBlockTask,
  FEW_BLOCK_ROWS,
  type Kernel,
  type Matrix,
  pairContrast,
  pairKernel,
  sliceRows,
  stackRows,
  type Threads,
  zeroIfRounding,
} from "nullbench/plugin";

export interface Blocked {
  readonly x: Matrix;
  readonly y: Matrix;
  readonly kernel: Kernel;
  /** Rows of each group in a block. */
  readonly size: number;
}

/** Σ h_ij over the pairs j < i of the block that starts at row `start`. */
type ContrastSum = (start: number) => number;

function pairByPair({ x, y, kernel, size }: Blocked): ContrastSum {
  const contrast = pairContrast(kernel, x, y);
  return (start) => {
    let [total, magnitude] = [0, 0];
    for (let i = start + 1; i < start + size; i++) {
      for (let j = start; j < i; j++) {
        const value = contrast(i, j);
        total += value;
        magnitude += Math.abs(value);
      }
    }
    return zeroIfRounding(total, magnitude);
  };
}

/** With the linear kernel, each gap x_i - y_i needs only the sum of the gaps before it. */
function byRunningGaps({ x, y, size }: Blocked): ContrastSum {
  const { columns } = x;
  return (start) => {
    let [total, magnitude] = [0, 0];
    for (let column = 0; column < columns; column++) {
      for (let i = start, earlier = 0; i < start + size; i++) {
        const gap = x.values[i * columns + column] - y.values[i * columns + column];
        total += gap * earlier;
        magnitude += Math.abs(gap * earlier);
        earlier += gap;
      }
    }
    return zeroIfRounding(total, magnitude);
  };
}

function onFastLoops({ x, y, kernel, size }: Blocked): ContrastSum {
  const across = pairKernel(kernel, x, y);
  return (start) => {
    const block = stackRows(sliceRows(x, start, start + size), sliceRows(y, start, start + size));
    const { mean, withinX, withinY } = blockSums(kernel, block, size);
    // The centred values add up to 0, so those across the groups are minus those within. The pairs (x_i, y_i) stay out.
    let total = withinX + withinY;
    for (let i = start; i < start + size; i++) total += across(i, i) - mean;
    return zeroIfRounding(total, size * size * mean);
  };
}

const valueOfEach = defineBlockTask("mmd-linear/blocks", 1, (blocked: Blocked) => {
  const { kernel, size } = blocked;
  const method = kernel.name === "linear" ? byRunningGaps : 2 * size <= FEW_BLOCK_ROWS ? pairByPair : onFastLoops;
  const sumFrom = method(blocked);
  return (block) => [(2 * sumFrom(block * size)) / (size * (size - 1))];
});

export function blockValues(blocked: Blocked, blocks: number, threads: Threads): Float64Array {
  return valueOfEach(blocked, blocks, threads).values;
}
