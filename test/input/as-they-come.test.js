import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { calibrate, power, readTable, run, suggest, tableFrom } from "nullbench";
import { inputs } from "nullbench/plugin";
import { choiceFromGuess } from "../../src/panel/roles.js";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../kit/assertions.js";
import { seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";
import { read } from "../table/reading.js";
import { build } from "./building.js";

const file = (text) => text.replaceAll(" | ", "\n");
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const tableOf = (rows, name) =>
  tableFrom(Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])])), name);
const unfolded = (rows) => rows.flatMap((row) => many(row.n, () => row));
const figures = ({ statistic, pValue, details }) => ({ statistic, pValue, details });

describe("matches with two sides", () => {
  const input = inputs.comparisons({ minRows: 1 });
  const text = file(
    "g,home,away,hg,ag,name,column,ftr,n | x,p,q,2,1,p,home,H,1 | x,q,p,0,3,p,away,A,1 | x,p,q,1,1,,tie (bothbad),D,4 | " +
      "y,p,q,0,1,q,away,A,1 | y,q,p,0,0,Draw,tie,D,1 | y,q,p,5,1,q,home,H,1",
  );
  const roles = { group: "g", sides: ["home", "away"] };

  for (const result of [{ scores: ["hg", "ag"] }, { winner: "name" }, { winner: "column" }, { winner: "ftr" }]) {
    it(`reads ${JSON.stringify(result)}, and counts the draws`, async () => {
      const { data, said, rowsDropped } = await build(input, text, { ...roles, ...result, weight: "n", first: "home" });
      assert.deepEqual(
        [[...data.winners], [...data.firsts], data.draws, rowsDropped],
        [[0, 0, 1, 1], [0, 1, 0, 1], 5, 0],
      );
      assert.match(said(), /left out 5 draws/);
    });
  }

  it("tells items from sides that are called alike by the whole column", async () => {
    const winners = async (rows) => [
      ...(await build(input, file(`g,a,b,w | ${rows}`), { group: "g", sides: ["a", "b"], winner: "w" })).data.winners,
    ];
    assert.deepEqual(await winners("x,b,a,a | y,c,a,c"), [0, 2]);
    assert.deepEqual(await winners("x,b,a,a | y,c,a,b"), [1, 0]);
  });

  for (const [more, message] of [
    [{}, /either as --scores A,B or as --winner/],
    [{ scores: ["hg"] }, /--scores takes two columns/],
    [{ winner: "n" }, /line 2: the winner "1" .* is neither side/],
    [{ winner: "home" }, /"home" is given to both/],
    [
      { sides: undefined, winner: "name", loser: "away" },
      /both the winner and the loser\. If .* --sides A,B with --scores/,
    ],
  ]) {
    it(`refuses with ${message}`, () => assertRefused(build(input, text, { ...roles, ...more }), message));
  }

  it("warns of a side that is given as the winner", async () =>
    assert.match((await build(input, text, { group: "g", winner: "home", loser: "away" })).said(), /--sides/));

  it("guesses the sides and their scores", async () => {
    const guess = input.guess([await read(text, {}, "a.csv")]);
    assert.deepEqual(guess, { ...roles, levels: ["x", "y"], scores: ["hg", "ag"], weight: "n" });
    assert.equal(choiceFromGuess(input.spec, guess, 1).alternative, "Two sides");
  });

  it("warns of matches that are listed from both sides", async () => {
    const rows = many(
      24,
      (i) => `${"xy"[i % 2]},t${i},t${i + 1},${i % 3},4 | ${"xy"[i % 2]},t${i + 1},t${i},4,${i % 3}`,
    );
    const { said } = await build(input, file(`g,home,away,hg,ag | ${rows.join(" | ")}`), {
      ...roles,
      scores: ["hg", "ag"],
    });
    assert.match(said(), /from both sides/);
  });
});

