import assert from "node:assert/strict";
import { run as runTable } from "nullbench";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import {
  groupedTable,
  mapCells,
  normalRows,
  rowsOf,
  runBlocks,
  runGroups,
  seeded,
  skewedRows,
} from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { independenceProperties, twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const run = (groups, options, settings) => runGroups("sequential", groups, options, settings);
const relate = (blocks, options, settings) => runBlocks("sequential", blocks, options, settings);

function groupSteps([x, y], { kernel: name = "gaussian", bandwidth, warmup = 10 }) {
  const h = bandwidth ?? plain.plainMedian([...x.slice(0, 2 * warmup), ...y.slice(0, 2 * warmup)]);
  const k = plain.plainKernel({ name, bandwidth: h });
  const pairs = rowsOf(Math.floor(Math.min(x.length, y.length) / 2), 2, (step, place) => 2 * step + place);
  return pairs.map(([i, j]) => k(x[i], x[j]) + k(y[i], y[j]) - k(x[i], y[j]) - k(x[j], y[i]));
}

function blockSteps(blocks) {
  return rowsOf(Math.floor(blocks[0].length / 4), 4, (step, place) => 4 * step + place).map((four) => {
    const [a, b] = blocks.map((rows) => (p, q) => plain.euclidean(rows[p], rows[q]));
    let value = 0;
    for (const p of four) {
      for (const q of four.filter((row) => row !== p)) {
        const others = four.filter((row) => row !== p && row !== q);
        if (p < q) value += (a(p, q) * (b(p, q) + b(...others))) / 6;
        for (const r of others) value -= (a(p, q) * b(p, r)) / 12;
      }
    }
    return value;
  });
}

function walkByHand(increments, { boundary = "lil", constant = 2.2, warmup = 10, bound = 2 }, alpha = 0.05) {
  const twiceLogged = (v) => Math.log(Math.log(Math.max(v, Math.E ** Math.E)));
  const first = Math.max(warmup, 1 + increments.findIndex((h) => h !== 0));
  const squaredScale = plain.average(increments.slice(0, first).map((h) => h * h));
  const [c0, c1] = [3 * (Math.E - 2) * Math.E ** 2 + 2 * (1 + 3 ** -0.5) * Math.log(16 / alpha), 6 * (Math.E - 2)];
  const height = {
    lil: (v) => Math.sqrt(constant * v * (twiceLogged(v / squaredScale) + Math.log(1 / alpha))),
    practical: (v) =>
      1.1 * (Math.log(1 / alpha) + Math.sqrt(2 * v * Math.max(0, Math.log(Math.log(Math.max(2, v)) / alpha)))),
    bernstein(v) {
      const w = (1 + Math.sqrt(8 * c1)) ** 2 * (v / bound ** 2 + c0);
      return bound * (c0 + Math.sqrt(c1 * w * (2 * twiceLogged(w) + Math.log(8 / alpha))));
    },
  }[boundary];
  let [total, variance, steps, stopped] = [0, 0, 0, false];
  while (steps < increments.length && !stopped) {
    total += increments[steps];
    variance += increments[steps++] ** 2;
    stopped = (boundary !== "lil" || steps >= first) && total > height(variance);
  }
  const scale = boundary === "lil" ? Math.sqrt(squaredScale) : undefined;
  const details = { stopped, steps, variance, threshold: height(variance), estimate: total / steps, scale };
  return { statistic: total, reject: stopped, details: { ...details, stepsAvailable: increments.length } };
}

/** Also that the p-value is the alpha from which the steps taken would cross. */
function assertMatches(result, increments, options) {
  assertClose(result, walkByHand(increments, options));
  const crossesAt = (alpha) => walkByHand(increments.slice(0, result.details.steps), options, alpha).reject;
  assert.ok(!crossesAt(result.pValue * (1 - 1e-7)) && (result.pValue === 1 || crossesAt(result.pValue * (1 + 1e-7))));
}

describe("sequential", () => {
  const groups = [skewedRows(seeded(1), 401, 2), skewedRows(seeded(2), 460, 2, 0.9)];
  const noise = normalRows(seeded(3), 401, 1);
  const related = [groups[0], noise.map(([value], row) => [0.1 * value + groups[0][row][0] + groups[0][row][1]])];

  for (const options of [
    {},
    { kernel: "laplace", bandwidth: 0.7 },
    { kernel: "linear" },
    { boundary: "practical" },
    { constant: 6, warmup: 3 },
    { warmup: 150 },
    { boundary: "bernstein" },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () =>
      assertMatches(await run(groups, options), groupSteps(groups, options), options));
  }

  for (const options of [{}, { boundary: "practical" }, { boundary: "bernstein", bound: 500 }]) {
    it(`matches it on two blocks with ${JSON.stringify(options)}`, async () =>
      assertMatches(await relate(related, options), blockSteps(related), options));
  }

  it("stops at step 2,129 at the earliest with the proved boundary", async () => {
    const opposite = [0, 100].map((value) => rowsOf(4400, 1, () => value));
    const options = { boundary: "bernstein", bandwidth: 1 };
    const result = await run(opposite, options);
    assert.deepEqual([result.details.steps, result.details.rowsUsed, result.warnings], [2129, 4258, []]);
    assertMatches(result, groupSteps(opposite, options), options);
  });

  it("lengthens a warm-up whose steps are all 0", async () => {
    const late = groups.map((rows) => [...rowsOf(30, 2, () => 1), ...rows]);
    assertMatches(await run(late, { bandwidth: 1 }), groupSteps(late, { bandwidth: 1 }), {});
    await assertRefused(run(late), /first 40 rows .* Give bandwidth a number/);
  });

  it("gives the same answer when rows are added after the stop", async () => {
    const whole = await run(groups);
    const early = await run(groups.map((rows) => rows.slice(0, whole.details.rowsUsed)));
    assert.deepEqual([early.reject, early.statistic, early.pValue], [true, whole.statistic, whole.pValue]);
  });

  it("warns of the false alarm that a sorted file raises, which shuffling removes", async () => {
    const sorted = [4, 5].map((seed) => normalRows(seeded(seed), 400, 1).sort((a, b) => a[0] - b[0]));
    const result = await run(sorted);
    assert.ok(result.reject);
    assertWarns(result, /"v0".* shuffle=true/);
    assertClose(await run(sorted, { shuffle: true }), { reject: false, warnings: [] });
    assertWarns(await relate(sorted), /shuffle=true/);
    assertClose(await relate(related, { shuffle: true }), { reject: true, warnings: [] });
  });

  it("warns of what cannot work", async () => {
    assertWarns(await run(groups, { constant: 2 }), /sooner or later/);
    assertWarns(await run(groups, { boundary: "bernstein" }), /no data could cross it in 200 steps/);
    assertWarns(await relate(related, { kernel: "linear" }), /no effect/);
    assertWarns(await run([groups[0], groups[0]]), /Every step was 0/);
  });

  it("refuses what it cannot vouch for", async () => {
    await assertRefused(run([groups[0].slice(0, 19), groups[1]]), /20 rows of each group.* only 9 steps/);
    await assertRefused(relate(related.map((rows) => rows.slice(0, 39))), /40 rows/);
    await assertRefused(run(groups, {}, { alpha: 0.6 }), /at most 0\.5/);
    await assertRefused(run(groups, { boundary: "bernstein", kernel: "linear" }), /Set bound/);
    await assertRefused(relate(related, { boundary: "bernstein" }), /Set bound/);
    await assertRefused(run(groups, { boundary: "bernstein", bound: 0.1 }), /beyond the bound of 0\.1/);
    await assertRefused(
      run(
        groups.map((rows) => mapCells(rows, (value) => 1e-100 * value)),
        { kernel: "linear" },
      ),
      /Rescale/,
    );
    const table = groupedTable(groups);
    await assertRefused(runTable("sequential", table, {}), /two kinds of input/);
    await assertRefused(
      runTable("sequential", table, { roles: { group: "group", blocks: [["v0"], ["v1"]] } }),
      /not both/,
    );
  });

  it("splits the linear kernel's walk by column", async () => {
    const { statistic, diagnostics } = await run(groups, { kernel: "linear" }, { diagnostics: true });
    assertClose(plain.total(diagnostics[2].bars.map(({ value }) => value)), statistic);
  });

  it("draws one block against the other", async () => {
    const { diagnostics } = await relate(related, {}, { diagnostics: true });
    assertClose(
      diagnostics[2].points.map(({ y }) => [y]),
      related[1],
    );
  });

  describe("on groups", () => twoSampleProperties("sequential", { minRows: 20, except: ["row order"] }));
  describe("on blocks", () =>
    independenceProperties("sequential", { minRows: 40, except: ["row order"], unitPower: 2 }));

  it("holds its level on skewed, rounded data, in unequal groups and in blocks", async () => {
    const inGroups = (random, seed) =>
      run([skewedRows(random, 300, 2), skewedRows(random, 450, 2)], {}, { mix: seed % 2 ? random : undefined });
    await assertLevel(300, inGroups, { conservative: true });
    await assertLevel(200, (random) => relate([skewedRows(random, 600, 1), skewedRows(random, 600, 1)]), {
      conservative: true,
    });
  });

  it("finds a shift", () =>
    assertPower(30, 0.85, (random) => run([skewedRows(random, 600, 2), skewedRows(random, 900, 2, 1)])));
});
