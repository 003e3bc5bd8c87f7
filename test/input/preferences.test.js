import assert from "node:assert/strict";
import { inputs } from "nullbench/plugin";
import { choiceFromGuess } from "../../src/panel/roles.js";
import { assertRefused } from "../kit/assertions.js";
import { read } from "../table/reading.js";
import { build } from "./building.js";

const file = (text) => text.replaceAll(" | ", "\n");
const guess = async (input, ...texts) =>
  input.guess(await Promise.all(texts.map((text) => read(file(text), {}, "a.csv"))));

describe("comparisons", () => {
  const input = inputs.comparisons({ minRows: 1 });
  const roles = { group: "g", winner: "w", loser: "l" };

  it("numbers the items of the chosen groups by code point, and knows each row's line", async () => {
    const text = file("g,w,l | y,😀,ｚ | x,b,B | z,other,b | x,,b | y,b,ｚ");
    const { data, rowsDropped, said } = await build(input, text, { ...roles, levels: ["x", "y"] });
    assert.deepEqual(data.items, ["B", "b", "ｚ", "😀"]);
    assert.deepEqual([...data.winners, ...data.losers], [1, 3, 1, 0, 2, 2]);
    assert.deepEqual(
      [data.y, data.origin(2), rowsDropped],
      [{ name: "y", start: 1, rows: 2 }, { file: 0, line: 6 }, 1],
    );
    assert.match(said(), /dropped 1 of 4 rows[^]*items differ only by case.*"B" and "b"/);
  });

  it("takes one file for each group", async () => {
    const { data } = await build(input, [file("w,l | tea,milk"), file("l,w | tea,rum")], { winner: "w", loser: "l" });
    assert.deepEqual(
      [data.items, [...data.winners], data.origin(1)],
      [["milk", "rum", "tea"], [2, 1], { file: 1, line: 2 }],
    );
  });

  for (const [row, more, message] of [
    ["y,a,a,1,a", {}, /line 3: "a" is both the winner and the loser/],
    ["y,a,b,-1,a", { weight: "n" }, /line 3: the weight -1 .* is negative/],
    ["y,a,b,1.5,a", { weight: "n" }, /line 3: the weight 1.5 .* is fractional/],
    ["y,a,b,1e16,a", { weight: "n" }, /more than can be counted exactly/],
    ["y,a,b,1,a", { weight: "f" }, /holds text/],
    ["y,a,b,1,c", { first: "f" }, /line 3: "c" was shown first, but is neither/],
    ["y,a,b,1,a", { loser: "w" }, /both --winner and --loser/],
    ["y,a,b,1,a", { loser: undefined }, /needs --loser/],
    ["x,a,b,1,a", {}, /needs two groups/],
  ]) {
    it(`refuses with ${message}`, () =>
      assertRefused(build(input, file(`g,w,l,n,f | x,a,b,1,a | ${row}`), { ...roles, ...more }), message));
  }

  it("guesses from names, and an opponent from contents", async () => {
    const rows = "a,b,3,a,old | b,a,1,a,old | a,b,2,b,new | b,a,0,b,new";
    const groups = { group: "season", levels: ["old", "new"] };
    assert.deepEqual(await guess(input, `losingTeam,winning_team,count,home,season | ${rows}`), {
      ...groups,
      winner: "winning_team",
      loser: "losingTeam",
      weight: "count",
      first: "home",
    });
    assert.equal((await guess(input, `chosen,other,score,left,season | ${rows}`)).loser, "other");
    assert.equal((await guess(input, `home,away,score,winner,season | ${rows}`)).loser, undefined);
  });
});

describe("rankings", () => {
  const input = inputs.rankings({ minRows: 1 });
  const [inCells, inColumns] = [{ ranking: "r" }, { columns: ["c", "a", "b", "d"] }].map((role) => ({
    group: "g",
    ...role,
  }));

  it("reads the same lists from cells and from columns of ranks", async () => {
    const cells = await build(input, file("g,r | x,c > a>b | y,b>c | x, | x,a>c"), inCells);
    const ranks = await build(input, file("g,c,a,b,d | x,1,2,3, | y,3,,1, | x,,,, | x,2,1,,"), inColumns);
    for (const { data, size, rowsDropped } of [cells, ranks]) {
      assert.deepEqual(
        [data.items, [...data.ranked], [...data.starts]],
        [[..."abc"], [2, 0, 1, 0, 2, 1, 2], [0, 3, 5, 7]],
      );
      assert.deepEqual([size.items, rowsDropped], [{ count: 3, pairs: 5 }, 1]);
    }
  });

  it("points out an item spelt in two ways, and takes = within a name", async () => {
    const { data, said } = await build(input, file("g,r | x,Tea>k=5 | y,k=5>tea"), inCells);
    assert.deepEqual(data.items, ["Tea", "k=5", "tea"]);
    assert.match(said(), /"Tea" and "tea"/);
  });

  for (const [cell, message] of [
    ["a>>b", /line 3: .* empty name/],
    ["a>b>a", /line 3: .* repeated item, "a"/],
    ["c>a = b", /line 3: "a" and "b" are tied, and this test takes no ties/],
  ]) {
    it(`refuses ${cell}`, () => assertRefused(build(input, file(`g,r | x,a>b | y,${cell}`), inCells), message));
  }

  for (const [ranks, message] of [
    ["1,2,2,3", /line 3: "a" and "b" are tied/],
    ["1,2,0,3", /line 3: 0 in column "b" is not a rank.*--missing 0/],
  ]) {
    it(`refuses the ranks ${ranks}`, () =>
      assertRefused(build(input, file(`g,c,a,b,d | x,1,2,3,4 | y,${ranks}`), inColumns), message));
  }

  it("guesses either form from contents", async () => {
    assert.deepEqual(await guess(input, "answer,town | a>b,x | a>b,x | b>a,y | b>a,y"), {
      group: "town",
      levels: ["x", "y"],
      ranking: "answer",
    });
    const survey = "age,wave,a,b,c | 31,1,1,2,3 | 45,1,2,1, | 28,2,3,1,2 | 52,2,2,3,1";
    assert.deepEqual(await guess(input, survey), { group: "wave", levels: ["1", "2"], columns: [..."abc"] });
    const apart = await guess(input, survey, survey);
    assert.equal(choiceFromGuess(input.spec, apart, 2).alternative, "Rank columns");
  });
});