describe("ballots", () => {
  const input = inputs.rankings({ minRows: 1, ties: true });
  const roles = { group: "g", ranking: "r" };
  const ITEMS = [..."abcd"];
  function ballots(random, count) {
    return many(count, (row) => {
      const grades = ITEMS.map((_, item) => random.integer(3 + item));
      const tiers = many(6, (grade) => ITEMS.filter((_, item) => grades[item] === grade).join("="));
      return {
        g: "xy"[row % 2],
        r: tiers.filter(Boolean).join(">"),
        n: random.integer(4),
        judge: `j${row >> 2}`,
        site: `s${row % 3}`,
        ...grades,
      };
    });
  }

  for (const cells of [
    ["c>a=b", "a>b"],
    ["c -> a ~ b", "a -> b"],
    ["c;a=b;", "a;b;"],
    ["c,{a,b}", "a, b"],
    ["['c', 'a=b']", "['a', 'b']"],
  ]) {
    it(`reads ${cells[0]}`, async () => {
      const { data, rowsDropped } = await build(input, `g,r\nx,"${cells[0]}"\nx,b\ny,"${cells[1]}"`, roles);
      assert.deepEqual(
        [[...data.ranked], [...data.places], data.listsOfOne, rowsDropped],
        [[2, 0, 1, 0, 1], [0, 1.5, 1.5, 0, 1], 1, 1],
      );
    });
  }

  it("reads ties among ranks", async () => {
    const { data } = await build(input, file("g,a,b,c | x,2.5,2.5,1 | y,1,1,3"), { group: "g", columns: [..."abc"] });
    assert.deepEqual([...data.places], [0, 1.5, 1.5, 0.5, 0.5, 2]);
  });

  it("refuses a list with another separator", () =>
    assertRefused(build(input, file("g,r | x,a>b | x,b>a | y,a;b"), roles), /line 4: .* not written as the others/));

  it("has the statistic and the p-value of a plain version", async () => {
    const random = seeded(5);
    const rows = ballots(random, 24);
    const pairs = [
      [0, 1],
      [0, 2],
      [0, 3],
      [1, 2],
      [1, 3],
      [2, 3],
    ];
    const plain = (all, sizeX) =>
      pairs.reduce((total, [i, j]) => {
        const [[k, x], [l, y]] = [all.slice(0, sizeX), all.slice(sizeX)].map((own) => [
          own.filter((row) => row[i] !== row[j]).length,
          own.filter((row) => row[i] < row[j]).length,
        ]);
        const u = (x * (x - 1)) / (k * (k - 1)) + (y * (y - 1)) / (l * (l - 1)) - (2 * x * y) / (k * l);
        return k < 2 || l < 2 ? total : total + (u * k * l) / (k + l);
      }, 0);
    const [x, y] = [..."xy"].map((name) => unfolded(rows).filter(({ g }) => g === name));
    const observed = plain([...x, ...y], x.length);
    const beyond = many(2000, () => plain(random.shuffle([...x, ...y]), x.length) >= observed - 1e-9).filter(Boolean);
    const result = await run("ranking-preference", tableOf(rows), {
      roles: { ...roles, weight: "n" },
      options: { resamples: 19999 },
    });
    assertClose(result.statistic, observed);
    assertNearShare(beyond.length / 2000, result.pValue, 2000);
  });

  for (const [design, breaking] of [
    [{}, "complete"],
    [{}, "random"],
    [{}, "deterministic"],
    [{ subject: "judge" }, "complete"],
    [{ strata: ["site"] }, "complete"],
  ]) {
    it(`takes a weight as repeated rows, with ${breaking} breaking and ${JSON.stringify(design)}`, async () => {
      const rows = ballots(seeded(6), 60);
      const [weighted, repeated] = [[rows, "n"], [unfolded(rows)]].map(([own, weight]) => [
        "ranking-preference",
        tableOf(own),
        { roles: { ...roles, levels: ["x", "y"], ...design, weight }, options: { breaking, resamples: 99 } },
      ]);
      assert.deepEqual(figures(await run(...weighted)), figures(await run(...repeated)));
      const [level, other] = await Promise.all(
        [weighted, repeated].map(([id, table, own]) => calibrate(id, table, { ...own, runs: 100 })),
      );
      assert.equal(level.level, other.level);
      assert.ok(level.level <= 0.12);
      const sized = ([id, table, own]) => power(id, table, { ...own, alpha: 0.4, runs: 20, rows: [10] });
      assert.equal((await sized(weighted)).verdict, (await sized(repeated)).verdict);
    });
  }
});

