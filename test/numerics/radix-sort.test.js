import assert from "node:assert/strict";
import { radixOrder, radixSorted } from "../../src/numerics/radix-sort.ts";
import { sortOrder } from "../../src/numerics/vectors.ts";
import { seeded } from "../kit/data.js";

describe("radixOrder", () => {
  it("gives the order that comparing does, ties and both zeros included", () => {
    const laws = [(z) => z, Math.round, (z) => 1e9 + z, (z) => -1e9 + z, (z) => z * 10 ** (80 * z), (z) => 1 + z / 1e5];
    for (const law of laws) {
      const random = seeded(1);
      const values = Float64Array.from({ length: 3000 }, () => law(random.normal()));
      assert.deepEqual(radixOrder(values), sortOrder(values));
      assert.deepEqual(radixSorted(values), values.toSorted());
    }
  });
});
