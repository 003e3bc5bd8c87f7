import assert from "node:assert/strict";
import { isInX, permutedSplits, swappedPairSplits } from "nullbench/plugin";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

function plainBandwidths([x, y], name, count) {
  const metric = name === "laplace-l1" ? plain.cityBlock : plain.euclidean;
  const sorted = Float64Array.from(plain.gram(metric, x.slice(0, 500), y.slice(0, 500)).flat()).sort();
  const low = (sorted[0] < 0.1 ? Math.max(0.1, sorted[Math.floor(0.05 * sorted.length)]) : sorted[0]) / 2;
  const high = 2 * Math.max(0.3, sorted.at(-1));
  return Array.from(
    { length: count },
    (_, i) => (low * (high / low) ** (i / (count - 1))) / (name === "gaussian" ? Math.SQRT2 : 1),
  );
}

// For three and for four bandwidths.
const SHAPES = {
  uniform: { 3: [1, 1, 1] },
  decreasing: { 3: [6, 3, 2] },
  increasing: { 3: [2, 3, 6] },
  centred: { 3: [1, 2, 1], 4: [1, 2, 2, 1] },
};

const RESAMPLES = 199;

/** On the very draws that seed 1 gives, so that every count must agree. */
function byHand(
  groups,
  { kernels = ["laplace-l1", "gaussian"], bandwidthCount, weights = "uniform", calibration, standardize },
) {
  const pooled = standardize ? plain.standardized(groups.flat()) : groups.flat();
  const [m, n] = groups.map((rows) => rows.length);
  const [x, y] = plain.cut(pooled, [m, n]);
  const wild = calibration === "wild-bootstrap";
  const splits = wild ? swappedPairSplits(m, 2 * RESAMPLES, seeded(1)) : permutedSplits(m, n, 2 * RESAMPLES, seeded(1));
  const draws = Array.from({ length: splits.draws }, (_, draw) => pooled.map((_, row) => isInX(splits, draw, row)));
  const shape = SHAPES[weights][bandwidthCount];
  const grid = kernels.flatMap((name) =>
    plainBandwidths([x, y], name, bandwidthCount).map((bandwidth, i) => {
      const kernel = plain.plainKernel({ name, bandwidth });
      const matrix = wild ? plain.pairContrasts(kernel, x, y) : plain.gram(kernel, pooled);
      const values = draws.map((inX) =>
        wild
          ? plain.signedMean(
              matrix,
              inX.slice(0, m).map((stays) => (stays ? 1 : -1)),
            )
          : plain.mmdOfMatrix(
              matrix,
              ...[true, false].map((side) => [...inX.keys()].filter((row) => inX[row] === side)),
            ),
      );
      const first = values.slice(0, RESAMPLES + 1);
      const pValues = values.map((value) => first.filter((other) => other >= value - 1e-13).length / first.length);
      return { name, bandwidth, weight: shape[i] / plain.total(shape) / kernels.length, mmd2: values[0], pValues };
    }),
  );
  const least = draws.map((_, draw) => Math.min(...grid.map(({ pValues, weight }) => pValues[draw] / weight)));
  const corrected = (value) =>
    (1 + least.slice(RESAMPLES + 1).filter((other) => other <= value + 1e-11).length) / (1 + RESAMPLES);
  return {
    statistic: least[0],
    pValue: corrected(least[0]),
    details: {
      nX: m,
      nY: n,
      resamples: RESAMPLES,
      kernels: grid.map(({ name, pValues: [pValue], ...rest }) => ({
        kernel: name,
        ...rest,
        pValue,
        reject: corrected(pValue / rest.weight) <= 0.05,
      })),
    },
  };
}

