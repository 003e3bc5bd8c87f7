import assert from "node:assert/strict";
import { assertClose, assertNearShare } from "../../kit/assertions.js";
import { normalRows, runGroups, seeded } from "../../kit/data.js";
import { cut, plainKernel, plainMedian, plainMmd, shuffledPValue, total } from "../../kit/plain.js";
import { assertLevel } from "../../kit/simulation.js";

const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];
const SIZES = [5, 8, 6];

describe("mmd with more than two groups", () => {
  const groups = SIZES.map((size) => normalRows(seeded(size), size, 2, size / 10));

  for (const name of ["gaussian", "linear"]) {
    it(`adds up the pairs under one ${name} kernel`, async () => {
      const kernel = plainKernel({ name, bandwidth: plainMedian(groups.flat()) });
      const byPair = (own) => PAIRS.map(([a, b]) => plainMmd(kernel, own[a], own[b]));
      const plain = (own) =>
        total(byPair(own).map((mmd2, pair) => mmd2 / total(PAIRS[pair].map((group) => 1 / SIZES[group]))));
      const { statistic, pValue, details } = await runGroups("mmd", groups, { kernel: name, resamples: 4999 });
      assertClose([statistic, details.pairs.map(({ mmd2 }) => mmd2)], [plain(groups), byPair(groups)]);
      assertNearShare(
        shuffledPValue(groups.flat(), (rows) => plain(cut(rows, SIZES)), seeded(1), 300),
        pValue,
        300,
      );
    });
  }

  it("names the pairs that differ, and holds its level", async () => {
    const draw = (random, shift) => [0, 0, shift].map((own) => normalRows(random, 15, 2, own));
    assert.match((await runGroups("mmd", draw(seeded(2), 2))).verdict, /2 differ: "g0" from "g2" and "g1" from "g2"/);
    await assertLevel(120, (random, seed) => runGroups("mmd", draw(random, 0), { resamples: 99 }, { seed }));
  });
});
