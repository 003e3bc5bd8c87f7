import assert from "node:assert/strict";
import { run, screen, tableFrom } from "nullbench";
import { builtInTests } from "../../entry/built-in-tests.ts";
import { comparisonOf } from "../../src/design/comparison.ts";
import { estimatesFor } from "../../src/engine/run/estimates.ts";
import { prepare } from "../../src/engine/run/prepare.ts";
import { studentCriticalValue } from "../../src/numerics/distributions.ts";
import { screenTable } from "../../src/output/study-text.ts";
import { drawShifted, SHIFTED_DESIGNS, SHIFTED_LAWS } from "../../studies/data/shifted.mjs";
import { covers } from "../../studies/tables/figures.mjs";
import { assertClose, chartOf } from "../kit/assertions.js";
import { mapCells, normalRows, runGroups, seeded } from "../kit/data.js";
import { average, middle, total } from "../kit/plain.js";
import { holdsFor, twoGroups, units } from "../kit/properties.js";

const QUICK = { resamples: 19 };
const energy = builtInTests.find(({ id }) => id === "energy");
const prepared = (table, roles) =>
  prepare(energy, { tables: [table], sideTables: {}, roles, options: {}, alpha: 0.05 }, () => {});
const estimatesOf = async (groups) => (await runGroups("energy", groups, QUICK, { diagnostics: true })).estimates;
const variance = (values) => total(values.map((value) => (value - average(values)) ** 2)) / (values.length - 1);

const [X, Y] = [
  [3, 9, 4, 1, 8, 12, 5],
  [2, 7, 1, 2, 3, 6, 4],
];
const labels = [...X.map(() => "x"), ...Y.map(() => "y")];

describe("the uncertainty of a difference", () => {
  function uncertaintyOf(columns, roles) {
    const { design, data } = prepared(tableFrom(columns), { group: "g", columns: ["v"], ...roles });
    return comparisonOf(design).uncertainty(data.pooled.values, [1, -1]);
  }

  it("is Welch's for independent rows", () => {
    const [a, b] = [variance(X) / 7, variance(Y) / 7];
    const expected = { standardError: Math.sqrt(a + b), df: (6 * (a + b) ** 2) / (a * a + b * b) };
    assertClose(uncertaintyOf({ g: labels, v: [...X, ...Y] }), expected);
  });

  it("is that of the paired t-test for pairs, given as subjects or as strata", () => {
    const columns = { g: labels, v: [...X, ...Y], s: [..."abcdefgabcdefg"] };
    const expected = { standardError: Math.sqrt(variance(X.map((x, i) => x - Y[i])) / 7), df: 6 };
    assertClose(uncertaintyOf(columns, { subject: "s" }), expected);
    assertClose(uncertaintyOf(columns, { strata: ["s"] }), expected);
  });

  it("gains nothing from copies of a subject's row", () => {
    const thrice = (values) => values.flatMap((value) => [value, value, value]);
    const copied = { g: thrice(labels), v: thrice([...X, ...Y]), s: thrice([..."abcdefghijklmn"]) };
    assertClose(uncertaintyOf(copied, { subject: "s" }), uncertaintyOf({ g: labels, v: [...X, ...Y] }));
  });

  it("uses SciPy's critical values", () => {
    const asked = [
      [0.025, 1],
      [0.025, 2.5],
      [1e-6, 3],
      [0.4, 30],
      [0.005, 2e5],
    ];
    const expected = [
      12.706204736174705, 3.5746548420036834, 103.29946778041935, 0.2556053649519128, 2.575853886507764,
    ];
    assertClose(
      asked.map((own) => studentCriticalValue(...own)),
      expected,
    );
  });
});

