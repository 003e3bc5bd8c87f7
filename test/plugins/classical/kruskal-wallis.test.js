import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { assertClose, assertNearShare, assertWarns } from "../../kit/assertions.js";
import { ordersOf } from "../../kit/designs.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { count, ONE_COLUMN, onNormalGroups, PAIRED, ranks, ratings, runOn, shareAsExtreme, sum } from "./plain.js";

function plainH(values, labels) {
  const [all, ranked] = [values.length, ranks(values)];
  const squares = sum(
    [...new Set(labels)].map(
      (own) => sum(ranked.filter((_, at) => labels[at] === own)) ** 2 / count(labels, (label) => label === own),
    ),
  );
  const ties = sum(values.map((value) => count(values, (other) => other === value) ** 2 - 1));
  return ((12 * squares) / (all * (all + 1)) - 3 * (all + 1)) / (1 - ties / (all ** 3 - all));
}

/** For subjects of three values each, without ties. */
const plainQ = (subjects) =>
  sum([0, 1, 2].map((group) => sum(subjects.map((own) => ranks(own)[group])) ** 2)) / subjects.length -
  12 * subjects.length;

describe("kruskal-wallis", () => {
  twoSampleProperties("kruskal-wallis", ONE_COLUMN);

  it("is H corrected for ties, and can count its permutations", async () => {
    const groups = [ratings(1, 3), ratings(2, 2, 2), ratings(3, 3, 1)];
    const labels = groups.flatMap((values, group) => values.map(() => group));
    const statistic = plainH(groups.flat(), labels);
    const result = await runOn("kruskal-wallis", groups);
    assertClose(result, { statistic, effect: { value: statistic / 7 } });
    assertWarns(result, /fewer than 5/);
    const exact = shareAsExtreme(
      ordersOf(labels).map((order) => plainH(groups.flat(), order)),
      statistic,
      "greater",
    );
    assertNearShare((await runOn("kruskal-wallis", groups, { calibration: "permutation" })).pValue, exact, 9999);
  });

  it("is Friedman's Q with paired subjects, and permutes within them", async () => {
    const subjects = [
      [1, 5, 7],
      [2, 9, 4],
      [0, 3, 8],
      [5, 4, 6],
    ];
    const all = subjects.reduce(
      (studies, own) => studies.flatMap((some) => ordersOf(own).map((order) => [...some, order])),
      [[]],
    );
    const groups = [0, 1, 2].map((group) => subjects.map((own) => own[group]));
    const result = await runOn("kruskal-wallis", groups, { calibration: "permutation" }, PAIRED);
    assertClose(result, {
      statistic: plainQ(subjects),
      pValue: shareAsExtreme(all.map(plainQ), plainQ(subjects), "greater"),
    });
    assert.deepEqual([result.design.arrangements, result.design.enumerated], [6 ** 4, true]);
  });

  it("keeps its level and finds a shift", async () => {
    await assertLevel(100, onNormalGroups("kruskal-wallis", [0, 0, 0], {}, PAIRED));
    await assertPower(20, 0.8, onNormalGroups("kruskal-wallis", [0, 0, 1.3]));
  });
});
