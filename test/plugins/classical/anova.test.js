import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { Matrix, solve } from "ml-matrix";
import { studentTail } from "nullbench/plugin";
import { StudentizedRange } from "../../../plugins/classical/anova/studentized-range.ts";
import { assertClose, assertRefused } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { normals, ONE_COLUMN, onNormalGroups, PAIRED, runOn, sum } from "./plain.js";

const groups = [8, 11, 6].map((size, group) => normals(seeded(group), size, group, 1 + group));

/** The F of the groups, from two regressions on indicators. */
function plainF(lists, blockOf, blocks) {
  const rows = lists.flatMap((values, group) =>
    values.map((value, at) => ({ value, group, block: blockOf(at, group) })),
  );
  const residualSquares = (groupColumns) => {
    const indicators = (length, own) => Array.from({ length }, (_, at) => Number(at === own));
    const design = new Matrix(
      rows.map(({ group, block }) => [...indicators(blocks, block), ...indicators(groupColumns, group)]),
    );
    const values = Matrix.columnVector(rows.map(({ value }) => value));
    return sum(
      design
        .mmul(solve(design, values))
        .sub(values)
        .to1DArray()
        .map((rest) => rest ** 2),
    );
  };
  const df = [lists.length - 1, rows.length - blocks - lists.length + 1];
  const [without, within] = [residualSquares(0), residualSquares(df[0])];
  return {
    statistic: (without - within) / df[0] / (within / df[1]),
    details: { df },
    effect: { value: 1 - within / without },
  };
}

describe("anova", () => {
  twoSampleProperties("anova", ONE_COLUMN);

  it("is the regression's F when pooled, in unbalanced strata and with paired subjects", async () => {
    assertClose(
      await runOn("anova", groups, { equalVariance: true }),
      plainF(groups, () => 0, 1),
    );
    const strata = (at, group) => (at * at + group) % 3;
    assertClose(await runOn("anova", groups, {}, { strata }), plainF(groups, strata, 3));
    assertClose(
      await runOn("anova", groups, {}, PAIRED),
      plainF(
        groups.map((values) => values.slice(0, 6)),
        (at) => at,
        6,
      ),
    );
  });

  it("is the t-test with two groups", async () => {
    for (const [options, settings] of [[{}], [{ equalVariance: true }], [{}, PAIRED]]) {
      const [f, t] = await Promise.all(
        ["anova", "t-test"].map((test) => runOn(test, groups.slice(1), options, settings)),
      );
      assertClose(f, { statistic: t.statistic ** 2, pValue: t.pValue });
    }
  });

  it("has a studentized range that is Student's law for two means, far into the tail", () => {
    const law = new StudentizedRange(2);
    for (const df of [1, 2.5, 30, 1e5])
      for (const t of [0.1, 2, 9, 25])
        assertClose(law.tail(Math.SQRT2 * t, df), 2 * studentTail(t, df), { relative: 1e-8, absolute: 0 });
  });

  it("gives an interval for an effect of any size", async () => {
    for (const gap of [0, 30, 1e4, 1e10]) {
      const { value, interval } = (
        await runOn(
          "anova",
          groups.map((values, group) => values.map((own) => own + gap * group)),
        )
      ).effect;
      assert.ok(interval[0] <= value && value <= interval[1] && 1 - interval[0] <= 5 * (1 - value) + 1e-15, `${gap}`);
    }
  });

  it("refuses confounded strata, and a constant group under Welch", async () => {
    await assertRefused(runOn("anova", groups, {}, { strata: (_, group) => Number(group === 2) }), /confounded/);
    await assertRefused(runOn("anova", [...groups, [2, 2, 2]]), /constant in the group "g3"/);
  });

  it("keeps its level and finds a shift", async () => {
    await assertLevel(100, onNormalGroups("anova", [0, 0, 0]));
    await assertPower(20, 0.8, onNormalGroups("anova", [0, 0, 1.2]));
  });
});