describe("mmd-agg", () => {
  const unequal = [skewedRows(seeded(1), 17, 2), skewedRows(seeded(2), 12, 2, 0.8)];
  const equal = unequal.map((rows) => rows.slice(0, 12));

  for (const [groups, options] of [
    [unequal, { bandwidthCount: 3 }],
    [unequal, { bandwidthCount: 3, weights: "decreasing", kernels: ["imq", "laplace", "gaussian"] }],
    [unequal, { bandwidthCount: 3, weights: "increasing", standardize: true }],
    [unequal.map((rows) => mapCells(rows, Math.round)), { bandwidthCount: 3, weights: "centred" }],
    [equal, { bandwidthCount: 4, weights: "centred", calibration: "wild-bootstrap" }],
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      assertClose(await runGroups("mmd-agg", groups, { ...options, resamples: RESAMPLES }), byHand(groups, options));
    });
  }

  it("takes its grid from the first 500 rows of each group", async () => {
    const long = [3, 4].map((seed) => [...normalRows(seeded(seed), 500, 1), [1000 * seed]]);
    const { details } = await runGroups("mmd-agg", long, { kernels: ["laplace"], bandwidthCount: 2, resamples: 1 });
    assertClose(
      details.kernels.map(({ bandwidth }) => bandwidth),
      plainBandwidths(long, "laplace", 2),
    );
  });

  it("rejects exactly when a kernel does, and draws those kernels above their bands", async () => {
    const verdicts = new Set();
    for (let seed = 0; seed < 12; seed++) {
      const groups = [normalRows(seeded(seed), 25, 1), normalRows(seeded(seed + 50), 25, 1, 0.7)];
      const { reject, details, diagnostics } = await runGroups(
        "mmd-agg",
        groups,
        { resamples: 500 },
        { diagnostics: true },
      );
      const rejects = details.kernels.map((kernel) => kernel.reject);
      const [{ lines, bands }] = diagnostics;
      assert.equal(reject, rejects.includes(true));
      assert.deepEqual(
        lines.flatMap(({ y }, family) => y.map((height, i) => height > bands[family].high[i] + 1e-9)),
        rejects,
      );
      verdicts.add(reject);
    }
    assert.equal(verdicts.size, 2);
  });

  it("refuses what it cannot use", async () => {
    await assertRefused(
      runGroups("mmd-agg", unequal, { calibration: "wild-bootstrap" }),
      /17 and 12 rows.*permutation/,
    );
    await assertRefused(runGroups("mmd-agg", unequal, { bandwidthCount: 1 }), /bandwidthCount/);
    await assertRefused(runGroups("mmd-agg", [unequal[0], unequal[1].slice(0, 1)]), /g1/);
  });

  it("warns of what would mislead", async () => {
    const wild = { calibration: "wild-bootstrap" };
    assertWarns(await runGroups("mmd-agg", unequal, { resamples: 499 }), /p-value is coarse/);
    assertWarns(await runGroups("mmd-agg", unequal, { resamples: 500 }, { alpha: 0.002 }), /Set resamples to 20,000/);
    assertWarns(
      await runGroups(
        "mmd-agg",
        unequal.map((rows) => mapCells(rows, (value) => value / 100)),
      ),
      /standardize=true/,
    );
    assertWarns(
      await runGroups(
        "mmd-agg",
        equal.map((rows) => rows.slice(0, 5)),
        wild,
      ),
      /5 pairs/,
    );
    const sorted = [3, 4].map((seed) => normalRows(seeded(seed), 40, 2).sort(([a], [b]) => a - b));
    assertWarns(await runGroups("mmd-agg", sorted, wild), /not in random order.*calibration=permutation/);
    assert.deepEqual((await runGroups("mmd-agg", sorted)).warnings, []);
  });

  // The statistic is counted from the draws, and the grid has floors in the data's units.
  twoSampleProperties("mmd-agg", {
    minRows: 4,
    maxRows: 100,
    options: { resamples: 9, bandwidthCount: 3, standardize: true },
    measure: ({ details }) => plain.total(details.kernels.map(({ mmd2 }) => mmd2)),
  });

  for (const [calibration, sizes] of [
    ["permutation", [12, 36]],
    ["wild-bootstrap", [16, 16]],
  ]) {
    it(`holds its level by ${calibration} on skewed, rounded data in groups of ${sizes.join(" and ")}`, () =>
      assertLevel(200, (random, seed) =>
        runGroups(
          "mmd-agg",
          sizes.map((size) => skewedRows(random, size, 2)),
          { resamples: 300, calibration },
          { seed, mix: seed % 2 ? random : undefined },
        ),
      ));
  }

  it("finds a shift", () =>
    assertPower(30, 0.85, (random, seed) =>
      runGroups("mmd-agg", [skewedRows(random, 30, 2), skewedRows(random, 60, 2, 0.6)], { resamples: 500 }, { seed }),
    ));
});
