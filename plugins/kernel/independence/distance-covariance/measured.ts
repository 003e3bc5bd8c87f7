import type { CentredKernel, Draws, Threads } from "nullbench/plugin";
import type { Dependence } from "../dependence/measure.js";

/** What the test needs of the two centred matrices, whether it comes from all pairs of rows or from sorting. */
export interface Measured extends Omit<Dependence, "a" | "b"> {
  readonly a: Pick<CentredKernel, "diagonal">;
  readonly b: Pick<CentredKernel, "diagonal">;
  /** Σ A∘B as observed, and then with B's rows permuted. */
  permuted(draws: Draws, threads: Threads): Float64Array;
}
