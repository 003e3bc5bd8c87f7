// The MMD between the checkerboard copula and the uniform law (eq. 3.3).
import { ceilingAt, type CodedColumn, IntervalKernel, meanOverSquare } from "./interval-kernel.js";

interface Cells {
  /** For each column, each cell's code. */
  readonly codes: readonly Int32Array[];
  /** How many rows each cell holds. */
  readonly counts: Float64Array;
}

/** Equal rows become one cell, if the values allow so few combinations that many rows must be equal. */
function mergeEqualRows(codes: readonly Int32Array[], sizes: readonly number[]): Cells {
  const rows = codes[0].length;
  const combinations = sizes.reduce((product, size) => product * size);
  if (combinations > 4 * rows) return { codes, counts: new Float64Array(rows).fill(1) };
  const counts = new Float64Array(combinations);
  const firstRows: number[] = [];
  const cellOf = (row: number) => {
    let cell = 0;
    for (let column = 0; column < codes.length; column++) cell = cell * sizes[column] + codes[column][row];
    return cell;
  };
  for (let row = 0; row < rows; row++) if (counts[cellOf(row)]++ === 0) firstRows.push(row);
  return {
    codes: codes.map((column) => Int32Array.from(firstRows, (row) => column[row])),
    counts: Float64Array.from(firstRows, (row) => counts[cellOf(row)]),
  };
}

/** s₁ - 2 s₂ */
function dataTerms(kernels: readonly IntervalKernel[], { codes, counts }: Cells, rows: number): number {
  const products = new Float64Array(counts.length);
  const last = kernels.length - 1;
  let [ofPairs, withUniform] = [0, 0];
  for (let i = 0; i < counts.length; i++) {
    let [factors, own, uniform] = [counts, counts[i], counts[i]];
    for (let column = 0; column <= last; column++) {
      const code = codes[column];
      const values = kernels[column].rowOf(code[i]);
      own *= values[code[i]];
      uniform *= kernels[column].withUniform[code[i]];
      if (column < last) {
        for (let j = 0; j < i; j++) products[j] = factors[j] * values[code[j]];
        factors = products;
      } else {
        let earlier = 0;
        for (let j = 0; j < i; j++) earlier += factors[j] * values[code[j]];
        ofPairs += counts[i] * (2 * earlier + own);
      }
    }
    withUniform += uniform;
  }
  return ofPairs / rows ** 2 - (2 * withUniform) / rows;
}

export class CheckerboardDependence {
  readonly ceilings: readonly number[];
  private readonly kernels: readonly (readonly IntervalKernel[])[];
  private readonly sizes: readonly number[];

  constructor(
    columns: readonly CodedColumn[],
    private readonly bandwidths: readonly number[],
  ) {
    this.ceilings = bandwidths.map((bandwidth) => ceilingAt(bandwidth, columns.length));
    this.kernels = bandwidths.map((bandwidth) => columns.map(({ edges }) => new IntervalKernel(edges, bandwidth)));
    this.sizes = columns.map(({ distinct }) => distinct.length);
  }

  /** I at each bandwidth, for the columns' codes in any order of the rows. */
  dependence(codes: readonly Int32Array[]): number[] {
    const cells = mergeEqualRows(codes, this.sizes);
    return this.kernels.map((kernels, scale) => {
      const squaredMmd =
        dataTerms(kernels, cells, codes[0].length) + meanOverSquare(this.bandwidths[scale]) ** codes.length;
      return Math.sqrt(Math.max(0, squaredMmd) / this.ceilings[scale]);
    });
  }
}
