import assert from "node:assert/strict";
import { assertWarns } from "../kit/assertions.js";
import { normalRows, runGroups, seeded } from "../kit/data.js";

describe("a rejection by a limit law that runs a little low", () => {
  for (const [test, rows, columns, options] of [
    ["cross-mmd", 50, 3, {}],
    ["mean-difference", 100, 100, {}],
    ["kfda", 200, 3, { calibration: "asymptotic" }],
    ["kernel-manova", 200, 3, {}],
  ]) {
    it(`is warned of by ${test}, but only near alpha`, async () => {
      const run = (seed, shift) => {
        const groups = [0, shift].map((by, side) => normalRows(seeded(seed).fork(side), rows, columns, by));
        return runGroups(test, groups, options, { diagnostics: false });
      };
      let narrow;
      for (let seed = 0; !narrow; seed++) {
        const result = await run(seed, 0);
        if (!result.reject) assert.deepEqual(result.warnings, []);
        else if (result.pValue > 0.005) narrow = result;
      }
      assertWarns(narrow, /runs a little low, and it is near alpha/);
      const { reject, warnings } = await run(0, 2);
      assert.deepEqual([reject, warnings], [true, []]);
    });
  }
});
