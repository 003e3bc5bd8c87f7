import assert from "node:assert/strict";
import { calibrate, power, run } from "nullbench";
import { assertCountsArrangements, mixedStudy, ordersOf, tableOfRecords } from "../../kit/designs.js";
import fc from "fast-check";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import {
  byContribution,
  plainCells,
  plainStatistic,
  plainTerm,
  randomLists,
  repeated,
  runComparisons,
} from "../../kit/preferences.js";
import { holdsFor } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const test = (...args) => runComparisons("pairwise-preference", ...args);
const STRENGTHS = [1, 1, 2, 3, 5, 8];
const duels = (random, count, strengths = STRENGTHS) => randomLists(random, count, strengths, () => 2);
const twoSeasons = (random) => [duels(random, 60), duels(random, 90)];

describe("pairwise-preference", () => {
  const variants = {
    "single outcomes": (row) => row,
    weights: (row, random) => [...row, random.integer(5)],
    "an item shown first": (row, random) => [...row, 1, row[random.integer(2)]],
  };
  for (const [name, extend] of Object.entries(variants)) {
    it(`agrees with the plain formula on ${name}`, () =>
      holdsFor([fc.nat()], async (seed) => {
        const random = seeded(seed);
        const groups = twoSeasons(random).map((rows) => rows.map((row) => extend(row, random)));
        const [comparisonsX, comparisonsY] = groups.map((rows) => rows.reduce((sum, row) => sum + (row[2] ?? 1), 0));
        const cells = byContribution(plainCells(groups));
        assertClose(await test(groups, { resamples: 19 }), {
          statistic: plainStatistic(groups),
          details: { items: 6, comparisonsX, comparisonsY, cellsUsed: cells.length, cells },
        });
      }));
  }

  it("finds the p-value of dealing each pair's outcomes in every way", async () => {
    const choose = (n, k) => (k < 0 || k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
    const groups = [duels(seeded(1), 18, [1, 2, 4]), duels(seeded(2), 27, [2, 2, 2])];
    let outcomes = [{ total: 0, chance: 1 }];
    for (const { countX: k, winsX, countY: l, winsY } of plainCells(groups)) {
      const wins = winsX + winsY;
      outcomes = outcomes.flatMap(({ total, chance }) =>
        Array.from({ length: k + 1 }, (_, x) => ({
          total: total + plainTerm(k, x, l, wins - x),
          chance: (chance * choose(wins, x) * choose(k + l - wins, k - x)) / choose(k + l, k),
        })),
      );
    }
    const { statistic, pValue } = await test(groups, { resamples: 50_000 });
    const exact = outcomes.reduce((sum, { total, chance }) => sum + (total >= statistic - 1e-9 ? chance : 0), 0);
    assertNearShare(pValue, exact, 50_000);
  });

  it("bounds the p-value without chance", async () => {
    const groups = [[["a", "b", 100]], [["b", "a", 100]]];
    assertClose(await test(groups, { calibration: "bound" }, { alpha: 24 / 145 }), {
      statistic: 50,
      pValue: 96 / (96 + 2500),
      effect: { value: 1 },
      details: { threshold: 22 },
    });
    const even = [...groups[0], ...groups[1]];
    assert.equal((await test([even, even], { calibration: "bound" })).pValue, 1);
  });

  it("ignores the order of the rows, and takes a weight as repeated rows", () =>
    holdsFor([fc.nat()], async (seed) => {
      const groups = twoSeasons(seeded(seed));
      const [weighted, doubled] = [(row) => [[...row, 2]], (row) => [row, row]].map((expand) =>
        groups.map((rows) => rows.flatMap(expand)),
      );
      const { statistic, pValue } = await test(weighted, { resamples: 99 });
      assertClose(await test(doubled, { resamples: 99 }, { mix: seeded(seed) }), { statistic, pValue });
      assertClose(await test(doubled.toReversed(), { resamples: 19 }), { statistic });
    }));

  it("refuses data with no usable pair, and warns when most are unused", async () => {
    const [twice, once] = [repeated(2, ["a", "b"]), [["a", "b"]]];
    await assertRefused(test([twice, once]), /two comparisons in each group/);
    const result = await test([[...twice, ...repeated(5, ["a", "c"])], twice]);
    assertWarns(result, /5 of the 9 comparisons, more than half/);
    assert.equal(result.details.cellsDropped, 1);
  });

  it("holds its level when groups of unequal size compare different pairs", () =>
    assertLevel(400, (random, seed) => {
      const groups = [duels(random, 70), [...duels(random, 60), ...duels(random, 120, STRENGTHS.slice(0, 3))]];
      return test(groups, { resamples: 99 }, { seed, mix: seed % 2 ? random : undefined });
    }));

  it("finds the item that got stronger, and names it first", () =>
    assertPower(30, 0.85, async (random, seed) => {
      const groups = [duels(random, 300), duels(random, 500, STRENGTHS.with(1, 8))];
      const { reject, verdict } = await test(groups, { resamples: 99 }, { seed });
      return { reject: reject && /rows\)\. "b"/.test(verdict) };
    }));
});