describe("events with counts and exposures", () => {
  const roles = { group: "g", levels: ["x", "y"], time: "t" };
  const stream = (random, count, chance) =>
    many(count, () => ({ g: random.uniform() < chance ? "x" : "y", t: random.uniform(), n: random.integer(4) }));

  it("takes a weight as repeated rows", async () => {
    const rows = stream(seeded(1), 80, 0.4);
    const settings = { roles: { ...roles, weight: "n" }, options: { resamples: 199 } };
    const [weighted, repeated] = [
      [tableOf(rows), settings],
      [tableOf(unfolded(rows)), { ...settings, roles }],
    ];
    assert.deepEqual(
      figures(await run("point-process", ...weighted)),
      figures(await run("point-process", ...repeated)),
    );
    const sized = async ([table, own]) =>
      (await power("point-process", table, { ...own, runs: 20, rows: [30] })).verdict;
    assert.equal(await sized(weighted), await sized(repeated));
  });

  it("gives each interval the binomial p-value at the exposures' share", async () => {
    const options = { exposure: ["y=3", "x=7"], discrete: "plain", resamples: 19999, depth: 1 };
    const { details, effect } = await run("point-process", tableOf(stream(seeded(2), 40, 0.6)), { roles, options });
    const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
    for (const { countX, countY, binP } of details.nodes) {
      const n = countX + countY;
      const chances = many(n + 1, (k) =>
        Math.abs(10 * k - 7 * n) >= Math.abs(10 * countX - 7 * n) ? choose(n, k) * 0.7 ** k * 0.3 ** (n - k) : 0,
      );
      assertClose(
        binP,
        chances.reduce((a, b) => a + b),
      );
    }
    assertNearShare(details.nodes[1].rawP, details.nodes[1].binP, 19999);
    assertClose(effect.value, details.eventsY / 3 / (details.eventsX / 7));
  });

  it("holds its level with the exposures, and only with them", async () => {
    const table = tableOf(stream(seeded(3), 200, 0.75));
    assert.ok((await run("point-process", table, { roles })).pValue < 0.001);
    const settings = { roles, options: { exposure: [3, 1], resamples: 99 } };
    assert.ok((await run("point-process", table, settings)).pValue > 0.05);
    const { level, verdict } = await calibrate("point-process", table, { ...settings, runs: 600 });
    assertNearShare(level, 0.05, 600);
    assert.match(verdict, /in proportion to the exposures/);
    await assertRefused(
      run("point-process", table, { roles, options: { exposure: ["x=1", "z=2"] } }),
      /a time above 0 for each/,
    );
  });
});

describe("contacts from both sides", () => {
  const random = seeded(4);
  const once = many(150, (t) => random.sample(10, 2).reduce((from, to) => ({ from: `n${from}`, to: `n${to}`, t })));
  const mirror = (row) => [row, { ...row, from: row.to, to: row.from }];
  const test = (rows) =>
    run("longitudinal-network", tableOf(rows), {
      roles: { from: "from", to: "to", time: "t" },
      options: { resamples: 19 },
    });

  it("count once if all are listed so", async () => {
    const twice = await test(once.flatMap(mirror));
    assertClose(twice.statistic, (await test(once)).statistic);
    assertWarns(twice, /counted once/);
  });

  it("get a warning if many are, and none for a coarse clock", async () => {
    assertWarns(await test(once.flatMap((row) => (row.t % 2 ? mirror(row) : row))), /150 of 225 rows come in pairs/);
    assert.doesNotMatch((await test(once.map((row) => ({ ...row, t: row.t % 2 })))).warnings.join(), /both sides/);
  });
});

