import type { Effect } from "nullbench/plugin";

/** Estimates of a squared discrepancy, without and with each row paired with itself. */
interface Squares {
  readonly unbiased: number;
  readonly biased?: number;
}

/**
 * A fitted model, above all, can be rejected while the unbiased estimate is negative. A size of 0 would then contradict
 * the verdict, so the other estimate stands in. `conditions` are what the size depends on.
 */
export function misfitEffect(
  name: string,
  { unbiased, biased }: Squares,
  isRejected: boolean,
  conditions: string,
): Effect {
  const effect = (squared: number, meaning: string) => ({
    name,
    value: Math.sqrt(Math.max(0, squared)),
    help: `${meaning} Compare it only under the same ${conditions}.`,
  });
  if (unbiased > 0) return effect(unbiased, "The estimated size of the misfit.");
  if (isRejected && biased) return effect(biased, "The size of the misfit, including what chance adds to it.");
  return effect(0, "The misfit, if any, is too small for these rows to measure.");
}
