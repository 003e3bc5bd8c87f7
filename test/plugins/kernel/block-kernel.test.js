import assert from "node:assert/strict";
import { normalTail } from "nullbench/plugin";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const run = (groups, options, settings) => runGroups("block-kernel", groups, options, settings);
const root = (count) => Math.floor(Math.sqrt(count));

function pieceSizes([m, n], { blocking = "mean", blocks }) {
  const separate = Math.min(Math.floor(m / root(m)), Math.floor(n / root(n)));
  const wanted = { mean: blocks ?? root((m + n) / 2), separate, min: root(Math.min(m, n)), max: root(Math.max(m, n)) };
  const b = Math.min(wanted[blocking], Math.floor(Math.min(m, n) / 2));
  return [m, n].map((rows) =>
    Array.from({ length: b }, (_, i) => {
      if (blocking === "separate") return root(rows);
      return Math.floor(rows / b) + Number(blocking === "mean" && i >= b - (rows % b));
    }),
  );
}

/** The paper's moments, term by term. */
function scoresByHand(x, y, { kernel: name = "gaussian", bandwidth }) {
  const [rows, p, q, size] = [[...x, ...y], x.length, y.length, x.length + y.length];
  const distances = plain.sortedDistances(rows);
  const h = bandwidth ?? (plain.middle(distances) || plain.average(distances));
  const values = plain.gram(plain.plainKernel({ name, bandwidth: h }), rows);
  const all = rows.map((_, u) => u);
  const mu = plain.sumOverPairs(values, all, all) / (size * (size - 1));
  const c = values.map((row, u) => row.map((value, v) => (u === v ? 0 : value - mu)));
  const r = c.map(plain.total);
  const r1 = plain.sumOfProducts(c, c);
  const r2 = plain.inner(r, r) - r1;
  const r3 = -2 * r1 - 4 * r2;
  const [alpha, beta] = plain
    .cut(all, [p, q])
    .map((own) => plain.sumOverPairs(c, own, own) / (own.length * (own.length - 1)));
  const variance = (s) => {
    const f1 = (s * (s - 1)) / (size * (size - 1));
    const f2 = (f1 * (s - 2)) / (size - 2);
    return (2 * r1 * f1 + 4 * r2 * f2 + (r3 * f2 * (s - 3)) / (size - 3)) / (s * (s - 1)) ** 2;
  };
  const covariance = r3 / (size * (size - 1) * (size - 2) * (size - 3));
  const standardised = (a, b) =>
    (a * alpha + b * beta) / Math.sqrt(a * a * variance(p) + b * b * variance(q) + 2 * a * b * covariance);
  return { w: standardised(p, q), d: standardised(p * (p - 1), -q * (q - 1)), h };
}

function byHand(groups, options) {
  const sizes = groups.map((rows) => rows.length);
  const pieces = pieceSizes(sizes, options);
  const scaled = options.standardize ? plain.cut(plain.standardized(groups.flat()), sizes) : groups;
  const [xs, ys] = scaled.map((rows, side) => plain.cut(rows, pieces[side]));
  const scores = xs.map((x, block) => scoresByHand(x, ys[block], options));
  const [blockZW, blockZD, blockBandwidths] = ["w", "d", "h"].map((key) => scores.map((score) => score[key]));
  const [zW, zD] = [blockZW, blockZD].map((list) => plain.total(list) / Math.sqrt(list.length));
  const [pW, pD] = [normalTail(zW), 2 * normalTail(Math.abs(zD))];
  const rowsUsed = plain.total(pieces.flat());
  return {
    statistic: Math.max(zW, Math.abs(zD)),
    pValue: Math.min(1, 2 * Math.min(pW, pD)),
    details: { blocks: xs.length, rowsUsed, zW, zD, pW, pD, blockZW, blockZD, blockBandwidths },
  };
}

