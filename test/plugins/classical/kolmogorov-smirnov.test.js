import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { assertClose, assertRefused } from "../../kit/assertions.js";
import { twoSampleProperties } from "../../kit/properties.js";
import {
  ONE_COLUMN,
  onNormalGroups,
  PAIRED,
  ratings,
  runOn,
  share,
  shareAsExtreme,
  SIDES,
  splitsOf,
  sum,
} from "./plain.js";

const TEST = "kolmogorov-smirnov";
const groups = [ratings(1, 7, 1), ratings(2, 5)];

function plainGap([x, y], side) {
  const gaps = [...x, ...y].map((at) => share(y, (value) => value <= at) - share(x, (value) => value <= at));
  return Math.max(
    ...gaps.map({ greater: (gap) => gap, less: (gap) => -gap, "two-sided": (gap) => Math.abs(gap) }[side]),
  );
}

describe(TEST, () => {
  twoSampleProperties(TEST, { ...ONE_COLUMN, measure: ({ statistic, pValue }) => statistic + pValue });

  it("counts all relabellings of tied values, on each side", async () => {
    for (const alternative of SIDES) {
      const [statistic, all] = [
        plainGap(groups, alternative),
        splitsOf(groups.flat(), 7).map((split) => plainGap(split, alternative)),
      ];
      const expected = {
        statistic,
        pValue: shareAsExtreme(all, statistic, "greater"),
        effect: { value: plainGap(groups, "two-sided") },
      };
      assertClose(await runOn(TEST, groups, { alternative }), expected);
    }
  });

  it("takes Kolmogorov's limit for small gaps and large ones", async () => {
    for (const own of [
      [ratings(3, 40), ratings(4, 40)],
      [ratings(3, 40, 2), ratings(4, 40)],
    ]) {
      const terms = Array.from(
        { length: 200 },
        (_, j) => (-1) ** j * Math.exp(-40 * (j + 1) ** 2 * plainGap(own, "two-sided") ** 2),
      );
      assertClose((await runOn(TEST, own, { calibration: "asymptotic" })).pValue, 2 * sum(terms));
      assertClose(
        (await runOn(TEST, own, { calibration: "asymptotic", alternative: "greater" })).pValue,
        Math.exp(-40 * plainGap(own, "greater") ** 2),
      );
    }
  });

  it("keeps an exact p-value far in the tail, and refuses pairs", async () => {
    const apart = [0, 100].map((start) => Array.from({ length: 80 }, (_, at) => start + at));
    const orders = apart[0].reduce((ways, at) => (ways * (81 + at)) / (at + 1), 1);
    assert.ok(Math.abs(((await runOn(TEST, apart)).pValue * orders) / 2 - 1) < 1e-10);
    await assertRefused(runOn(TEST, groups, {}, PAIRED), /"s0" is in several groups.*no paired form.*energy/);
  });

  it("keeps its level and finds a shift", async () => {
    await assertLevel(100, onNormalGroups(TEST, [0, 0]), { conservative: true });
    await assertPower(20, 0.8, onNormalGroups(TEST, [0, 1.5]));
  });
});
