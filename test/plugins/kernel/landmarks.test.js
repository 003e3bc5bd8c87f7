import assert from "node:assert/strict";
import { run, tableFrom } from "nullbench";
import { assertClose, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { columnsOf, mapCells, normalRows, rowsOf, runBlocks, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const ALL = { landmarks: 1000, resamples: 19 };
const FEW = { landmarks: 16, resamples: 19 };
const CLOSE = { relative: 1e-4 };

const random = seeded(1);
const groups = [normalRows(random, 45, 3), skewedRows(random, 61, 3), normalRows(random, 30, 3, 1)];
const two = groups.slice(0, 2);
const tied = (own, count) => rowsOf(count, 2, () => Math.floor(Math.exp(own.normal())));

function linkedBlocks(own, rows, strength) {
  const x = normalRows(own, rows, 2);
  return [x, x.map(([value]) => [strength * value ** 2 + own.normal()])];
}

describe("landmarks", () => {
  describe("with every row a landmark", () => {
    for (const options of [
      {},
      { kernel: "laplace" },
      { kernel: "imq", bandwidth: 2 },
      { kernel: "linear" },
      { kernel: "laplace", distance: "cosine" },
    ]) {
      it(`mmd is the biased estimate: ${JSON.stringify(options)}`, async () => {
        const [full, found] = [
          await runGroups("mmd", two, options),
          await runGroups("mmd", two, { ...options, ...ALL }),
        ];
        assertClose(found.statistic, full.details.mmd2Biased, { relative: 1e-5 });
        assert.deepEqual([found.details.landmarks, found.details.bins, found.details.captured], [106, 106, 1]);
      });
    }

    for (const options of [{}, { exponent: 0.5, offset: 1 }, { method: "disco" }, { distance: "manhattan" }]) {
      it(`energy is that of all pairs: ${JSON.stringify(options)}`, async () => {
        const figures = ({ statistic, effect, details }) => [
          statistic,
          effect.value,
          ...details.pairs.map((pair) => pair.energyDistance),
        ];
        const full = await runGroups("energy", groups, options);
        assertClose(figures(await runGroups("energy", groups, { ...options, ...ALL })), figures(full), CLOSE);
      });
    }

    it("mmd-fuse has the kernels and normalizers of all pairs, and nearly their estimates", async () => {
      const options = { bandwidthCount: 3 };
      const [full, found] = [
        await runGroups("mmd-fuse", two, options),
        await runGroups("mmd-fuse", two, { ...options, ...ALL }),
      ];
      full.details.kernels.forEach(({ bandwidth, normalizer, mmd2 }, index) => {
        const own = found.details.kernels[index];
        assertClose([own.bandwidth, own.normalizer], [bandwidth, normalizer]);
        assertClose(own.mmd2, mmd2, { absolute: 0.01 });
      });
    });

    it("one set of rows twice over has the HSIC and the distance covariance of all pairs", async () => {
      // Each stratum is then one set, whose covariance has the divisor 15.
      const blocks = linkedBlocks(seeded(2), 16, 1);
      const columns = {
        ...columnsOf([...blocks[0], ...blocks[0]], "a"),
        ...columnsOf([...blocks[1], ...blocks[1]], "b"),
      };
      const table = tableFrom({ ...columns, half: Array.from({ length: 32 }, (_, row) => (row < 16 ? "x" : "y")) });
      const roles = { blocks: [["a0", "a1"], ["b0"]], strata: ["half"] };
      for (const [test, options, key] of [
        ["hsic", { bandwidth: 1 }, "hsic"],
        ["hsic", { kernel: "quadratic" }, "hsic"],
        ["distance-covariance", {}, "dCov"],
      ]) {
        const found = await run(test, table, { roles, options: { ...options, ...ALL } });
        const expected = (await runBlocks(test, blocks, options)).details[key] * (16 / 15) ** (key === "hsic" ? 2 : 1);
        assertClose(found.details[key], expected, { relative: 2e-3 });
        assert.equal(found.design.strata, 2);
      }
    });
  });

  it("is near the biased estimate with few landmarks, in 32 bits and with rows left over", async () => {
    const large = [normalRows(random, 701, 2), normalRows(random, 1203, 2, 0.3)];
    const full = await runGroups("mmd", large, { bandwidth: 1.5, resamples: 19 });
    const found = await runGroups(
      "mmd",
      large,
      { bandwidth: 1.5, landmarks: 150, resamples: 19 },
      { diagnostics: true },
    );
    assertClose(found.statistic, full.details.mmd2Biased, { relative: 1e-3 });
    assert.ok(found.details.captured > 0.99);
    assert.equal(found.details.bins, 140 + 240 + 2);
    const { points } = chartOf(found, /Where the groups differ/);
    const meanWitness = (side) => points.reduce((all, { x, y, value }) => all + (side * (x + y) > 1 ? value : 0), 0);
    assert.ok(meanWitness(-1) > 0 && meanWitness(1) < 0);
  });

  it("ignores the order of the rows and of the groups, and the units", async () => {
    const statistic = async (...args) => (await runGroups("mmd", ...args)).statistic;
    const expected = await statistic(two, ALL);
    assertClose(await statistic(two, ALL, { mix: seeded(3) }), expected, { relative: 1e-7 });
    assertClose(await statistic(two.toReversed(), ALL), expected, { relative: 1e-7 });
    const moved = two.map((rows) => mapCells(rows, (value) => 1e12 * (value + 1000)));
    assertClose(await statistic(moved, FEW), await statistic(two, FEW), { relative: 1e-7 });
  });

  it("gives the same bytes on any number of threads", async () => {
    const blocks = linkedBlocks(random, 6000, 0.02);
    const halves = [blocks[0].slice(0, 2500), blocks[0].slice(2500)];
    const settings = (threads) => ({ threads, diagnostics: true });
    const onThreads = async (threads) => [
      await runGroups("energy", halves, { landmarks: 130 }, settings(threads)),
      await runBlocks("hsic", blocks, { landmarks: 33 }, settings(threads)),
    ];
    assert.deepEqual(await onThreads(3), await onThreads(1));
  });

  it("tells two large groups apart beside a tiny one, and names the pair", async () => {
    const sizes = [normalRows(random, 12, 1), normalRows(random, 20_000, 1), normalRows(random, 20_000, 1, 0.06)];
    const { reject, details } = await runGroups("mmd", sizes, { landmarks: 8, resamples: 199 });
    assert.ok(reject);
    assert.deepEqual(
      details.pairs.map(({ pAdjusted }) => pAdjusted <= 0.05),
      [false, false, true],
    );
  });

  it("sees a rare value that no random landmark has", async () => {
    const flags = [0, 12].map((ones) => rowsOf(20_000, 1, () => 0).fill([1], 0, ones));
    assert.ok((await runGroups("energy", flags, { landmarks: 4, resamples: 99 })).reject);
  });

  it("stops early with resamples=auto, at the p-value that the same draws give", async () => {
    const alike = [tied(random, 300), tied(random, 400)];
    const auto = await runGroups("mmd", alike, { landmarks: 16, resamples: "auto" });
    const { resamples } = auto.details;
    assertClose(auto.pValue, 50 / resamples);
    assertClose((await runGroups("mmd", alike, { landmarks: 16, resamples })).pValue, 51 / (resamples + 1));
  });

  it("takes all arrangements of a small design, as all pairs do", async () => {
    const subject = Array.from({ length: 24 }, (_, row) => `s${row % 6}`);
    const group = subject.map((_, row) => (row < 12 ? "a" : "b"));
    const table = tableFrom({ subject, group, ...columnsOf(normalRows(random, 24, 2)) });
    const roles = { group: "group", subject: "subject" };
    const [full, found] = [
      await run("energy", table, { roles }),
      await run("energy", table, { roles, options: { landmarks: 24 } }),
    ];
    assert.deepEqual([found.pValue, found.design], [full.pValue, full.design]);
  });

  it("warns where power is lost, and of rows that fill no set", async () => {
    const wide = await runGroups("mmd", [normalRows(random, 60, 30), normalRows(random, 60, 30)], FEW);
    assertWarns(wide, /only their means and overall spread.*900 landmarks/);
    assertWarns(wide, /captures only \d+% of the kernel/);
    assertWarns(await runBlocks("hsic", linkedBlocks(random, 70, 0), FEW), /leaves out a random 6 of the 70 rows/);
  });

  it("refuses what needs all pairs, or a kernel without a factor", async () => {
    const blocks = linkedBlocks(random, 64, 0);
    await assertRefused(runGroups("energy", two, { ...FEW, estimator: "unbiased" }), /only the biased estimator/);
    await assertRefused(runGroups("mmd", two, { ...ALL, distance: "manhattan" }), /positive definite.*laplace/);
    await assertRefused(runBlocks("hsic", blocks, { ...FEW, shrinkage: "scose" }), /needs all pairs/);
    await assertRefused(runBlocks("distance-covariance", blocks, { ...FEW, calibration: "t" }), /needs all pairs/);
    await assertRefused(runBlocks("hsic", linkedBlocks(random, 31, 0), FEW), /fewer than two/);
    const table = tableFrom({ ...columnsOf(blocks[0]), id: blocks[0].map((_, row) => `s${row >> 1}`) });
    const roles = { blocks: [["v0"], ["v1"]], subject: "id" };
    await assertRefused(run("hsic", table, { roles, options: FEW }), /--subject does not allow/);
  });

  it("holds its level on tied, skewed, unequal groups", () =>
    assertLevel(200, (own, seed) => runGroups("mmd", [tied(own, 15), tied(own, 90)], FEW, { seed })));

  it("holds its level for independence", () =>
    assertLevel(200, (own, seed) => runBlocks("hsic", [tied(own, 100), tied(own, 100)], FEW, { seed })));

  it("finds a shift and a curve", async () => {
    const shifted = (own) => [normalRows(own, 150, 2), normalRows(own, 150, 2, 0.5)];
    await assertPower(10, 0.8, (own, seed) =>
      runGroups("mmd-fuse", shifted(own), { ...FEW, bandwidthCount: 2 }, { seed }),
    );
    await assertPower(10, 0.8, (own, seed) =>
      runBlocks("distance-covariance", linkedBlocks(own, 200, 1), FEW, { seed }),
    );
  });
});
