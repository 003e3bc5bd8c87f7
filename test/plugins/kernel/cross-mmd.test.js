import assert from "node:assert/strict";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const run = (groups, options, settings) => runGroups("cross-mmd", groups, options, settings);

function byHand(groups, { kernel: name = "gaussian", bandwidth, degree, standardize }) {
  const pooled = standardize ? plain.standardized(groups.flat()) : groups.flat();
  const splitSizes = groups.flatMap(({ length }) => [Math.floor(length / 2), Math.ceil(length / 2)]);
  const [x1, x2, y1, y2] = plain.cut(pooled, splitSizes);
  const h = ["gaussian", "laplace"].includes(name) ? (bandwidth ?? plain.plainMedian(pooled)) : undefined;
  const kernel = plain.plainKernel({ name, bandwidth: h, degree });
  const witness = (t) => plain.average(x2.map((x) => kernel(t, x))) - plain.average(y2.map((y) => kernel(t, y)));
  const [u, v] = [x1.map(witness), y1.map(witness)];
  const varianceOfMean = (scores) => plain.average(scores.map((s) => (s - plain.average(scores)) ** 2)) / scores.length;
  const crossMmd2 = plain.average(u) - plain.average(v);
  const standardError = Math.sqrt(varianceOfMean(u) + varianceOfMean(v));
  return { statistic: crossMmd2 / standardError, details: { bandwidth: h, crossMmd2, standardError, splitSizes } };
}

describe("cross-mmd", () => {
  const groups = [skewedRows(seeded(1), 61, 3), skewedRows(seeded(2), 84, 3, 0.4)];

  for (const options of [
    {},
    { kernel: "laplace", bandwidth: 0.7 },
    { kernel: "linear" },
    { kernel: "polynomial" },
    { kernel: "polynomial", degree: 3 },
    { standardize: true },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () =>
      assertClose(await run(groups, { ...options, shuffle: false }), byHand(groups, options)));
  }

  it("matches it in 32 bits too", async () => {
    const large = [normalRows(seeded(1), 500, 2), normalRows(seeded(2), 600, 2, 0.2)];
    const options = { bandwidth: 1.5, shuffle: false };
    assertClose(await run(large, options), byHand(large, options), { relative: 1e-5 });
  });

  it("reports a p-value far out in the tail", async () => {
    const { statistic: z, pValue } = await run([normalRows(seeded(1), 200, 2), normalRows(seeded(2), 200, 2, 1.3)]);
    assert.ok(pValue < 1e-20);
    const series = (Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI) / z) * (1 - z ** -2);
    assertClose(pValue, series, { relative: 1e-3, absolute: 0 });
  });

  it("keeps the linear kernel's digits on timestamps, and refuses the polynomial's rounding", async () => {
    const [near, far] = [0, 1.7e15].map((origin) =>
      groups.map((rows) => mapCells(rows, (value) => Math.round(10 * value) + origin)),
    );
    assertClose((await run(far, { kernel: "linear" })).statistic, (await run(near, { kernel: "linear" })).statistic);
    await assertRefused(run(far, { kernel: "polynomial" }), /standardize=true/);
  });

  it("warns of small groups, of rare values in unequal ones, and of a sorted file", async () => {
    assertWarns(await run([groups[0].slice(0, 39), groups[1]]), /39 rows .* Use mmd/);
    const rare = [rowsOf(50, 1, () => 0), rowsOf(500, 1, (row) => Number(row % 20 === 0))];
    assertWarns(await run(rare), /rare rows .* Use mmd/);
    assertWarns(await run(groups, {}, { alpha: 0.001 }), /false alarms .* Use mmd/);
    const sorted = groups.map((rows) => rows.toSorted((a, b) => a[1] - b[1]));
    assertWarns(await run(sorted, { shuffle: false }), /"v1".* shuffle=true/);
    assert.deepEqual((await run(sorted)).warnings, []);
  });

  it("refuses a group of three, and scores that do not vary", async () => {
    await assertRefused(run([groups[0], groups[1].slice(0, 3)]), /at least 4/);
    await assertRefused(run(groups, { bandwidth: 1e-9 }), /standard error is 0/);
    await assertRefused(run([0, 1].map((value) => rowsOf(50, 1, () => value))), /standard error is 0/);
  });

  it("ties each shuffled row's score to its own line in the file", async () => {
    const apart = [normalRows(seeded(3), 40, 1), normalRows(seeded(4), 40, 1, 8)];
    const [, , map] = (await run(apart, { kernel: "linear" }, { diagnostics: true })).diagnostics;
    const byValue = map.points.toSorted((a, b) => a.x - b.x);
    assert.ok(byValue.length === 40 && byValue.every(({ y }, i) => i === 0 || y < byValue[i - 1].y));
  });

  twoSampleProperties("cross-mmd", { minRows: 8, options: { shuffle: false }, except: ["row order"] });

  it("holds its level on skewed, rounded data in unequal groups, sorted by a variable or mixed", () =>
    assertLevel(600, (random, seed) => {
      const alike = [60, 140].map((rows) => skewedRows(random, rows, 2).sort((a, b) => a[0] - b[0]));
      return run(alike, {}, { seed, mix: seed % 2 ? random : undefined });
    }));

  it("finds a shift", () =>
    assertPower(40, 0.85, (random, seed) =>
      run([skewedRows(random, 80, 2), skewedRows(random, 160, 2, 0.6)], {}, { seed }),
    ));
});
