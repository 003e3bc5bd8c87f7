import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { normalTail } from "nullbench/plugin";
import { differenceBlock, PairSums } from "../../../plugins/classical/wilcoxon/pair-sums.ts";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import { twoSampleProperties } from "../../kit/properties.js";
import {
  mean,
  median,
  normals,
  ONE_COLUMN,
  onNormalGroups,
  PAIRED,
  ranks,
  ratings,
  runOn,
  shareAsExtreme,
  SIDES,
  splitsOf,
  sum,
} from "./plain.js";

const [x, y] = [ratings(1, 7, 1), ratings(2, 5)];
const differences = (a, b) => a.flatMap((one) => b.map((other) => one - other));
const excessOf = ([a, b]) => sum(differences(a, b).map(Math.sign)) / 2;

describe("wilcoxon", () => {
  twoSampleProperties("wilcoxon", { ...ONE_COLUMN, measure: ({ pValue }) => pValue });

  it("counts all relabellings of tied values, or takes their variance for the curve", async () => {
    for (const groups of [
      [x, y],
      [y, x],
    ]) {
      const [all, observed] = [splitsOf(groups.flat(), groups[0].length).map(excessOf), excessOf(groups)];
      for (const alternative of SIDES) {
        const expected = {
          statistic: observed + 17.5,
          pValue: shareAsExtreme(all, observed, alternative),
          effect: { value: median(differences(...groups)) },
        };
        assertClose(await runOn("wilcoxon", groups, { alternative }), expected);
      }
      const z = (observed - 0.5) / Math.sqrt(mean(all.map((value) => value ** 2)));
      assertClose(
        (await runOn("wilcoxon", groups, { alternative: "greater", calibration: "asymptotic" })).pValue,
        normalTail(z),
      );
    }
  });

  it("counts all signs of the differences, of one sample or of pairs", async () => {
    const d = ratings(3, 11, 0.5);
    const kept = d.filter(Boolean);
    const sizes = ranks(kept.map(Math.abs));
    const all = Array.from({ length: 2 ** kept.length }, (_, mask) =>
      sum(sizes.map((rank, at) => ((mask >> at) & 1 ? rank : -rank))),
    );
    const observed = sum(sizes.map((rank, at) => rank * Math.sign(kept[at])));
    const value = median(d.flatMap((one, at) => d.slice(at).map((other) => (one + other) / 2)));
    const base = d.map((_, at) => 0.1 * at);
    for (const alternative of SIDES) {
      const expected = {
        pValue: shareAsExtreme(all, observed, alternative),
        effect: { value },
        details: { zeros: 11 - kept.length },
      };
      assertClose(await runOn("wilcoxon", [d.map((own) => own + 3)], { mu: 3, alternative }), expected);
      assertClose(
        await runOn("wilcoxon", [d.map((own, at) => own + base[at]), base], { alternative }, PAIRED),
        expected,
      );
    }
    const same = await runOn("wilcoxon", [x, x], { calibration: "asymptotic" }, PAIRED);
    assert.equal(same.pValue, 1);
    assertWarns(same, /cannot fall below/);
  });

  it("relabels within strata", async () => {
    const strata = [0, 1].map((own) => [x, y].map((values) => values.filter((_, at) => at % 2 === own)));
    const scoreOf = (groups) => excessOf(groups) / (groups.flat().length + 1);
    const [first, second] = strata.map((groups) => splitsOf(groups.flat(), groups[0].length).map(scoreOf));
    const [all, observed] = [first.flatMap((one) => second.map((other) => one + other)), sum(strata.map(scoreOf))];
    const statistic = observed / Math.sqrt(mean(all.map((value) => value ** 2)));
    for (const alternative of SIDES) {
      const result = await runOn(
        "wilcoxon",
        [x, y],
        { alternative, calibration: "permutation" },
        { strata: (at) => at % 2 },
      );
      assertClose(result, {
        statistic,
        pValue: shareAsExtreme(all, observed, alternative),
        design: { enumerated: true },
      });
    }
  });

  it("selects among many sums what listing them gives, with ties, outliers and weights", () => {
    const laws = [(value) => value, Math.round, (value) => Number(value > 1), (value) => Math.exp(30 * value)];
    for (const [seed, law] of laws.entries()) {
      const list = (length, stream) => Float64Array.from(normals(seeded(seed).fork(stream), length), law).sort();
      const own = list(500, "own");
      const blocks = [
        differenceBlock(list(300, "x"), list(250, "y"), 2),
        { a: own, b: own, weight: 1, triangular: true },
      ];
      const listed = blocks.flatMap(({ a, b, weight, triangular }) =>
        Array.from({ length: weight }, () =>
          [...a].flatMap((one, i) => [...b.subarray(triangular ? i : 0)].map((other) => one + other)),
        ).flat(),
      );
      const [all, sums] = [Float64Array.from(listed).sort(), new PairSums(blocks)];
      for (const depth of [1, 77, 60_001, 137_000, all.length])
        assertClose([sums.reaching(depth, -1), sums.reaching(depth, 1)], [all[depth - 1], all[all.length - depth]], {
          relative: 0,
          absolute: 0,
        });
      assertClose(sums.median(), (all[all.length / 2 - 1] + all[all.length / 2]) / 2, { relative: 0, absolute: 0 });
    }
  });

  it("leaves the interval open for too few values, and refuses a long exact count", async () => {
    assert.deepEqual(
      (
        await runOn("wilcoxon", [
          [1, 2],
          [3, 4, 5],
        ])
      ).effect.interval,
      [null, null],
    );
    await assertRefused(
      runOn("wilcoxon", [ratings(1, 600), ratings(2, 600)], { calibration: "exact" }),
      /calibration=asymptotic/,
    );
    await assertRefused(
      runOn("wilcoxon", [x, y], { calibration: "exact" }, { strata: (at) => at % 2 }),
      /no exact p-value/,
    );
  });

  it("keeps its level and finds a shift", async () => {
    await assertLevel(120, onNormalGroups("wilcoxon", [0, 0]));
    await assertPower(20, 0.8, onNormalGroups("wilcoxon", [0, 1.2]));
  });
});