describe("networks", () => {
  const folder = temporaryFolder();
  const NODES = [..."abcdef"];
  const random = seeded(8);
  const mice = many(10, (mouse) => {
    const upper = NODES.map(() => NODES.map(() => Math.round(1000 * random.normal()) / 1000));
    return {
      mouse: `m${mouse}`,
      genotype: mouse < 5 ? "wt" : "ko",
      at: (i, j) => (i === j ? 0 : upper[Math.min(i, j)][Math.max(i, j)]),
    };
  });
  const edges = tableOf(
    mice.flatMap(({ mouse, genotype, at }) =>
      NODES.flatMap((a, i) => NODES.slice(0, i).map((b, j) => ({ mouse, genotype, roi_a: a, roi_b: b, z: at(i, j) }))),
    ),
  );
  const roles = { group: "genotype", levels: ["wt", "ko"], network: "mouse", from: "roi_a", to: "roi_b", weight: "z" };
  const options = { rows: ["a", "b", "c"], projection: "none" };
  const matrix = (at, order = [0, 1, 2, 3, 4, 5], names = NODES) =>
    [["", ...order.map((j) => names[j])], ...order.map((i) => [names[i], ...order.map((j) => at(i, j))])].join("\n");
  const named = (textOf = ({ at }) => matrix(at)) =>
    Promise.all(mice.map((own, place) => read(textOf(own, place), {}, `${own.genotype}_${place}.csv`)));
  const test = async (data, more) => run("mesoscale", await data, { options, ...more });

  it("guesses groups and networks from how they nest", () => assert.deepEqual(inputs.networks().guess([edges]), roles));

  it("refuses one column in two roles as that", async () => {
    for (const clash of [
      { network: "genotype" },
      { group: "mouse", levels: undefined },
      { to: "roi_a" },
      { weight: "mouse" },
      { subject: "z" },
    ])
      await assertRefused(test(edges, { roles: { ...roles, ...clash } }), /is given to both/);
  });

  it("gives the same from matrices, grouped by names, folders or a sheet", async () => {
    const { statistic, pValue } = await test(edges, { roles });
    const same = async (...args) => assertClose(await test(...args), { statistic, pValue });
    await same(named(({ at }, place) => matrix(at, place % 2 ? [5, 3, 1, 0, 2, 4] : undefined)));
    await same(named(({ at }) => matrix((i, j) => (i < j ? at(i, j) : ""))));
    await same(named(({ at }) => matrix((i, j) => at(i, j) + (i > j ? 1e-8 : 0))));
    await same(named(({ at }) => matrix((i, j) => (i === j ? "Inf" : at(i, j)))));
    await same(
      named(({ at }) => many(6, (i) => many(6, (j) => at(i, j))).join("\n")),
      { options: { ...options, rows: ["1", "2", "3"] } },
    );
    for (const name of ["wt", "ko"]) mkdirSync(join(folder.path, name));
    await same(
      Promise.all(
        mice.map(({ genotype, at }, place) => readTable(folder.write(`${genotype}/m${place % 5}.csv`, matrix(at)))),
      ),
    );
    const sheet = tableOf(mice.map(({ genotype }, place) => ({ scan: `${genotype}_${place}.csv`, line: genotype })));
    await same(named(), { join: sheet, roles: { group: "line" } });
  });

  it("suggests the test for matrices", async () => {
    const [{ id, roles, options }] = await suggest(await named());
    assert.deepEqual([id, roles.group], ["mesoscale", "name"]);
    assert.equal((await test(named(), { roles, options })).details.networksY, 5);
  });

  it("refuses ambiguous matrices", async () => {
    const third = (text) => named(({ at }, place) => (place === 2 ? text(at) : matrix(at)));
    const lopsided = (at) => matrix((i, j) => (i === 1 && j === 3 ? 0 : at(i, j)));
    await assertRefused(test(third(lopsided)), /^wt_2.csv, line 5: the matrix is not symmetric/);
    assert.ok((await test(third(lopsided), { options: { ...options, directed: true } })).pValue > 0);
    await assertRefused(test(third((at) => matrix(at, undefined, [..."abcdeg"]))), /node "f", which wt_2.csv lacks/);
    await assertRefused(
      test(third((at) => matrix((i, j) => (i + j === 1 ? "" : at(i, j))))),
      /wt_2.csv, line 2: .* no value/,
    );
    await assertRefused(test(third(() => "a,b\n1,2\n3,4\n5,6")), /wt_2.csv has 3 rows and 2 columns/);
    await assertRefused(
      test(mice.map(() => tableFrom({ a: [0, 1], b: [1, 0] }))),
      /neither their folders nor their names/,
    );
  });

  it("warns when symmetric edges are taken as directed", async () =>
    assertWarns(await test(named(), { options: { ...options, directed: true } }), /both sides/));
});