describe("block-kernel", () => {
  const groups = [skewedRows(seeded(1), 83, 3), skewedRows(seeded(2), 170, 3, 0.2)];

  for (const options of [
    {},
    { kernel: "laplace", bandwidth: 0.7 },
    { blocking: "separate" },
    { blocking: "min" },
    { blocking: "max" },
    { blocks: 1 },
    { blocks: 500 },
    { standardize: true },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () =>
      assertClose(await run(groups, { ...options, shuffle: false }), byHand(groups, options), { absolute: 1e-9 }));
  }

  it("takes the mean distance where the median is 0", async () => {
    const mostlyZero = [5, 7].map((every) => rowsOf(60, 1, (row) => (row % every === 0 ? 1 + (row % 3) : 0)));
    for (const blocks of [2, 6])
      assertClose(await run(mostlyZero, { blocks, shuffle: false }), byHand(mostlyZero, { blocks }));
  });

  it("leaves out a score that no relabelling could change", async () => {
    for (const size of [5, 80]) {
      // The blocks hold identical rows, one odd row, as many of one value as of another, and ordinary rows.
      const madeUp = (side) => [() => 0.1, (row) => (row + side === 0 ? 7.3 : 0.1), (row) => 0.3 * ((row + side) % 2)];
      const parts = [0, 1].map((side) => [
        ...madeUp(side).flatMap((cell) => rowsOf(size, 1, cell)),
        ...normalRows(seeded(side), size, 1),
      ]);
      const result = await run(parts, { blocks: 4, shuffle: false });
      const { blockZW, blockZD, zW, zD } = result.details;
      assert.deepEqual([blockZW[0], blockZW[1], blockZD[0], blockZD[2]], [null, null, null, null]);
      assertClose([zW, zD], [(blockZW[2] + blockZW[3]) / Math.SQRT2, (blockZD[1] + blockZD[3]) / Math.SQRT2]);
      assertWarns(result, /location score is left out for 2 of 4 blocks/);
    }
  });

  it("says whether location or spread differs, and never gives a p-value of 0", async () => {
    const [x, y] = [1, 2].map((seed) => normalRows(seeded(seed), 900, 20));
    const wider = await run([x, mapCells(y, (value) => 3 * value)]);
    assert.match(wider.verdict, /"g0" is more tightly packed than "g1"/);
    assert.ok(wider.details.pD > 0 && wider.details.pD < 1e-200);
    assert.match((await run([x, mapCells(y, (value) => value + 0.2)])).verdict, /points to location or shape\.$/);
  });

  it("does not take a shift between unequal groups for a difference of spread", async () => {
    const { details, verdict } = await run([normalRows(seeded(1), 900, 2), normalRows(seeded(2), 200, 2, 2)]);
    assert.ok(details.pD < 1e-6);
    assert.match(verdict, /points to location or shape\. .* a shift alone/);
  });

  it("warns of few blocks, of skewed scores, of lost rows and of a sorted file", async () => {
    assertWarns(await run(groups, { blocks: 9 }), /only 9 blocks.* Use mmd/);
    assertWarns(await run(groups, { blocks: 500 }), /lowered from 500 to 41/);
    assertWarns(await run(groups, {}, { alpha: 0.001 }), /skewed .* Use mmd/);
    assertWarns(await run(groups, { blocking: "separate" }), /only 198 rows/);
    assertWarns(
      await run(
        groups.map((rows) => rows.toSorted((a, b) => a[0] - b[0])),
        { shuffle: false },
      ),
      /shuffle=true/,
    );
  });

  it("refuses blocks beside another blocking, a group of three, and data with no usable block", async () => {
    await assertRefused(run(groups, { blocking: "min", blocks: 5 }), /blocking=mean/);
    await assertRefused(run([groups[0], groups[1].slice(0, 3)]), /at least 4/);
    for (const bandwidth of [1e-9, 1e12]) {
      await assertRefused(
        run(
          [1, 2].map((seed) => normalRows(seeded(seed), 200, 2)),
          { bandwidth },
        ),
        /No block is usable/,
      );
    }
  });

  twoSampleProperties("block-kernel", {
    minRows: 12,
    options: { shuffle: false },
    except: ["row order"],
    measure: ({ pValue }) => pValue,
  });

  it("holds its level on skewed, rounded data in unequal groups, sorted by a variable or mixed", () =>
    assertLevel(400, (random, seed) => {
      const alike = [70, 170].map((rows) => skewedRows(random, rows, 3).sort((a, b) => a[0] - b[0]));
      return run(alike, {}, { seed, mix: seed % 2 ? random : undefined });
    }));

  it("finds a shift", () =>
    assertPower(40, 0.85, (random, seed) =>
      run([skewedRows(random, 100, 2), skewedRows(random, 200, 2, 0.7)], {}, { seed }),
    ));
});
