import assert from "node:assert/strict";
import { join } from "node:path";
import { readTable, run } from "nullbench";
import { createMatrix, rowDealer, toNested } from "nullbench/plugin";
import { tableOfRecords } from "../../kit/designs.js";
import { assertFollowsHeldOutDesign, heldOutStudy } from "../../kit/held-out-designs.js";
import { rescalePlan } from "../../../plugins/transport/kpw/plan.js";
import { spanSpace } from "../../../plugins/transport/kpw/space.js";
import { costGradient, mapTrainingRows } from "../../../plugins/transport/kpw/train.js";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { ROOT } from "../../kit/command-line.js";
import { mapCells, matrixOf, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { plainProjector, squaredDistances } from "./plain-projector.js";
import { plainEntropicCost, plainExactCost } from "./plain-transport.js";
import * as plain from "../../kit/plain.js";

const kpw = (...rest) => runGroups("kpw", ...rest);
const TOLERANCE = { relative: 1e-6, absolute: 1e-9 };
const exactCost = (x, y) => plainExactCost(squaredDistances(x, y));

function split(groups, fraction) {
  const sizes = groups.map((rows) => Math.floor(fraction * rows.length));
  return [groups.map((rows, at) => rows.slice(0, sizes[at])), groups.map((rows, at) => rows.slice(sizes[at]))];
}

function standardizedBy(training, groups) {
  const scales = training[0].map((_, k) => {
    const column = training.map((row) => row[k]);
    const mean = plain.average(column);
    return { mean, deviation: Math.sqrt(plain.total(column.map((v) => (v - mean) ** 2)) / (column.length - 1)) };
  });
  return groups.map((rows) => mapCells(rows, (value, k) => (value - scales[k].mean) / scales[k].deviation));
}

function plainKpw(groups, options) {
  const { kernel: name = "gaussian", trainFraction = 0.5, rho = 0.5, transport, standardize } = options;
  const scaled = standardize ? standardizedBy(split(groups, trainFraction)[0].flat(), groups) : groups;
  const [train, test] = split(scaled, trainFraction);
  const bandwidth = name === "linear" ? undefined : (options.bandwidth ?? plain.plainMedian(train.flat()));
  const kernel = plain.plainKernel({ name, bandwidth });
  const { map, ...figures } = plainProjector(kernel, ...train, options, seeded(1).fork("start"));
  const costOf = (x, y) =>
    transport === "sinkhorn" ? plainEntropicCost(squaredDistances(x, y), 1 / figures.eta) : exactCost(x, y);
  const [trainSizes, testSizes] = [train, test].map((part) => part.map((rows) => rows.length));
  const details = { ...figures, bandwidth, rho, trainSizes, testSizes, trainDistance: exactCost(...train.map(map)) };
  return { expected: { statistic: costOf(...test.map(map)), details }, mapped: test.map(map), costOf };
}

describe("kpw", () => {
  const groups = [skewedRows(seeded(1), 10, 4), skewedRows(seeded(2), 20, 4, 0.4)];
  const equal = [groups[0], groups[1].slice(0, 10)];
  const brief = { shuffle: false, steps: 12, resamples: 1 };

  for (const [options, data = groups] of [
    [{ steps: 200 }],
    [{ dimension: 1 }],
    [{ dimension: 5, rho: 1 }],
    [{ kernel: "laplace", rho: 0.2 }],
    [{ kernel: "imq", bandwidth: 0.8 }],
    [{ kernel: "linear" }],
    [{ entropy: 0.05, stepSize: 0.1 }],
    [{ entropy: 1e-5, steps: 3 }],
    [{ entropy: 0 }, equal],
    [{ init: "random" }],
    [{ transport: "sinkhorn", entropy: 0.3 }],
    [{ transport: "sinkhorn", dimension: 1 }],
    [{ standardize: true }],
    [{ trainFraction: 0.4 }, [groups[1], skewedRows(seeded(3), 20, 4)]],
  ]) {
    it(`agrees with the plain version with ${JSON.stringify(options)}`, async () => {
      const settings = { ...brief, ...options };
      assertClose(await kpw(data, settings), plainKpw(data, settings).expected, TOLERANCE);
    });
  }

  for (const options of [{}, { dimension: 1 }, { transport: "sinkhorn" }]) {
    it(`gives the p-value of all deals of the mapped test rows with ${JSON.stringify(options)}`, async () => {
      const { expected, mapped, costOf } = plainKpw(equal, { ...brief, ...options });
      const reached = [];
      for (let mask = 0; mask < 512; mask++) {
        const dealt = [1, 0].map((side) => mapped.flat().filter((_, row) => ((mask >> row) & 1) === side));
        if (dealt[0].length === 5) reached.push(Number(costOf(...dealt) >= expected.statistic * (1 - 1e-7)));
      }
      const { pValue } = await kpw(equal, { ...brief, ...options, resamples: 2999 });
      assertNearShare(pValue, plain.average(reached), 2999);
    });
  }

  it("tunes as the plain search does, and refits on all training rows", async () => {
    const options = { ...brief, steps: 5, trainFraction: 0.75 };
    const choices = new Set();
    for (const seed of [1, 2, 3]) {
      const data = [normalRows(seeded(seed), 22, 2), mapCells(normalRows(seeded(-seed), 22, 2), (value) => 2 * value)];
      const [train] = split(data, 0.75);
      const [fitting, judging] = split(train, 0.7);
      const widths = [0.5, 1, 2].map((a) => plain.plainMedian(train.flat()) * Math.sqrt(a / 2));
      const candidates = widths.flatMap((bandwidth) => [0.25, 0.5, 0.75].map((rho) => ({ bandwidth, rho })));
      const counts = candidates.map(({ bandwidth, rho }) => {
        const kernel = plain.plainKernel({ name: "gaussian", bandwidth });
        const mapped = judging.map(plainProjector(kernel, ...fitting, { ...options, rho }).map);
        const deals = rowsOf(99, 1, (draw) =>
          rowDealer(
            5,
            5,
          )(
            seeded(1)
              .fork("tune")
              .fork(draw + 1),
          ),
        ).flat();
        const costs = deals.map((deal) =>
          exactCost(...deal.map((rows) => Array.from(rows, (row) => mapped.flat()[row]))),
        );
        const observed = exactCost(...mapped);
        return costs.filter((cost) => cost >= observed * (1 - 1e-8)).length;
      });
      const best = counts.indexOf(Math.min(...counts));
      choices.add(best);
      const { statistic, details } = await kpw(data, { ...options, ...candidates[best] });
      assertClose(
        await kpw(data, { ...options, tune: true, bandwidth: 50, rho: 1 }),
        { statistic, details },
        TOLERANCE,
      );
    }
    assert.ok(choices.size > 1);
  });

  it("has the gradient that finite differences give for the entropic cost", () => {
    const space = spanSpace({ name: "gaussian", bandwidth: 2 }, matrixOf(normalRows(seeded(4), 9, 3)), () => {});
    const [stretches, smoothing] = [[1.4, 0.7], 0.5];
    const weights = normalRows(seeded(5), 2, 9).map((vector) => Float64Array.from(vector));
    function solved(at) {
      const mapped = mapTrainingRows(space, at, stretches);
      const rows = rowsOf(9, 2, (row, k) => mapped[k][row]);
      const costs = matrixOf(squaredDistances(rows.slice(0, 4), rows.slice(4)));
      const [plan, columnLogs] = [createMatrix(4, 5), new Float64Array(5)];
      for (let round = 0; round < 300; round++) rescalePlan(plan, costs, smoothing, columnLogs);
      const value = plain.total(
        plan.values.map((mass, route) => mass * (costs.values[route] + smoothing * Math.log(mass))),
      );
      return { mapped, plan, value };
    }
    const nudged = (k, i, by) => solved(weights.with(k, weights[k].with(i, weights[k][i] + by))).value;
    const halves = rowsOf(2, 9, (k, i) => (nudged(k, i, 1e-5) - nudged(k, i, -1e-5)) / 4e-5);
    const { plan, mapped } = solved(weights);
    assertClose(costGradient(space, plan, mapped, stretches), halves, { absolute: 1e-7 });
  });

  it("gives a column its mass when all its weights underflow", () => {
    const plan = createMatrix(2, 2);
    rescalePlan(
      plan,
      matrixOf([
        [0, 5000],
        [0, 5000 + Math.log(3)],
      ]),
      1,
      new Float64Array(2),
    );
    assertClose(toNested(plan), [
      [0.25, 0.375],
      [0.25, 0.125],
    ]);
  });

  it("trains, standardizes and tunes the same map whatever the test rows are", async () => {
    const data = [normalRows(seeded(6), 30, 3), normalRows(seeded(7), 24, 3, 0.5)];
    const options = { steps: 20, resamples: 1, standardize: true, tune: true };
    const first = await kpw(data, options, { diagnostics: true });
    const pointsOf = ({ diagnostics }) => diagnostics[0].points;
    // All test rows change but the first, which must then be mapped to the same place.
    const changing = new Set(
      pointsOf(first)
        .slice(1)
        .map(({ row }) => row.line),
    );
    const changed = data.flat().map((row, at) => (changing.has(at + 1) ? row.map((value) => 5 - 3 * value) : row));
    const second = await kpw(plain.cut(changed, [30, 24]), options, { diagnostics: true });
    assert.notEqual(second.statistic, first.statistic);
    assert.deepEqual(second.details, first.details);
    assertClose(pointsOf(second)[0].x, pointsOf(first)[0].x);
  });

  it("refuses what it cannot train on", async () => {
    const many = normalRows(seeded(8), 2100, 1);
    const lateChange = rowsOf(10, 1, (row) => Number(row === 9));
    const huge = groups.map((rows) => mapCells(rows, (value) => 1e9 * value));
    await assertRefused(kpw([groups[0].slice(1), groups[1]]), /needs at least 10/);
    await assertRefused(kpw(groups, { trainFraction: 0.7 }), /"g0" has 7 training rows and 3 test rows/);
    await assertRefused(kpw(groups, { dimension: 15 }), /below the 15 rows/);
    await assertRefused(kpw(groups, { dimension: 10, tune: true }), /below the 10 rows .* while tuning/);
    await assertRefused(kpw([many, many]), /at most 2,000 rows, not 2,100. Set trainFraction to 0.476/);
    await assertRefused(kpw(groups, { transport: "sinkhorn", entropy: 0 }), /needs an entropy above 0/);
    await assertRefused(kpw(groups, { entropy: 1e-300 }), /Set entropy=0/);
    await assertRefused(kpw([lateChange, lateChange], brief), /the training rows are all identical/);
    await assertRefused(kpw([lateChange, lateChange], { ...brief, bandwidth: 1 }), /no map to learn/);
    await assertRefused(kpw(groups, { bandwidth: 1e12 }), /no map to learn/);
    await assertRefused(kpw(huge, { kernel: "linear" }), /too large for kernel=linear/);
    const farOut = [groups[0].with(9, [1e200, 0, 0, 0]), groups[1]];
    await assertRefused(kpw(farOut, { ...brief, kernel: "linear" }), /too far from the training rows/);
  });

  it("warns of unsettled training, a map that sees nothing, sorted rows and a slow transport", async () => {
    assertWarns(await kpw(groups, { steps: 2 }), /had not settled/);
    assertWarns(await kpw(groups, { bandwidth: 1e-6, resamples: 19 }), /Every resample gave the same statistic/);
    const sorted = rowsOf(320, 1, (row) => row);
    const result = await kpw([sorted, sorted], { ...brief, trainFraction: 0.05 });
    assertWarns(result, /not in random order/);
    assertWarns(result, /transport=sinkhorn is faster/);
  });

  it("follows a design on the tested subjects", async () => {
    for (const options of [{}, { dimension: 1 }, { transport: "sinkhorn" }])
      await assertFollowsHeldOutDesign("kpw", { steps: 3, ...options });
  });

  it("tunes on whole subjects, and refuses if they are too few", async () => {
    const options = { tune: true, steps: 3, resamples: 19 };
    const { records, roles } = heldOutStudy();
    const table = tableOfRecords(records);
    const { design } = await run("kpw", table, { roles: { ...roles, strata: undefined }, options });
    assert.equal(design.kind, "mixed");
    const few = records.map((record, row) => ({ ...record, subject: `${record.group}${row % 2}` }));
    await assertRefused(
      run("kpw", tableOfRecords(few), { roles: { ...roles, strata: undefined }, options }),
      /Set tune=false/,
    );
  });

  twoSampleProperties("kpw", {
    minRows: 10,
    maxRows: 40,
    minColumns: 2,
    options: { ...brief, steps: 5 },
    // The split follows the rows' order, and a round of rescaling starts with the first group.
    except: ["row order", "swapping"],
  });

  it("names the bands that the blend raises in its example", async () => {
    const table = await readTable(join(ROOT, "examples/data/oils.csv"));
    const { diagnostics } = await run("kpw", table, { roles: { group: "origin" }, options: { resamples: 1 } });
    const leading = diagnostics[1].bars.slice(0, 6).map(({ label }) => label);
    assert.deepEqual(leading.sort(), ["band_11", "band_12", "band_13", "band_14", "band_15", "band_16"]);
  });

  it("holds its level on skewed, rounded data in unequal groups", () =>
    assertLevel(150, (random, seed) => {
      const data = [skewedRows(random, 16, 3), skewedRows(random, 27, 3)];
      return kpw(data, { resamples: 19 }, { seed, threads: 1, mix: seed % 2 ? random : undefined });
    }));

  it("finds a plain shift with 100 rows a group", () =>
    assertPower(10, 0.8, (random, seed) =>
      kpw([normalRows(random, 100, 3), normalRows(random, 100, 3, 0.5)], { resamples: 19 }, { seed, threads: 1 }),
    ));
});
