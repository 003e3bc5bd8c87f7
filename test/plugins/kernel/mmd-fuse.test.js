import assert from "node:assert/strict";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { holdsFor, twoGroups, twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower, rejectionRate } from "../../kit/simulation.js";

function plainBandwidths(rows, name, count) {
  const pairs = plain.sortedDistances(rows, name === "laplace-l1" ? plain.cityBlock : plain.euclidean);
  const listed = Float64Array.from([...rows.map(() => 0), ...pairs]);
  const median = plain.middle(listed) || plain.middle(listed.filter((distance) => distance > 0));
  const sorted = listed.map((distance) => distance || median).sort();
  const [low, high] = [sorted[Math.floor(0.05 * sorted.length)] / 2, 2 * sorted[Math.floor(0.95 * sorted.length)]];
  return Array.from(
    { length: count },
    (_, i) => (low + (i * (high - low)) / (count - 1)) / (name === "laplace-l1" ? Math.SQRT2 : 1),
  );
}

function byHand(
  groups,
  { kernels = ["laplace-l1", "gaussian"], bandwidthCount = 10, lambda, normalize = true, standardize },
) {
  const pooled = standardize ? plain.standardized(groups.flat()) : groups.flat();
  const [m, n] = groups.map((rows) => rows.length);
  const pairs = Math.min(m, n) * (Math.min(m, n) - 1);
  const sharpness = lambda === "theory" ? Math.sqrt(pairs) : (lambda ?? pairs);
  const all = pooled.map((_, row) => row);
  const grid = kernels.flatMap((name) =>
    plainBandwidths(pooled, name, bandwidthCount).map((bandwidth) => {
      const matrix = plain.gram(plain.plainKernel({ name, bandwidth }), pooled);
      const normalizer =
        plain.sumOverPairs(
          mapCells(matrix, (value) => value * value),
          all,
          all,
        ) / pairs;
      return { described: { kernel: name, bandwidth, normalizer }, matrix };
    }),
  );
  const scored = (order) =>
    grid.map(({ described, matrix }) => {
      const mmd2 = plain.mmdOfMatrix(matrix, ...plain.cut(order, [m, n]));
      const score = normalize ? mmd2 / Math.sqrt(described.normalizer) : mmd2;
      return { mmd2, score, term: Math.exp(sharpness * score) };
    });
  const fused = (order) => Math.log(plain.average(scored(order).map(({ term }) => term))) / sharpness;
  const terms = scored(all).map(({ term }) => term);
  return {
    statistic: fused(all),
    pValue: plain.shuffledPValue(all, fused, seeded(1), 1000),
    details: {
      nX: m,
      nY: n,
      lambda: sharpness,
      bestKernel: terms.indexOf(Math.max(...terms)),
      kernels: scored(all).map(({ mmd2, score, term }, k) => ({
        ...grid[k].described,
        mmd2,
        score,
        weight: term / plain.total(terms),
      })),
    },
  };
}

/** Two far-apart clusters, of which the second has this spread. */
const clusters = (random, count, spread) =>
  rowsOf(count, 2, (row) => (row % 2 ? 40 + spread * random.normal() : random.normal()));

describe("mmd-fuse", () => {
  const groups = [skewedRows(seeded(1), 13, 2), skewedRows(seeded(2), 9, 2, 0.4)];

  for (const options of [
    {},
    { kernels: ["imq", "laplace"], bandwidthCount: 3, lambda: "theory" },
    { bandwidthCount: 2, lambda: 3, normalize: false, standardize: true },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      const { pValue, ...expected } = byHand(groups, options);
      const result = await runGroups("mmd-fuse", groups, { ...options, resamples: 9999 });
      assertClose(result, expected);
      assertNearShare(pValue, result.pValue, 1000);
    });
  }

  it("finds the plain grid, however many distances are 0", () =>
    holdsFor(
      [twoGroups({ minRows: 2, maxRows: 12 })],
      async (parts) => {
        for (const step of [0.01, 1, 3]) {
          const coarse = parts.map((rows) => rows.map(([value]) => [Math.round(value / step)]));
          if (new Set(coarse.flat(2)).size === 1) continue;
          const { details } = await runGroups("mmd-fuse", coarse, { kernels: ["gaussian"], resamples: 1 });
          assertClose(
            details.kernels.map(({ bandwidth }) => bandwidth),
            plainBandwidths(coarse.flat(), "gaussian", 10),
          );
        }
      },
      60,
    ));

  it("goes from the mean score to the largest as lambda grows", async () => {
    const [soft, hard] = await Promise.all(
      [1e-14, 1e300].map((lambda) => runGroups("mmd-fuse", groups, { lambda, resamples: 19 })),
    );
    const scores = soft.details.kernels.map(({ score }) => score);
    assertClose([soft.statistic, hard.statistic], [plain.average(scores), Math.max(...scores)]);
  });

  it("refuses what it cannot use, and warns when it cannot reject", async () => {
    await assertRefused(runGroups("mmd-fuse", groups, { bandwidthCount: 1 }), /bandwidthCount/);
    await assertRefused(runGroups("mmd-fuse", groups, { lambda: 0 }), /lambda/);
    await assertRefused(runGroups("mmd-fuse", [groups[0], groups[1].slice(0, 1)]), /g1/);
    await assertRefused(
      runGroups(
        "mmd-fuse",
        groups.map((rows) => mapCells(rows, () => 2)),
      ),
      /All rows are identical/,
    );
    assertWarns(
      await runGroups(
        "mmd-fuse",
        groups.map((rows) => rows.slice(0, 3)),
      ),
      /3 and 3 rows/,
    );
  });

  it("marks the best kernel above its band, and names its bandwidth only on evidence", async () => {
    const apart = [normalRows(seeded(3), 40, 2), normalRows(seeded(4), 40, 2, 2)];
    const { details, diagnostics, verdict } = await runGroups(
      "mmd-fuse",
      apart,
      { resamples: 99 },
      { diagnostics: true },
    );
    const { bandwidth, score, kernel } = details.kernels[details.bestKernel];
    const [{ points, bands }] = diagnostics;
    assertClose(points, [{ x: bandwidth, y: score }]);
    assert.ok(score > Math.max(...bands.find(({ name }) => name === kernel).high));
    assert.match(verdict, /shows most at a bandwidth/);
    assert.doesNotMatch((await runGroups("mmd-fuse", [apart[0], apart[0]], { resamples: 99 })).verdict, /bandwidth/);
  });

  twoSampleProperties("mmd-fuse", { minRows: 4, maxRows: 100, options: { resamples: 19, bandwidthCount: 3 } });

  it("holds its level on skewed, rounded data in unequal groups", () =>
    assertLevel(400, (random, seed) =>
      runGroups(
        "mmd-fuse",
        [skewedRows(random, 12, 2), skewedRows(random, 36, 2)],
        { resamples: 99 },
        { seed, mix: seed % 2 ? random : undefined },
      ),
    ));

  it("finds a shift", () =>
    assertPower(30, 0.85, (random, seed) =>
      runGroups("mmd-fuse", [skewedRows(random, 30, 2), skewedRows(random, 60, 2, 0.6)], { resamples: 99 }, { seed }),
    ));

  it("finds a change within one cluster, which the median bandwidth misses", async () => {
    const once = (test) => (random, seed) =>
      runGroups(test, [clusters(random, 100, 1), clusters(random, 100, 4)], { resamples: 99 }, { seed });
    await assertPower(20, 0.8, once("mmd-fuse"));
    assert.ok((await rejectionRate(20, once("mmd"))) < 0.3);
  });
});
