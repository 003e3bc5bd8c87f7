// Counted outcomes, such as wins and losses, that change groups one by one and only within sets finer than the strata.
import type { Random } from "../numerics/random.js";
import type { StructuredDesign } from "./design.js";
import { type Draws, permutationsOf } from "./draws.js";

/**
 * The draws of a design without subjects, for a test that deals outcomes itself, from their counts. `deals` has, for each
 * set, its outcomes in each group. A row may stand for many outcomes, so `arranger` cannot give these draws.
 */
export function dealsOf(
  design: StructuredDesign,
  deals: readonly (readonly number[])[],
  resamples: number,
  random: Random,
): Draws {
  return permutationsOf({ ...design, structure: { ...design.structure, deals } }, resamples, random);
}
