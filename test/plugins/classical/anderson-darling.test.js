import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { assertClose, assertNearShare } from "../../kit/assertions.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { count, normals, ONE_COLUMN, onNormalGroups, ratings, runOn, shareAsExtreme, splitsOf, sum } from "./plain.js";

const TEST = "anderson-darling";
const resamples = 99;

function plainStatistic(groups) {
  const all = groups.flat();
  const N = all.length;
  const below = (values, at) => count(values, (value) => value < at) + count(values, (value) => value === at) / 2;
  const term = (values, at) => {
    const [l, B] = [count(all, (value) => value === at), below(all, at)];
    return (l * (N * below(values, at) - values.length * B) ** 2) / (B * (N - B) - (N * l) / 4) / values.length;
  };
  return ((N - 1) / N ** 2) * sum(groups.flatMap((values) => [...new Set(all)].map((at) => term(values, at))));
}

describe(TEST, () => {
  twoSampleProperties(TEST, { ...ONE_COLUMN, options: { resamples: 1 } });

  it("is the midrank statistic of several groups", async () => {
    const groups = [ratings(1, 9), ratings(2, 14, 1), ratings(3, 6)];
    assertClose((await runOn(TEST, groups, { resamples })).statistic, plainStatistic(groups));
  });

  it("permutes rows, or the averages of subjects", async () => {
    const groups = [ratings(1, 6, 1), ratings(2, 4)];
    const statistic = plainStatistic(groups);
    const exact = shareAsExtreme(splitsOf(groups.flat(), 6).map(plainStatistic), statistic, "greater");
    assertNearShare((await runOn(TEST, groups)).pValue, exact, 9999);
    const doubled = groups.map((values) => values.flatMap((value) => [value - 1, value + 1]));
    const result = await runOn(TEST, doubled, {}, { subject: (at, group) => `${group} ${at >> 1}` });
    assertClose(result, { statistic, pValue: exact });
    assert.deepEqual(result.design, {
      kind: "clustered",
      subjects: 10,
      strata: 1,
      arrangements: 210,
      enumerated: true,
    });
  });

  it("keeps its level and finds a change of spread", async () => {
    await assertLevel(100, onNormalGroups(TEST, [0, 0, 0], { resamples }));
    await assertPower(20, 0.8, (random, seed) =>
      runOn(TEST, [normals(random, 40), normals(random, 40, 0, 4)], { resamples }, { seed }),
    );
  });
});