describe("pairwise-preference under a design", () => {
  const ID = "pairwise-preference";
  const roles = { group: "group", winner: "winner", loser: "loser", weight: "count" };
  const tableOf = (rows) =>
    tableOfRecords(rows.map(([group, label, winner, loser, count]) => ({ group, label, winner, loser, count })));
  const inStrata = { ...roles, strata: ["label"] };

  for (const more of [{}, { weight: "count" }, { weight: "count", first: "first" }]) {
    it(`moves each judge's comparisons together, with the roles ${["winner", ...Object.keys(more)].join(", ")}`, () => {
      const study = mixedStudy((random) => {
        const [pair] = duels(random, 1, [1, 1, 2]);
        return { winner: pair[0], loser: pair[1], count: 1 + random.integer(3), first: pair[random.integer(2)] };
      });
      return assertCountsArrangements(ID, study, { roles: { winner: "winner", loser: "loser", ...more } });
    });
  }

  it("counts an arrangement with no usable pair against rejecting, and takes no rows of 0 for pairing", async () => {
    const rows = [
      ["x", "j1", "a", "b", 5],
      ["x", "j2", "c", "d", 5],
      ["y", "j3", "b", "a", 5],
      ["y", "j4", "d", "c", 5],
      ["y", "j1", "a", "b", 0],
    ];
    const result = await run(ID, tableOf(rows), { roles: { ...roles, subject: "label" } });
    assert.deepEqual([result.pValue, result.design.arrangements], [1, 6]);
    assertWarns(result, /left 1 row with a count of 0/);
  });

  it("deals single outcomes within pair and stratum, in every way or at random", async () => {
    const deals = [
      ["north", "a", "b", "x+ x+ x+ y- y+"],
      ["south", "a", "b", "x+ y- y- y-"],
      ["north", "a", "c", "x+ x- y-"],
      ["south", "a", "c", "x+ x+ y- y+"],
      ["west", "a", "c", "y+"],
    ].map(([stratum, item, opponent, outcomes]) =>
      outcomes
        .split(" ")
        .map(([group, won]) => [group, stratum, ...(won === "+" ? [item, opponent] : [opponent, item])]),
    );
    const statistics = deals
      .map((own) => ordersOf(own.map(([group]) => group)).map((order) => own.map((row, at) => row.with(0, order[at]))))
      .reduce((all, ways) => all.flatMap((some) => ways.map((way) => [...some, ...way])))
      .map((rows) =>
        plainStatistic(["x", "y"].map((name) => rows.filter(([group]) => group === name).map((row) => row.slice(2)))),
      );
    const exact = statistics.filter((value) => value >= statistics[0] - 1e-9).length / 720;

    const single = deals.flat().map((row) => [...row, 1]);
    const counted = [...new Set(single.map(String))].map((key) => {
      const same = single.filter((row) => String(row) === key);
      return same[0].with(4, same.length);
    });
    for (const rows of [single, counted]) {
      const result = await run(ID, tableOf(rows), { roles: inStrata });
      assertClose(result, { statistic: statistics[0], pValue: exact, details: { resamples: 719 } });
      assert.deepEqual(result.design, {
        kind: "independent",
        subjects: 17,
        strata: 3,
        arrangements: 720,
        enumerated: true,
      });
    }
    const drawn = await run(ID, tableOf(counted), { roles: inStrata, options: { resamples: 700 } });
    assertNearShare(drawn.pValue, exact, 700);
    assert.equal(drawn.design.enumerated, false);
  });

  it("refuses strata in which the groups never share a pair", () => {
    const rows = [
      ["x", "north", "a", "b", 3],
      ["y", "north", "a", "c", 3],
      ["x", "south", "c", "a", 3],
      ["y", "south", "b", "a", 3],
    ];
    return assertRefused(run(ID, tableOf(rows), { roles: inStrata }), /no outcome can change groups/);
  });

  it("is calibrated and cut down by single outcomes, not by rows of counts", async () => {
    const table = tableOf(
      [
        ["x", "north", 150, 50],
        ["y", "north", 25, 25],
        ["x", "south", 25, 25],
        ["y", "south", 50, 150],
      ].flatMap(([group, stratum, wins, losses]) => [
        [group, stratum, "a", "b", wins],
        [group, stratum, "b", "a", losses],
      ]),
    );
    const settings = { roles: inStrata, options: { resamples: 99 }, threads: 1 };
    const [{ tooOften, refused }] = (await calibrate(ID, table, { ...settings, runs: 100 })).tests;
    assert.deepEqual([tooOften, refused], [false, 0]);
    const { tests, curve } = await power(ID, table, { ...settings, rows: [10, 240], runs: 20 });
    assert.deepEqual([tests[0].unit, curve[0].power < 0.5, curve[1].power], ["comparisons per group", true, 1]);
  });
});
