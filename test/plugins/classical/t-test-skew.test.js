import assert from "node:assert/strict";
import { runGroups, seeded } from "../../kit/data.js";

describe("t-test on skewed values", () => {
  it("warns if the groups are unequal, and not if they are equal or the values normal", async () => {
    const warns = async (sizes, change) => {
      const random = seeded(4);
      const groups = sizes.map((length) => Array.from({ length }, () => [change(random.normal())]));
      return /skewed/.test((await runGroups("t-test", groups)).warnings.join());
    };
    assert.deepEqual(
      [await warns([8, 80], Math.exp), await warns([40, 40], Math.exp), await warns([8, 80], Number)],
      [true, false, false],
    );
  });
});
