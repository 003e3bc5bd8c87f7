import assert from "node:assert/strict";
import { normalTail } from "nullbench/plugin";
import { addHypergeometric } from "../../src/numerics/hypergeometric.js";
import { assertNearShare } from "../kit/assertions.js";
import { seeded } from "../kit/data.js";

const DRAWS = 40_000;

function drawn(population, successes, taken) {
  const counts = new Float64Array(DRAWS);
  addHypergeometric(counts, { population, successes, taken }, (count) => count, seeded(population));
  return counts;
}

const shareUpTo = (counts, most) => counts.filter((count) => count <= most).length / DRAWS;

describe("hypergeometric draws", () => {
  const logFactorials = [0];
  for (let n = 1; n <= 200_000; n++) logFactorials.push(logFactorials[n - 1] + Math.log(n));
  const logChoose = (n, k) => logFactorials[n] - logFactorials[k] - logFactorials[n - k];

  // The last three lie on either side of the change from tables to rejection.
  for (const law of [
    "4 1 2",
    "12 9 7",
    "9 9 4",
    "9 0 4",
    "200000 3 500",
    "25000 12500 12500",
    "27000 13000 14000",
    "200000 20000 30000",
  ]) {
    it(`follow the exact law for ${law}`, () => {
      const [population, successes, taken] = law.split(" ").map(Number);
      const counts = drawn(population, successes, taken);
      const [fewest, most] = [Math.max(0, taken + successes - population), Math.min(taken, successes)];
      assert.ok(counts.every((count) => Number.isInteger(count) && count >= fewest && count <= most));
      let below = 0;
      for (let count = fewest; count < most && below < 0.999; count++) {
        const ways = logChoose(successes, count) + logChoose(population - successes, taken - count);
        below += Math.exp(ways - logChoose(population, taken));
        if (below > 0.001 && (most < 20 || count % 20 === 0)) assertNearShare(shareUpTo(counts, count), below, DRAWS);
      }
    });
  }

  it("follow the normal limit in a population of 8e15", () => {
    const counts = drawn(8e15, 2e15, 4e15);
    const spread = Math.sqrt(4e15 * 0.25 * 0.75 * 0.5);
    for (const z of [-2.5, -1, 0, 1, 2.5]) assertNearShare(shareUpTo(counts, 1e15 + z * spread), normalTail(-z), DRAWS);
  });
});
