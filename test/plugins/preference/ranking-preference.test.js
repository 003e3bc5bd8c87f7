import assert from "node:assert/strict";
import { run } from "nullbench";
import { assertCountsArrangements, mixedStudy, tableOfRecords } from "../../kit/designs.js";
import fc from "fast-check";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import {
  allPairs,
  byContribution,
  plainCells,
  plainStatistic,
  randomLists,
  repeated,
  runRankings,
} from "../../kit/preferences.js";
import { holdsFor } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const test = (...args) => runRankings("ranking-preference", ...args);
const STRENGTHS = [1, 1, 2, 3, 5];
const full = (random, count, strengths = STRENGTHS) => randomLists(random, count, strengths, () => 5);
const partial = (random, count, strengths = STRENGTHS) =>
  randomLists(random, count, strengths, () => 2 + random.integer(4));
const broken = (groups) => groups.map((lists) => lists.flatMap(allPairs));

describe("ranking-preference", () => {
  it("agrees with the plain formula on partial lists, in any order of rows and groups", () =>
    holdsFor([fc.nat()], async (seed) => {
      const random = seeded(seed);
      const groups = [partial(random, 12), partial(random, 20)];
      const [pairs, statistic] = [broken(groups), plainStatistic(broken(groups))];
      const cells = byContribution(plainCells(pairs));
      assertClose(await test(groups, { resamples: 19 }, { mix: random }), {
        statistic,
        details: { rankingsY: 20, comparisonsX: pairs[0].length, cellsUsed: cells.length, cells },
      });
      assertClose(await test(groups.toReversed(), { resamples: 19 }), { statistic });
    }));

  it("finds the p-value of dealing whole rankings in every way", async () => {
    const groups = [partial(seeded(1), 6), partial(seeded(2), 4, STRENGTHS.toReversed())];
    const pooled = groups.flat();
    const deals = Array.from({ length: 1024 }, (_, bits) =>
      [1, 0].map((side) => pooled.filter((_, row) => ((bits >> row) & 1) === side)),
    ).filter(([first]) => first.length === 6);
    const { statistic, pValue } = await test(groups, { resamples: 20_000 });
    const atLeast = deals.filter((deal) => plainStatistic(broken(deal)) >= statistic - 1e-9);
    assertNearShare(pValue, atLeast.length / deals.length, 20_000);
  });

  it("follows the round robin, in file order unless it shuffles", async () => {
    const groups = [full(seeded(3), 23), full(seeded(4), 31, STRENGTHS.toReversed())];
    const number = (item) => "abcde".indexOf(item);
    const pairs = groups.map((lists) =>
      lists
        .slice(0, 5 * Math.floor(lists.length / 5))
        .flatMap((list, turn) => allPairs(list).filter(([a, b]) => (number(a) + number(b)) % 5 === turn % 5)),
    );
    const statistic = plainStatistic(pairs);
    assertClose(await test(groups, { breaking: "deterministic", shuffle: false, calibration: "bound" }), {
      statistic,
      pValue: 600 / (600 + statistic ** 2),
      warnings: [],
      details: { comparisonsX: 40, comparisonsY: 60, threshold: 5 * Math.sqrt(24 * 19) },
    });
    const shuffled = await test(groups, { breaking: "deterministic", calibration: "bound" });
    assert.notEqual(shuffled.statistic.toFixed(6), statistic.toFixed(6));
    assertWarns(shuffled, /depends on the seed/);
  });

  it("pairs items off evenly at random, the earlier one winning", async () => {
    const groups = [repeated(3000, [..."abcde"]), repeated(200, [..."edcba"])];
    const result = await test(groups, { breaking: "random", calibration: "bound" });
    assertClose(result.details, { comparisonsX: 6000, comparisonsY: 400, cellsUsed: 10 });
    for (const { countX, winsX, winsY } of result.details.cells) {
      assert.deepEqual([winsX, winsY], [countX, 0]);
      assertNearShare(countX / 3000, 0.2, 3000);
    }
    assertWarns(result, /depends on the seed/);
  });

  it("refuses what its guarantees do not cover", async () => {
    const [few, enough] = [full(seeded(5), 9), full(seeded(6), 10)];
    const deterministic = { breaking: "deterministic" };
    await assertRefused(test([few, enough], { calibration: "bound" }), /does not hold with breaking=complete/);
    await assertRefused(test([few, enough], deterministic), /at least 10 rankings .* "g0" has 9/);
    await assertRefused(test([enough, [...enough, ["a", "b"]]], deterministic), /line 21 \("g1"\) has 2/);
    await assertRefused(test([few.slice(0, 1), enough]), /1 usable row, and this test needs at least 2/);
    await assertRefused(test([repeated(3, ["a", "b"]), repeated(3, ["a", "c"])]), /two comparisons in each group/);
  });

  it("warns when the groups were shown different lists", async () => {
    const [short, long] = [repeated(30, ["a", "b"]), repeated(30, ["a", "b", "c"])];
    const result = await test([short, long], { resamples: 19 });
    assertWarns(result, /lengths of the lists differ/);
    assertWarns(result, /1 item plainly more often than the other: "c"/);
  });

  for (const breaking of ["complete", "random", "deterministic"]) {
    const lists = breaking === "deterministic" ? full : partial;
    it(`holds its level with ${breaking} breaking, among camps of opposite taste`, () =>
      assertLevel(250, (random, seed) => {
        const respondent = () => lists(random, 1, random.uniform() < 0.5 ? [1, 3, 9, 27, 81] : [81, 27, 9, 3, 1])[0];
        const groups = [22, 41].map((count) => Array.from({ length: count }, respondent));
        return test(groups, { breaking, resamples: 39 }, { seed, mix: seed % 2 ? random : undefined });
      }));

    it(`finds the item that rose with ${breaking} breaking, and names it first`, () =>
      assertPower(20, 0.85, async (random, seed) => {
        const groups = [lists(random, 150), lists(random, 220, STRENGTHS.with(1, 8))];
        const { reject, verdict } = await test(groups, { breaking, resamples: 39 }, { seed });
        return { reject: reject && /rows\)\. "b"/.test(verdict) };
      }));
  }
});

describe("ranking-preference under a design", () => {
  const roles = { ranking: "ranking" };

  it("moves each judge's rankings together", () =>
    assertCountsArrangements(
      "ranking-preference",
      mixedStudy((random) => ({ ranking: partial(random, 1)[0].join(">") })),
      { roles },
    ));

  it("does so when the pairs are picked by chance", () =>
    assertCountsArrangements(
      "ranking-preference",
      // A list of two can be broken in only one way.
      mixedStudy((random) => ({ ranking: randomLists(random, 1, [1, 1, 2], () => 2)[0].join(">") })),
      { roles, options: { breaking: "random" } },
    ));

  it("refuses the bound, and a round robin in file order", async () => {
    const study = mixedStudy((random) => ({ ranking: full(random, 1)[0].join(">") }));
    const designed = (options) =>
      run("ranking-preference", tableOfRecords(study.records), {
        roles: { ...study.roles, ...study.design, ...roles },
        options,
      });
    assert.equal((await designed({ breaking: "deterministic" })).details.resamples, 23);
    await assertRefused(designed({ breaking: "deterministic", shuffle: false }), /shuffle=false needs independent/);
    await assertRefused(designed({ breaking: "random", calibration: "bound" }), /bound needs independent/);
  });
});
