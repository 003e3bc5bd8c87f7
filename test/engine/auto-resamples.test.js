import { MADE_UP_DESIGNS } from "../../src/testing/made-up-designs.ts";
import assert from "node:assert/strict";
import fc from "fast-check";
import { calibrate, listTests, run, screen, tableFrom } from "nullbench";
import { countUntilSettled } from "../../src/design/stopping.ts";
import { benjaminiHochberg } from "../../src/numerics/multiplicity.ts";
import { assertClose, assertRefused, assertWarns } from "../kit/assertions.js";
import { briefOptions } from "../kit/brief.js";
import { columnsOf, groupedTable, mapCells, normalRows, runGroups, seeded } from "../kit/data.js";
import { holdsFor } from "../kit/properties.js";
import { makeUp, recipeUnder } from "../../src/testing/made-up-data.ts";

const stoppable = (await listTests()).filter(({ options }) => options.resamples?.stops);
const groupsApart = (shift, seed = 1, rows = 20) =>
  [0, shift].map((own, group) => normalRows(seeded(seed).fork(group), rows, 1, own));

describe("counting until the p-value is settled", () => {
  it("is exact: under the null hypothesis P(p ≤ a) is at most a, and equal at the values that p takes", () => {
    // With no ties the statistic is as likely to have any rank, and the draws to come in any order.
    const [rule, counts] = [{ exceedances: 2, most: 6 }, new Map()];
    const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
    for (let bits = 0; bits < 64; bits++) {
      const nullDraws = Float64Array.from({ length: 6 }, (_, draw) => (bits >> draw) & 1);
      const { pValue } = countUntilSettled({ statistic: 0.5, nullDraws }, rule);
      counts.set(pValue, (counts.get(pValue) ?? 0) + 1 / 7 / choose(6, nullDraws.filter(Boolean).length));
    }
    for (const level of counts.keys())
      assertClose(
        [...counts].reduce((total, [pValue, chance]) => total + (pValue <= level ? chance : 0), 0),
        level,
      );
  });

  it("gives a bound that later draws can only lower", () =>
    holdsFor(
      [fc.array(fc.boolean(), { minLength: 30, maxLength: 30 }), fc.integer({ min: 1, max: 29 })],
      async (hits, seen) => {
        const countOf = (draws) =>
          countUntilSettled(
            { statistic: 0.5, nullDraws: Float64Array.from(hits.slice(0, draws)) },
            { exceedances: 12, most: 30 },
          );
        assert.ok(countOf(30).isSettled && countOf(30).pValue <= countOf(seen).pValue);
      },
      200,
    ));
});

