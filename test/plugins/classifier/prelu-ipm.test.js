import assert from "node:assert/strict";
import { join } from "node:path";
import { readTable, run } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { ROOT } from "../../kit/command-line.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { assertFollowsGroupDesign } from "../../kit/designs.js";

const prelu = (...rest) => runGroups("prelu-ipm", ...rest);
const lengthOf = (vector) => Math.hypot(...vector);
const unit = (vector) => vector.map((entry) => entry / lengthOf(vector));
const labelWeights = ([x, y]) => [...x.map(() => 1 / x.length), ...y.map(() => -1 / y.length)];

function plainStarts(columns, { init = "random", starts = 100 }) {
  if (init === "axes") {
    const axes = rowsOf(columns, columns, (i, k) => Number(i === k));
    const ways = axes.flatMap((axis) => [axis, axis.map((entry) => -entry)]);
    return ways.flatMap((direction) => [-0.5, 0, 0.5].map((offset) => ({ direction, offset })));
  }
  const random = seeded(1).fork("starts");
  return Array.from({ length: starts }, () => ({
    direction: unit(normalRows(random, 1, columns)[0]),
    offset: 2 * random.uniform() - 1,
  }));
}

/** The whole search, one neuron and one row at a time. */
function plainSearch(pooled, weights, options) {
  const { slopes = [-1, 0.5], steps = 10, learningRate = 0.1, center = true, standardize } = options;
  const given = standardize ? plain.standardized(pooled) : pooled;
  const means = given[0].map((_, k) => (center ? plain.average(given.map((row) => row[k])) : 0));
  const moved = mapCells(given, (value, k) => value - means[k]);
  const scale = Math.sqrt(means.length) / Math.max(...moved.map(lengthOf));
  const rows = mapCells(moved, (value) => scale * value);

  function climb(slope, { direction, offset }) {
    for (let step = 0; ; step++) {
      const inputs = rows.map((row) => plain.inner(direction, row) + offset);
      const gap = plain.total(inputs.map((a, i) => weights[i] * (a > 0 ? a : slope * a)));
      if (step === steps) return { gap: Math.abs(gap), slope, direction, offset };
      if (Math.abs(gap) < 1e-12) continue;
      const pulls = inputs.map((a, i) => (learningRate * weights[i] * (a > 0 ? 1 : slope)) / gap);
      direction = unit(direction.map((entry, k) => entry + plain.total(rows.map((row, i) => pulls[i] * row[k]))));
      offset = Math.min(1, Math.max(-1, offset + plain.total(pulls)));
    }
  }
  const bestOf = (ends) => ends.reduce((best, end) => (end.gap > best.gap ? end : best));
  const starts = plainStarts(means.length, options);
  const ends = slopes.map((slope) => bestOf(starts.map((start) => climb(slope, start))));
  const { gap, slope, direction, offset } = bestOf(ends);
  const sign = slope === -1 && -Math.min(...direction) > Math.max(...direction) ? -1 : 1;
  const winner = { slope, direction: direction.map((entry) => sign * entry), offset: sign * offset };
  return { statistic: gap, details: { scale, bySlope: ends.map((end) => end.gap), ...winner } };
}

