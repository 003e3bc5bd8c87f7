import type { Context } from "../contract/define.js";

/**
 * For an approximation that rejects a little too often: warns of a rejection that an exact p-value might undo. `advice` is a
 * sentence that names the exact alternative.
 */
export function warnIfNarrow(
  pValue: number,
  { alpha, warn }: Pick<Context, "alpha" | "warn">,
  advice = "Confirm it with calibration=permutation, which is exact.",
): void {
  if (pValue > alpha || pValue <= alpha / 10) return;
  warn(`This approximate p-value runs a little low, and it is near alpha. ${advice}`);
}