describe("resamples=auto", () => {
  for (const test of stoppable) {
    it(`stops ${test.id} at the draw that a fixed number of resamples points to`, async () => {
      const { word, when = {} } = test.options.resamples.stops;
      const needed = Object.entries({ ...test.options.resamples.when, ...when }).map(([name, values]) => [
        name,
        values.includes("permutation") ? "permutation" : values[0],
      ]);
      const options = { ...test.simulation, ...briefOptions(test), ...Object.fromEntries(needed) };
      // These permute only under a design.
      const recipe = ["mesoscale", "wilcoxon"].includes(test.id)
        ? recipeUnder(MADE_UP_DESIGNS.batches, test.question)
        : { sizes: [30, 30], cell: (random) => random.normal() };
      const { table, roles } = makeUp(test.input, recipe, seeded(2));
      const runWith = (own) => run(test.id, table, { roles, options: { ...options, ...own }, diagnostics: false });
      const { pValue, details } = await runWith({ resamples: word, exceedances: 3, maxResamples: 600 });
      const stop = Math.round(3 / pValue);
      assert.equal(details.resamples ?? stop, stop);
      assertClose((await runWith({ resamples: stop })).pValue, 4 / (stop + 1));
    });
  }

  it("does not depend on its rounds or on the threads, and decides at 0.05 as 999 resamples do", async () => {
    for (let seed = 0; seed < 12; seed++) {
      const groups = groupsApart(0.7, seed);
      const auto = await runGroups("energy", groups, { resamples: "auto" }, { seed, threads: 1 + (seed % 2) });
      assert.equal(auto.reject, (await runGroups("energy", groups, {}, { seed })).reject);
      const fixed = await runGroups("energy", groups, { resamples: auto.details.resamples }, { seed });
      assertClose(auto.pValue, auto.details.resamples === 99_999 ? fixed.pValue : 50 / (51 / fixed.pValue - 1));
    }
  });

  it("goes on to 99,999 for a plain difference, and takes all of a small design's arrangements", async () => {
    const { pValue, warnings } = await runGroups("mmd", groupsApart(4), { resamples: "auto" });
    assert.deepEqual([pValue, warnings], [1e-5, []]);
    const rows = groupsApart(1, 1, 8).flatMap((own, group) =>
      own.map(([v], row) => ({ v, g: `g${group}`, s: `s${row}` })),
    );
    const paired = await run("energy", tableFrom(rows), {
      roles: { group: "g", subject: "s" },
      options: { resamples: "auto" },
    });
    assert.ok(paired.design.enumerated);
  });

  it("is refused where the draws depend on one another, as are its options without it", async () => {
    await assertRefused(runGroups("mmd-agg", groupsApart(0), { resamples: "auto" }), /resamples cannot be "auto"/);
    const table = tableFrom(columnsOf(normalRows(seeded(1), 30, 2)));
    await assertRefused(
      run("copula-kernel", table, { options: { resamples: "auto", aggregate: "fdr" } }),
      /only when aggregate is max or sum/,
    );
    await assertRefused(runGroups("mmd", groupsApart(0), { exceedances: 5 }), /only when resamples is auto/);
  });
});

describe("a screen with resamples=auto", () => {
  const shifted = (value, column) => value + (column < 12 ? 0.4 + column / 8 : 0);
  const table = groupedTable([normalRows(seeded(1), 25, 150), mapCells(normalRows(seeded(2), 25, 150), shifted)]);
  const settings = { each: "column", roles: { group: "group" }, options: { resamples: "auto" } };
  const again = ({ request }) =>
    run("energy", table, { ...request, options: { resamples: "auto", ...request.options }, diagnostics: false });

  it("rejects by Benjamini and Hochberg just what whole runs would, and says which p-values are bounds", async () => {
    const result = await screen("energy", table, { ...settings, adjust: "bh" });
    const whole = [];
    for (const row of result.rows) whole.push((await again(row)).pValue);
    assert.deepEqual(
      result.rows.map(({ reject }) => reject),
      Array.from(benjaminiHochberg(whole), (pValue) => pValue <= 0.05),
    );
    result.rows.forEach(({ pValue, pIsBound }, place) =>
      assert.ok(pIsBound ? whole[place] <= pValue : whole[place] === pValue),
    );
    assertWarns(result, /upper bound/);
  });

  it("lets a lone finding pass Holm's adjustment, which a fixed 999 cannot", async () => {
    const { rows, warnings } = await screen("energy", table, settings);
    assert.deepEqual([rows[11].pValue, rows[11].reject, warnings], [1 / 6000, true, []]);
    assert.equal((await again(rows[11])).pValue, rows[11].pValue);
    assertWarns(await screen("energy", table, { ...settings, options: {} }), /Set resamples=auto/);
  });
});

describe("curtailing", () => {
  it("changes no decision of calibrate", async () => {
    const table = groupedTable(groupsApart(0));
    for (const [resamples, alpha] of [
      [999, 0.05],
      [1000, 0.3],
      [499, 0.07],
    ]) {
      const settings = { roles: { group: "group" }, runs: 150, alpha, options: { resamples } };
      const [whole, curtailed] = await Promise.all(
        [true, false].map((diagnostics) => calibrate("mmd", table, { ...settings, diagnostics })),
      );
      assert.deepEqual(curtailed, { ...whole, diagnostics: [] });
    }
  });
});
