// The estimators that shrink the cross-covariance towards 0.
import {
  centredKernelMatrix,
  clamp,
  type Context,
  type Draws,
  formatCount,
  observedAndNull,
  Refusal,
  remedied,
} from "nullbench/plugin";
import { type KernelBlock, pointsToCentre } from "../dependence/measure.js";
import { fcose, permuteFcose } from "./fcose.js";

export const FCOSE_MOST_ROWS = 500;
const FCOSE_SLOW_ROWS = 150;

/** ρ, from H (the statistic) and D (the mean of M's diagonal): eq. 13.2 for scose, eq. 13.3 for oracle. */
function shrinkageIntensity(shrinkage: "scose" | "oracle", h: number, d: number, n: number): number {
  const divisor = shrinkage === "scose" ? (n - 2) * h + d / n : n * h;
  return divisor > 0 ? clamp((d - h) / divisor, 0, 1) : 1;
}

export function checkFcoseSize(rows: number, { warn }: Context): void {
  if (rows > FCOSE_MOST_ROWS) {
    throw new Refusal(
      remedied(
        `shrinkage=fcose takes at most ${FCOSE_MOST_ROWS} rows, and there are ${formatCount(rows)}. With so many, shrinkage gains nothing:`,
        { options: { shrinkage: "none" } },
      ),
    );
  }
  if (rows > FCOSE_SLOW_ROWS) {
    warn(
      `shrinkage=fcose is slow above ${FCOSE_SLOW_ROWS} rows, as it decomposes a matrix for each resample, and gains little there.`,
    );
  }
}

interface Shrinking {
  readonly shrinkage: "none" | "scose" | "fcose" | "oracle";
  readonly penalty: number | "auto";
  readonly draws: Draws;
}

/** The shrunk statistic and its resamples. `hsic` and `diagonal` hold the observed value and then the permuted ones. */
export function shrink(
  blocks: readonly KernelBlock[],
  hsic: Float64Array,
  diagonal: Float64Array,
  settings: Shrinking,
  context: Context,
) {
  const { shrinkage, draws } = settings;
  if (shrinkage === "none") return { resampled: observedAndNull(hsic) };
  if (shrinkage === "fcose") {
    const [first, second] = blocks.map((block) => centredKernelMatrix(block.kernel, pointsToCentre(block)));
    const data = { first, second, penalty: settings.penalty };
    const { statistic, penalty } = fcose(data);
    return { resampled: { statistic, nullDraws: permuteFcose(data, draws, context.threads) }, penalty };
  }
  const n = blocks[0].points.rows;
  const rho = hsic.map((h, draw) => shrinkageIntensity(shrinkage, h, diagonal[draw] / n, n));
  return { resampled: observedAndNull(hsic.map((h, draw) => (1 - rho[draw]) ** 2 * h)), rho: rho[0] };
}
