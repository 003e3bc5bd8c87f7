import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { calibrate, power, run, screen, suggest, tableFrom } from "nullbench";
import { studentTail } from "nullbench/plugin";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { mean, normals, ONE_COLUMN, onNormalGroups, PAIRED, runOn, variance } from "./plain.js";

const [x, y] = [normals(seeded(1), 9, 1, 2), normals(seeded(2), 14)];
const tOf = (d) => mean(d) / Math.sqrt(variance(d) / d.length);

describe("t-test", () => {
  twoSampleProperties("t-test", { ...ONE_COLUMN, measure: ({ pValue }) => pValue });

  it("is Welch's test, or Student's, on either side", async () => {
    const [a, b] = [variance(x) / 9, variance(y) / 14];
    const pooled = (8 * variance(x) + 13 * variance(y)) / 21;
    const forms = [
      [false, a + b, (a + b) ** 2 / (a ** 2 / 8 + b ** 2 / 13)],
      [true, pooled * (1 / 9 + 1 / 14), 21],
    ];
    for (const [equalVariance, square, df] of forms) {
      const t = (mean(x) - mean(y)) / Math.sqrt(square);
      const tails = {
        "two-sided": 2 * studentTail(Math.abs(t), df),
        less: studentTail(-t, df),
        greater: studentTail(t, df),
      };
      for (const [alternative, pValue] of Object.entries(tails))
        assertClose(await runOn("t-test", [x, y], { equalVariance, alternative }), {
          statistic: t,
          pValue,
          details: { df },
        });
    }
  });

  it("has an interval that ends at 0 when alpha is the p-value", async () => {
    const { pValue } = await runOn("t-test", [x, y], { alternative: "greater" });
    const { effect } = await runOn("t-test", [x, y], { alternative: "greater" }, { alpha: pValue });
    assertClose(effect.interval, [0, null], { absolute: 1e-9 });
  });

  it("tests one sample against mu, pairs by their differences, and clusters by their averages", async () => {
    assertClose((await runOn("t-test", [x], { mu: 2 })).statistic, tOf(x.map((value) => value - 2)));
    const paired = await runOn("t-test", [x, y], {}, PAIRED);
    assertClose(paired, {
      statistic: tOf(x.map((value, at) => value - y[at])),
      details: { subjectsDropped: 5 },
      design: { kind: "paired", subjects: 9 },
    });
    assert.match(paired.verdict, /9 and 9 rows; paired: 9 subjects/);
    const clustered = await runOn("t-test", [x, y], {}, { subject: (at, group) => `${group} ${at % 3}` });
    const averages = [x, y].map((values) => [0, 1, 2].map((own) => mean(values.filter((_, at) => at % 3 === own))));
    assertClose(clustered, { pValue: (await runOn("t-test", averages)).pValue, design: { kind: "clustered" } });
    assertWarns(clustered, /averaged/);
  });

  it("with a margin, keeps the weaker of two one-sided tests and speaks of equivalence", async () => {
    const against = (shift, alternative) => runOn("t-test", [x.map((value) => value + shift), y], { alternative });
    const [above, below] = [(await against(4, "greater")).pValue, (await against(-4, "less")).pValue];
    const both = await runOn("t-test", [x, y], { margin: 4 });
    assertClose(both.pValue, Math.max(above, below));
    assert.match(both.verdict, /^Evidence that the means .* are equivalent within a margin of 4/);
    assertClose((await runOn("t-test", [x, y], { margin: 4, alternative: "greater" })).pValue, above);
    assertClose((await runOn("t-test", [x, y], { margin: 4, alternative: "less" })).pValue, below);
  });

  it("refuses what it cannot test", async () => {
    await assertRefused(runOn("t-test", [x, y], { mu: 1 }), /cannot be used with groups/);
    await assertRefused(
      runOn(
        "t-test",
        [
          [1.3, 2.4, 5.2],
          [1.1, 2.2, 5],
        ],
        {},
        PAIRED,
      ),
      /same amount in every subject/,
    );
    await assertRefused(runOn("t-test", [[1], y]), /has 1 usable row, and this test needs at least 2/);
    await assertRefused(runOn("t-test", [[..."aab"], [..."abb"]]), /is text.*contingency/);
    await assertRefused(run("TOST", tableFrom({ x })), /Did you mean "t-test"/);
  });

  it("serves screens, calibration and power, and leads the advice for one outcome", async () => {
    const random = seeded(3);
    const group = Array.from({ length: 60 }, (_, row) => "ab"[row % 2]);
    const columns = { u: normals(random, 60), w: normals(random, 60, 9), who: group.map((_, row) => `s${row >> 1}`) };
    const [table, roles] = [tableFrom({ group, ...columns }), { group: "group", subject: "who", columns: ["u"] }];
    assert.equal((await screen("t-test", table, { each: "column", roles: { group: "group" } })).rows.length, 2);
    assert.equal((await power("t-test", table, { roles, rows: [10], runs: 5 })).curve[0].runs, 5);
    // Far from mu, so this passes only if each data set is moved there.
    assert.ok(
      (await calibrate("t-test", table, { roles: { subject: "who", columns: ["w"] }, runs: 40 })).tests[0].level < 0.25,
    );
    await assertRefused(calibrate("t-test", table, { roles, options: { margin: 1 } }), /no shuffle makes true/);
    assert.equal((await suggest(tableFrom({ group, u: columns.u })))[0].id, "t-test");
    assert.ok((await suggest(table)).every(({ id }) => id !== "t-test"));
  });

  it("keeps its level and finds a shift", async () => {
    await assertLevel(150, onNormalGroups("t-test", [0, 0]));
    await assertPower(30, 0.8, onNormalGroups("t-test", [0, 1.2]));
  });
});
