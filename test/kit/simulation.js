// Seeded simulations of how often a test rejects.
import assert from "node:assert/strict";
import { seeded } from "./data.js";

const ALPHA = 0.05;

/** `once(random, seed)` makes one data set and runs the test on it with that seed. */
export async function rejectionRate(runs, once) {
  let rejections = 0;
  for (let seed = 0; seed < runs; seed++) if ((await once(seeded(seed).fork("data"), seed)).reject) rejections++;
  return rejections / runs;
}

/** At most three standard errors above 0.05 and, unless the test is known to be `conservative`, at most three below. */
export async function assertLevel(runs, once, { conservative = false } = {}) {
  const rate = await rejectionRate(runs, once);
  const margin = 3 * Math.sqrt((ALPHA * (1 - ALPHA)) / runs);
  assert.ok(rate <= ALPHA + margin, `${rate} of ${runs} runs raised a false alarm`);
  assert.ok(conservative || rate >= ALPHA - margin, `only ${rate} of ${runs} runs rejected, far below the level`);
}

export async function assertPower(runs, least, once) {
  const rate = await rejectionRate(runs, once);
  assert.ok(rate >= least, `only ${rate} of ${runs} runs found the effect, not ${least}`);
}
