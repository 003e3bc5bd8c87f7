import assert from "node:assert/strict";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

function byHand(groups, { kernel: name = "gaussian", bandwidth, standardize }) {
  const pooled = standardize ? plain.standardized(groups.flat()) : groups.flat();
  const sizes = groups.map((rows) => rows.length);
  const [x, y] = plain.cut(pooled, sizes);
  const h = name === "linear" ? undefined : (bandwidth ?? plain.plainMedian(pooled));
  const kernel = plain.plainKernel({ name, bandwidth: h });
  const within = (rows) => plain.average(rows.flatMap((a, i) => rows.slice(0, i).map((b) => kernel(a, b))));
  const overAll = (left, right) => plain.average(plain.gram(kernel, left, right).flat());
  const witness = pooled.map((t) => overAll([t], x) - overAll([t], y));
  return {
    statistic: plain.plainMmd(kernel, x, y),
    pValue: plain.shuffledPValue(pooled, (rows) => plain.plainMmd(kernel, ...plain.cut(rows, sizes)), seeded(1), 1500),
    details: {
      nX: x.length,
      nY: y.length,
      bandwidth: h,
      withinX: within(x),
      withinY: within(y),
      between: overAll(x, y),
      mmd2Biased: overAll(x, x) + overAll(y, y) - 2 * overAll(x, y),
      witnessMax: Math.max(...witness),
      witnessMin: Math.min(...witness),
    },
  };
}

describe("mmd", () => {
  const groups = [skewedRows(seeded(1), 13, 2), skewedRows(seeded(2), 9, 2, 0.4)];

  for (const options of [
    {},
    { kernel: "laplace", bandwidth: 0.7 },
    { kernel: "imq" },
    { kernel: "linear" },
    { standardize: true },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      const { pValue, ...expected } = byHand(groups, options);
      const result = await runGroups("mmd", groups, { ...options, resamples: 19_999 });
      assertClose(result, expected);
      assertNearShare(pValue, result.pValue, 1500);
    });
  }

  it("keeps the linear kernel's digits on timestamps", async () => {
    const whole = groups.map((rows) => mapCells(rows, (value) => Math.round(10 * value)));
    const [near, far] = await Promise.all(
      [0, 1.7e12].map((origin) =>
        runGroups(
          "mmd",
          whole.map((rows) => mapCells(rows, (value) => value + origin)),
          { kernel: "linear" },
        ),
      ),
    );
    assertClose(far, { statistic: near.statistic, pValue: near.pValue });
  });

  it("warns of what would mislead", async () => {
    const mostlyZero = [rowsOf(20, 1, (row) => (row === 0 ? 3 : 0)), rowsOf(20, 1, (row) => (row < 3 ? 1 : 0))];
    assertWarns(await runGroups("mmd", mostlyZero), /median of the positive distances, 1\b/);
    assertWarns(
      await runGroups(
        "mmd",
        groups.map((rows) => rows.slice(0, 3)),
      ),
      /3 and 3 rows .* 0\.1,/,
    );
    assertWarns(await runGroups("mmd", groups, { resamples: 9 }), /Set resamples to 19/);
    assertWarns(
      await runGroups(
        "mmd",
        groups.map((rows) => rows.map(([a, b]) => [a, 500 * b])),
      ),
      /"v1" varies .* standardize/,
    );
    assertWarns(await runGroups("mmd", groups, { kernel: "linear", bandwidth: 2 }), /bandwidth has no effect/);
    assertWarns(
      await runGroups("mmd", [normalRows(seeded(1), 9, 2), normalRows(seeded(2), 9, 2)], { bandwidth: 1e-9 }),
      /same statistic/,
    );
    assert.deepEqual((await runGroups("mmd", groups)).warnings, []);
  });

  it("refuses a group of one", async () => {
    await assertRefused(runGroups("mmd", [groups[0], groups[1].slice(0, 1)]), /g1/);
  });

  it("draws the witness for one, two and more columns, positive where the first group is", async () => {
    for (const [columns, kind, hasField] of [
      [1, "lines", false],
      [2, "scatter", true],
      [5, "scatter", false],
    ]) {
      const apart = [normalRows(seeded(3), 40, columns), normalRows(seeded(4), 40, columns, 4)];
      const [witness, , typicalOfX, typicalOfY] = (await runGroups("mmd", apart, {}, { diagnostics: true }))
        .diagnostics;
      assert.deepEqual([witness.kind, "field" in witness], [kind, hasField]);
      const values = witness.lines?.[0].y ?? witness.points.map(({ value }) => value);
      assert.ok(plain.average(values.slice(0, 40)) > 0.1 && plain.average(values.slice(-40)) < -0.1);
      assert.deepEqual(
        [typicalOfX, typicalOfY].map(({ rows }) => [...new Set(rows.map(({ cells }) => cells[0]))]),
        [["g0"], ["g1"]],
      );
    }
  });

  twoSampleProperties("mmd", { minRows: 4, options: { resamples: 19 } });

  it("holds its level on skewed, rounded data in unequal groups", () =>
    assertLevel(600, (random, seed) =>
      runGroups(
        "mmd",
        [skewedRows(random, 15, 2), skewedRows(random, 45, 2)],
        { resamples: 99 },
        { seed, mix: seed % 2 ? random : undefined },
      ),
    ));

  it("finds a shift", () =>
    assertPower(40, 0.85, (random, seed) =>
      runGroups("mmd", [skewedRows(random, 30, 2), skewedRows(random, 60, 2, 0.6)], {}, { seed }),
    ));
});
