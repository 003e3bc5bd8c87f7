import type { Context } from "../contract/define.js";
import type { Message } from "../message.js";
import { joinMessages, warnWithRemedy, waysOut } from "../remedy.js";

/**
 * For an approximation that rejects a little too often: warns of a rejection that an exact p-value might undo. `advice` is a
 * sentence that names the exact alternative.
 */
export function warnIfNarrow(
  pValue: number,
  { alpha, warn }: Pick<Context, "alpha" | "warn">,
  advice: Message = waysOut({
    words: "confirm it with calibration=permutation, which is exact",
    offers: [{ options: { calibration: "permutation" } }],
  }),
): void {
  if (pValue > alpha || pValue <= alpha / 10) return;
  warnWithRemedy(warn, joinMessages("This approximate p-value runs a little low, and it is near alpha.", advice));
}