describe("the estimates", () => {
  it("are the plain means, medians and their ratio, with intervals around them", () =>
    holdsFor([twoGroups({ minRows: 2, maxRows: 40, maxColumns: 1 })], async (groups) => {
      const positive = groups.map((rows) => mapCells(rows, Math.exp));
      const [x, y] = positive.map((rows) => rows.flat().sort((a, b) => a - b));
      const found = await estimatesOf(positive);
      const values = [average(x) - average(y), middle(x) - middle(y), average(x) / average(y)];
      assertClose(
        found.map(({ value }) => value),
        values,
      );
      for (const { value, interval } of found) assert.ok(covers(interval, value));
    }));

  it("follow the units, and turn round with the groups", () =>
    holdsFor([twoGroups({ minRows: 10, maxRows: 40, maxColumns: 1 }), units], async (groups, [scale, offset]) => {
      const changed = groups.toReversed().map((rows) => mapCells(rows, (value) => scale * (value + offset)));
      const [before, after] = [await estimatesOf(groups), await estimatesOf(changed)];
      for (const place of [0, 1]) {
        const ends = after[place].interval.toReversed().map((end) => -end / scale);
        assertClose(ends, before[place].interval, { relative: 1e-6, absolute: 1e-6 });
      }
    }));

  it("give a share an interval even where no row has the outcome, and say which way it goes", async () => {
    const groups = [0, 19].map((events) => Array.from({ length: 100 }, (_, row) => [Number(row < events)]));
    const { estimates, verdict } = await runGroups("energy", groups, QUICK, { diagnostics: true });
    assert.deepEqual(
      estimates.map(({ name }) => name),
      ["Difference of shares"],
    );
    // Agresti and Caffo's interval is -0.2657 to -0.1069, and Student's t in place of the normal law lengthens it a little.
    assertClose(estimates[0].interval, [-0.2657, -0.1069], { absolute: 0.003 });
    assert.match(
      verdict,
      /share with "v0" is 0% in "g0", lower than the 19% in "g1": a difference of -19 percentage points \(95% confidence interval/,
    );
  });

  it("lead with the column that differs most, and say how many it was picked from", async () => {
    const groups = [0, 2].map((shift) =>
      mapCells(normalRows(seeded(shift), 30, 9), (value, k) => value + (k === 6 ? shift : 0)),
    );
    const found = await estimatesOf(groups);
    assert.deepEqual([found[0].column, found[0].pickedFrom, found.length], ["v6", 9, 10]);
    assert.equal((await runGroups("energy", groups, QUICK)).estimates, undefined);
  });

  it("compare within strata, where the pooled difference has the other sign", async () => {
    const cells = [
      ["x", "a", 9, 1],
      ["y", "a", 3, 0],
      ["x", "b", 3, 11],
      ["y", "b", 9, 10],
    ];
    const rows = cells.flatMap(([g, site, count, level]) =>
      Array.from({ length: count }, (_, row) => ({ g, site, v: level + (row % 3) / 10 })),
    );
    const settings = { roles: { group: "g", strata: ["site"] }, options: QUICK, align: true };
    assertClose((await run("energy", tableFrom(rows), settings)).estimates[0].value, 1);
  });

  for (const [name, design] of Object.entries(SHIFTED_DESIGNS)) {
    it(`cover the truth on skewed data: ${name}`, () => {
      const hits = [0, 0, 0];
      for (let seed = 0; seed < 250; seed++) {
        const { table, roles, truth } = drawShifted(design, SHIFTED_LAWS.exponential, seeded(seed));
        // At a confidence of 80%, an interval that is too long shows as plainly as one that is too short.
        estimatesFor(energy, {}, prepared(table, roles), 0.2).forEach(
          (own, at) => (hits[at] += covers(own.interval, truth[own.name]) / 250),
        );
      }
      assert.ok(
        hits.every((share) => share > 0.73 && share < 0.93),
        String(hits),
      );
    });
  }
});

describe("the effects of a screen", () => {
  const random = seeded(3);
  const column = (shifts, scale = 1) =>
    shifts.flatMap((shift) => normalRows(random, 40, 1, shift).map(([value]) => scale * value));
  const g = [..."abc"].flatMap((label) => new Array(40).fill(label));
  const table = tableFrom({ g, none: column([0, 0, 0], 1e6), up: column([1, 0, 0], 100), down: column([-3, 0, 0]) });

  it("rank columns whatever their units, each with its direction, in a volcano plot", async () => {
    const result = await screen("energy", table, { each: "column", roles: { group: "g", levels: ["a", "b"] } });
    const [headings, ...rows] = screenTable(result);
    assert.deepEqual(headings.slice(1, 3), ["Difference of means", "95% interval"]);
    assert.deepEqual(
      rows.map(([name]) => name),
      ["down", "up", "none"],
    );
    assertClose(
      chartOf(result, /Size/).points.map(({ x }) => x),
      [-3, 1, 0],
      { absolute: 0.6 },
    );
  });

  it("make a matrix of pairs that is negative where the name on the left is lower", async () => {
    const result = await screen("energy", table, { each: "pair", roles: { group: "g", columns: ["down"] } });
    const { values, marked } = chartOf(result, /Which groups/);
    assertClose([values[0][1], values[1][0], marked.length], [-3, 3, 4], { absolute: 0.6 });
    assert.equal(chartOf(result, /The effects/).bars.length, 3);
  });

  it("give two columns the sign of their correlation", async () => {
    const { rows } = await screen("hsic", table, { each: "pair", roles: { columns: ["up", "down"] }, options: QUICK });
    assert.ok(rows[0].signedEffect.value < -0.2);
  });
});
