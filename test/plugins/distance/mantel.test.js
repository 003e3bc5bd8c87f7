import { assertClose, assertNearShare, assertRefused } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runBlocks, seeded, skewedRows } from "../../kit/data.js";
import { assertFollowsBlockDesign } from "../../kit/designs.js";
import { amountRows, distanceMatrix, PLAIN_DISTANCES } from "../../kit/plain-distances.js";
import { shuffledPValue } from "../../kit/plain.js";
import { independenceProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const overPairs = (name, rows) => distanceMatrix(name, rows).flatMap((row, i) => row.slice(0, i));
const ranksOf = (values) =>
  values.map(
    (value) =>
      values.filter((other) => other < value - 1e-9).length +
      values.filter((other) => Math.abs(other - value) <= 1e-9).length / 2,
  );
const correlation = (x, y) => 1 - PLAIN_DISTANCES.correlation()(x, y);

describe("mantel", () => {
  // The second block's decimals make distances that differ only by rounding.
  const blocks = [amountRows(seeded(1), 10, 5), skewedRows(seeded(2), 10, 1)];
  const first = overPairs("bray-curtis", blocks[0]);
  const EVIDENCE = { greater: (r) => r, less: (r) => -r, "two-sided": Math.abs };

  for (const [method, alternative] of [
    ["pearson", "greater"],
    ["pearson", "less"],
    ["spearman", "two-sided"],
  ]) {
    it(`is the plain ${method} correlation, tested as ${alternative}`, async () => {
      const scores = method === "spearman" ? ranksOf : (values) => values;
      const plain = (rows) => correlation(scores(first), scores(overPairs("euclidean", rows)));
      const result = await runBlocks("mantel", blocks, {
        distance: "bray-curtis,euclidean",
        method,
        alternative,
        resamples: 4999,
      });
      assertClose(result.statistic, plain(blocks[1]));
      assertNearShare(
        shuffledPValue(blocks[1], (rows) => EVIDENCE[alternative](plain(rows)), seeded(3), 400),
        result.pValue,
        400,
      );
    });
  }

  it("refuses a block whose distances are all equal", async () => {
    const corners = rowsOf(10, 10, (row, column) => (row === column ? 0.3 : 0.1));
    for (const method of ["pearson", "spearman"])
      await assertRefused(runBlocks("mantel", [blocks[0], corners], { method }), /"b0".* are all equal/);
  });

  independenceProperties("mantel", { minRows: 6, maxRows: 30, options: { distance: "manhattan", resamples: 1 } });

  it("counts a design's arrangements", () => assertFollowsBlockDesign("mantel"));

  it("holds its level, and finds distances that go together", async () => {
    const once = (share) => (random, seed) => {
      const rows = normalRows(random, 20, 2);
      return runBlocks(
        "mantel",
        [rows, mapCells(rows, (value) => share * value + random.normal())],
        { resamples: 99 },
        { seed },
      );
    };
    await assertLevel(150, once(0));
    await assertPower(20, 0.8, once(1.5));
  });
});
