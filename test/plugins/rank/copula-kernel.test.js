import assert from "node:assert/strict";
import { run, tableFrom } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { normalRows, runBlocks, seeded } from "../../kit/data.js";
import { independenceProperties } from "../../kit/properties.js";
import { assertLevel } from "../../kit/simulation.js";
import { plainBandwidths, plainDependence, shuffledPValues, squaredMmdFromGrid } from "./plain-ranks.js";
import { followsDesigns, outlinesFollowDesigns } from "./designs.js";
import { rankSimulations } from "./simulations.js";
import * as plain from "../../kit/plain.js";

const runOn = (columns, ...rest) =>
  runBlocks(
    "copula-kernel",
    columns.map((column) => column.map((value) => [value])),
    ...rest,
  );
const orders = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

describe("copula-kernel", () => {
  for (const [p, options] of [
    [2, {}],
    [3, { aggregate: "sum" }],
    [5, { aggregate: "fdr" }],
    [2, { bandwidth: "median" }],
    [3, { bandwidth: [0.2, 0.5, 0.25, 0.125, 0.0625] }],
  ]) {
    it(`matches the plain version on ${p} columns with ${JSON.stringify(options)}`, async () => {
      const columns = normalRows(seeded(p), p, 11);
      const bandwidths = plainBandwidths(options.bandwidth, p);
      const statistics = (lists) => {
        const values = bandwidths.map((bandwidth) => plainDependence(lists, bandwidth));
        return [options.aggregate === "sum" ? plain.total(values) : Math.max(...values), ...values];
      };
      const [statistic, ...values] = statistics(columns);
      const result = await runOn(columns, { ...options, resamples: 4999 });
      assertClose(result, {
        statistic,
        details: {
          n: 11,
          variables: p,
          scales: values.map((dependence, at) => ({ bandwidth: bandwidths[at], dependence })),
        },
      });
      const [pValue, ...own] = shuffledPValues(columns, statistics, seeded(1), 400);
      const ours = result.details.scales.map((scale) => scale.pValue);
      own.forEach((share, at) => assertNearShare(share, ours[at], 400));
      if (options.aggregate !== "fdr") assertNearShare(pValue, result.pValue, 400);
      else assertClose(result.pValue, Math.min(2 * Math.min(...ours), Math.max(...ours)));
    });
  }

  it("gives 1 for columns that rise or fall together", async () => {
    const [values] = normalRows(seeded(1), 1, 30);
    assertClose((await runOn([values, values.map(Math.exp), values.map((value) => -value)])).statistic, 1);
  });

  it("has the gamma law's moments that enumerating every order gives", async () => {
    const all = orders([1, 2, 3, 4]);
    const scaled = all.flatMap((second) =>
      all.map(
        (third) =>
          4 *
          squaredMmdFromGrid(
            all[0].map((rank, row) => [rank, second[row], third[row]]),
            4,
            4 * 0.3,
          ),
      ),
    );
    const nullMean = plain.average(scaled);
    const { details } = await runOn(normalRows(seeded(1), 3, 4), { bandwidth: 0.3, calibration: "gamma" });
    assertClose(details, { nullMean, nullVariance: plain.average(scaled.map((value) => (value - nullMean) ** 2)) });
  });

  it("holds its level with the gamma law", () =>
    assertLevel(500, (random) => runOn(normalRows(random, 3, 40), { bandwidth: "median", calibration: "gamma" })));

  it("warns of ties and of a bandwidth below one rank, and refuses what does not fit", async () => {
    const columns = normalRows(seeded(1), 2, 20);
    assertWarns(await runOn([columns[0], columns[1].map(Math.round)]), /Equal values in "b0" .*checkerboard/);
    assertWarns(await runOn(columns, { bandwidth: 0.01 }), /below the step/);
    await assertRefused(runOn(columns, { bandwidth: 500 }), /from 0 to 1/);
    await assertRefused(runOn(columns, { calibration: "gamma" }), /one bandwidth, and there are 3/);
    await assertRefused(
      runBlocks("copula-kernel", [normalRows(seeded(1), 9, 2), normalRows(seeded(2), 9, 1)]),
      /single columns.*"a0" and "a1"/,
    );
    const table = tableFrom({
      x: columns[0],
      y: columns[1],
      word: columns[0].map((value) => (value > 0 ? "high" : "low")),
    });
    await assertRefused(run("copula-kernel", table, { roles: { columns: ["x", "word"] } }), /"word" is text/);
    assert.deepEqual((await run("copula-kernel", table)).provenance.roles, { columns: ["x", "y"] });
  });

  independenceProperties("copula-kernel", { minRows: 12, maxColumns: 1, tied: false, options: { resamples: 19 } });
  rankSimulations("copula-kernel", 1);

  followsDesigns("copula-kernel", [{}, { aggregate: "sum" }]);
  outlinesFollowDesigns("copula-kernel", 440);

  it("refuses the gamma law under a design", () => {
    const table = tableFrom({
      batch: [1, 1, 1, 1, 2, 2, 2, 2],
      x: [1, 5, 2, 7, 3, 8, 4, 6],
      y: [2, 4, 1, 3, 8, 5, 7, 6],
    });
    const options = { calibration: "gamma", bandwidth: "median" };
    return assertRefused(run("copula-kernel", table, { roles: { strata: ["batch"] }, options }), /calibration/);
  });
});