describe("prelu-ipm", () => {
  const x = skewedRows(seeded(1), 17, 3);
  const groups = [
    [...x, x[0]],
    [x[0], x[1], ...skewedRows(seeded(2), 11, 3, 0.3)],
  ];

  for (const options of [
    {},
    { init: "axes" },
    { slopes: [0], starts: 13 },
    { slopes: [-1], starts: 9, steps: 3 },
    { slopes: [0.9, -0.4, 0.2], starts: 5, learningRate: 0.02 },
    { steps: 0 },
    { center: false, starts: 20 },
    { standardize: true, starts: 20 },
  ]) {
    it(`agrees with the plain search with ${JSON.stringify(options)}`, async () => {
      const expected = plainSearch(groups.flat(), labelWeights(groups), options);
      assertClose(await prelu(groups, { ...options, resamples: 1 }), expected, { relative: 1e-7, absolute: 1e-9 });
    });
  }

  const drawers = {
    permutation: (weights, random) => random.shuffle([...weights]),
    asymptotic(weights, random) {
      const draws = weights.map(() => random.normal());
      const spread = Math.sqrt((weights[0] - weights.at(-1)) / weights.length);
      return draws.map((draw) => spread * (draw - plain.average(draws)));
    },
  };
  for (const [calibration, draw] of Object.entries(drawers)) {
    it(`gives the p-value of plain ${calibration} draws`, async () => {
      const [options, weights, random] = [{ starts: 2, steps: 2 }, labelWeights(groups), seeded(3)];
      const statisticOf = (drawn) => plainSearch(groups.flat(), drawn, options).statistic;
      const observed = statisticOf(weights);
      const reached = Array.from({ length: 1000 }, () => Number(statisticOf(draw(weights, random)) >= observed));
      const { pValue } = await prelu(groups, { ...options, calibration, resamples: 4999 });
      assertNearShare(plain.average(reached), pValue, 1000);
    });
  }

  it("counts every deal of equal rows as a tie", async () => {
    const flags = (ones, count) => rowsOf(count, 2, (row, column) => (row < ones ? 0.7 + column : 0.1));
    // Of the 252 deals, only those with two or three of the five odd rows on each side fall short: 200.
    const { pValue } = await prelu([flags(4, 5), flags(1, 5)], { starts: 8, resamples: 1999 });
    assertNearShare(pValue, 52 / 252, 1999);
  });

  it("refuses too few rows, identical rows and a slope of 1", async () => {
    await assertRefused(prelu([x, x.slice(0, 2)]), /2 usable rows, and this test needs at least 3/);
    await assertRefused(prelu([3, 4].map((count) => rowsOf(count, 2, () => 5))), /All rows are identical/);
    for (const slope of [1, -1.5]) await assertRefused(prelu(groups, { slopes: [0, slope] }), /slopes cannot be/);
  });

  it("warns of an outlier, of data far from 0, of uneven units and of too few rows for the limit", async () => {
    const quick = (data, options) => prelu(data, { starts: 4, resamples: 19, ...options });
    const changed = (change) => groups.map((rows) => mapCells(rows, change));
    assert.deepEqual((await quick(groups)).warnings, []);
    assertWarns(await quick([x, [...x, [900, 900, 900]]]), /lies \d+ times as far from the centre as the typical row/);
    assertWarns(
      await quick(
        changed((value) => value + 100),
        { center: false },
      ),
      /far from 0/,
    );
    assertWarns(await quick(changed((value, k) => value * 100 ** k)), /standardize=true/);
    assertWarns(await quick(groups, { calibration: "asymptotic" }), /calibration=permutation/);
  });

  it("works in units whose squares are out of range", async () => {
    const { statistic } = await prelu(groups, { resamples: 1 });
    for (const factor of [1e-200, 1e200]) {
      const scaled = groups.map((rows) => mapCells(rows, (value) => factor * value));
      assertClose(await prelu(scaled, { resamples: 1 }), { statistic }, { relative: 1e-7 });
    }
  });

  it("follows a design", () => assertFollowsGroupDesign("prelu-ipm", { options: { starts: 5 } }));

  twoSampleProperties("prelu-ipm", { minRows: 3, minColumns: 2, options: { starts: 16, resamples: 1 } });

  it("finds the unmatched blades of its example, which mmd misses", async () => {
    const [table, roles] = [await readTable(join(ROOT, "examples/data/rotors.csv")), { group: "supplier" }];
    const { verdict, details } = await run("prelu-ipm", table, { roles, options: { resamples: 39 } });
    assert.match(verdict, /mostly made of "blade_[25]_g" and "blade_[25]_g"/);
    assert.ok(details.slope === -1 && details.direction[1] * details.direction[4] < 0);
    assert.equal((await run("mmd", table, { roles })).reject, false);
  });

  for (const calibration of ["permutation", "asymptotic"]) {
    it(`holds its level on skewed, rounded data in unequal groups, by the ${calibration} calibration`, () =>
      assertLevel(200, (random, seed) => {
        const data = [skewedRows(random, 20, 2), skewedRows(random, 35, 2)];
        const options = { resamples: 19, ...(calibration === "asymptotic" && { calibration, starts: 16 }) };
        return prelu(data, options, { seed, threads: 1, mix: seed % 2 ? random : undefined });
      }));
  }

  it("finds a plain shift with 100 rows a group", () =>
    assertPower(15, 0.9, (random, seed) =>
      prelu([normalRows(random, 100, 3), normalRows(random, 100, 3, 0.5)], { resamples: 19 }, { seed, threads: 1 }),
    ));
});
