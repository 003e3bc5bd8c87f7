import assert from "node:assert/strict";
import { inputs } from "../../src/input/index.js";
import { toNested } from "../../src/numerics/matrix.js";
import { tableFrom } from "../../src/table/from.js";
import { read, refusal } from "../table/reading.js";
import { build } from "./building.js";

const two = inputs.twoSamples({ minRows: 2 });
const TWO = "g,x,y\nb,1.5,10\na,2.5,30\n\nb,3.5,20\na,5,45\n";
const THREE = `${TWO}c,NA,1\nc,2,2\nc,3,7\n,4,4\n`;

describe("samples", () => {
  it("pools groups in order of first appearance, and knows each row's place", async () => {
    const { data, size, roles, subjects } = await build(two, TWO, { group: " G " });
    assert.deepEqual(toNested(data.pooled), [
      [1.5, 10],
      [3.5, 20],
      [2.5, 30],
      [5, 45],
    ]);
    assert.deepEqual([data.y.name, data.y.start, toNested(data.y.data)[0]], ["a", 2, [2.5, 30]]);
    assert.deepEqual(
      [0, 1, 2, 3].map((row) => data.origin(row).line),
      [2, 5, 3, 6],
    );
    assert.deepEqual(Array.from(data.fileOrder()), [0, 2, 1, 3]);
    assert.deepEqual(size, { rows: 4, columns: 2, groups: [2, 2] });
    assert.deepEqual(roles, { group: "g", levels: ["b", "a"], columns: ["x", "y"] });
    assert.deepEqual(subjects, { groups: ["b", "a"] });
  });

  it("counts as dropped only rows of the chosen levels and the columns in use", async () => {
    const dropped = async (roles) => (await build(two, THREE, { group: "g", ...roles })).rowsDropped;
    assert.equal(await dropped({ levels: ["a", "b"] }), 0);
    assert.equal(await dropped({ levels: ["C", "a"] }), 1);
    assert.equal(await dropped({ levels: ["c", "a"], columns: ["y"] }), 0);
    const all = await build(inputs.samples({ minGroups: 2, minRows: 2 }), THREE, { group: "g" });
    assert.match(all.said(), /dropped 2 of 8 rows.*1 in "g" and 1 in "x"/);
  });

  it("gives the same from its resolved roles", async () => {
    const text = `${TWO},1,2\n`;
    const first = await build(two, text, { group: "g" });
    const again = await build(two, text, first.roles);
    assert.deepEqual([again.data.pooled, again.rowsDropped, again.said()], [first.data.pooled, 1, first.said()]);
  });

  it("takes NA as a label when --levels names it", async () => {
    const text = "region,x\nNA,1.5\nEU,2\nNA,3\nEU,4\n";
    await assert.rejects(build(two, text, { group: "region" }), refusal(/"NA" means missing, unless --levels/));
    const built = await build(two, text, { group: "region", levels: ["NA", "EU"] });
    assert.deepEqual([built.size.groups, built.rowsDropped], [[2, 2], 0]);
  });

  it("points out labels that differ by case or a dot", async () => {
    const built = await build(two, `${TWO}A,1,2\nb.,3,4\n`, { group: "g", levels: ["a", "b"] });
    assert.match(built.said(), /"a" and "A".*"b" and "b\."/);
  });

  it("matches files by column name, and says what only one has", async () => {
    const built = await build(two, ["x,y\n1.5,2\n3,4\n", "z,Y,x\n9,6,5\n7,8,7.5\n"]);
    assert.deepEqual(toNested(built.data.y.data), [
      [5, 6],
      [7.5, 8],
    ]);
    assert.deepEqual([built.data.x.name, built.data.origin(3)], ["a.csv", { file: 1, line: 3 }]);
    assert.match(built.said(), /not being in every file: "z"/);
  });

  it("codes named text as one column for each label, and says so", async () => {
    const built = await build(two, ["x,sex\n1.5,f\n3,m\n", "x,sex\n5,m\n7,u\n"], { columns: ["sex", "x"] });
    assert.deepEqual(built.data.columns, ["sex=f", "sex=m", "sex=u", "x"]);
    assert.deepEqual(toNested(built.data.y.data), [
      [0, 1, 0, 5],
      [0, 0, 1, 7],
    ]);
    assert.match(built.said(), /"sex" is text.*one-hot/);
  });

  it("takes the whole file as one group if the test allows that", async () => {
    assert.deepEqual((await build(inputs.samples({ minGroups: 1, minRows: 2 }), TWO)).size.groups, [4]);
  });

  it("names the row of a table made in memory", () => {
    const tables = [tableFrom({ g: [1, 1, 2, 2], x: [1, 2, Infinity, 4] })];
    assert.throws(
      () => two.build({ tables, sideTables: {}, roles: { group: "g" }, warn() {} }),
      refusal(/row 3: Infinity/),
    );
  });

  const refused = [
    [TWO, {}, /needs two groups.*--group/],
    [THREE, { group: "g" }, /"b" \(2 rows\), "a" \(2 rows\) and "c" \(3 rows\).*--levels b,a/],
    [TWO, { group: "g", levels: ["a"] }, /--levels names 1/],
    [TWO, { group: "g", levels: ["a", "A"] }, /twice/],
    [TWO, { group: "g", levels: ["a", "bb"] }, /Did you mean "b"/],
    [TWO, { levels: ["a", "b"] }, /--group/],
    [TWO.replace("g,", "group,"), { group: "grop" }, /Did you mean "group"/],
    ["g,ab,AB\na,1,2\n", { group: "Ab" }, /could mean "ab" or "AB"/],
    [TWO, { group: "g", columns: ["x", "X"] }, /twice/],
    [TWO, { group: "g", columns: ["g"] }, /both --group and --columns/],
    [TWO, { group: "g", given: ["x"] }, /does not take --given/],
    [TWO, { group: ["g", "x"] }, /one column/],
    [TWO.replace("5,45", "NA,45"), { group: "g" }, /Group "a".*1 usable row.*1 in "x"/],
    [TWO.replace("3.5", "3.S"), { group: "g" }, /"3.S" in column "x"/, 5],
    ["g,who\na,Al\na,Bo\nb,Cy\nb,Di\n", { group: "g" }, /no numeric column/],
    ["g,who\na,Al\na,Bo\nb,Cy\nb,Di\n", { group: "g", columns: ["who"] }, /different label in every row/],
    [[TWO, TWO], { group: "g" }, /each file is a group/],
    [[TWO, TWO, TWO], {}, /3 files/],
    [["x\n1.5\n2\n", "x\nlow\nhigh\n"], {}, /numbers.*a\.csv.*text.*b\.csv/],
    [["x\n1.5 kg\n2 kg\n", "x\n900 g\n800 g\n"], {}, /"1.5 kg".*"900 g"/],
  ];
  for (const [texts, roles, pattern, line] of refused) {
    it(`refuses with ${pattern}`, () => assert.rejects(build(two, texts, roles), refusal(pattern, line)));
  }

  it("guesses a group with enough rows, and the measurements", async () => {
    const table = await read("id,year,site,x\n1,2007,c,1.5\n2,2007,a,2\n3,2008,a,7\n4,2008,b,3\n5,2009,b,1\n");
    assert.deepEqual(two.guess([table]), { group: "site", levels: ["a", "b"], columns: ["x"] });
    assert.deepEqual(two.guess([table, table]), { columns: ["x"] });
    assert.deepEqual(two.guess([]), {});
  });
});

describe("samples with further roles and tables", () => {
  const input = inputs.samples({
    minGroups: 2,
    minRows: 1,
    labels: { batch: { label: "Batch", help: "The batch." } },
    tables: { query: { help: "New rows." } },
  });

  it("lines labels up with the pooled rows, and takes their column out of the variables", async () => {
    const built = await build(input, TWO, { group: "g", batch: "y" });
    assert.deepEqual([built.data.labels.batch, built.columns], [["10", "20", "30", "45"], ["x"]]);
  });

  it("matches a side table by name, and drops its incomplete rows", async () => {
    const built = await build(
      input,
      TWO,
      { group: "g" },
      { query: "Y;x;c1;tag;note\n1;2,5;3;007;\nNA;1;1;8;\n4;5;6;7;hm\n" },
    );
    const { query } = built.data.tables;
    assert.deepEqual(toNested(query.points), [
      [2.5, 1],
      [5, 4],
    ]);
    assert.deepEqual(
      [Array.from(query.numbers("c1")), query.labels("tag")],
      [
        [3, 6],
        ["007", "7"],
      ],
    );
    assert.deepEqual([query.has("C1"), query.has("c2")], [true, false]);
    assert.match(built.said(), /query\.csv: dropped 1 of 3/);
  });

  it("refuses what a side table lacks only when it is asked for", async () => {
    const { query } = (await build(input, TWO, { group: "g" }, { query: "w\n1\n2\noops\n" })).data.tables;
    assert.throws(() => query.points, refusal(/query\.csv has no column "x"/));
    assert.throws(() => query.numbers("w"), refusal(/oops/, 4));
  });

  it("refuses a side table's label that the data does not have", async () => {
    const { data } = await build(input, "g,k\na,u\na,v\nb,u\n", { group: "g", columns: ["k"] }, { query: "k\nv\nw\n" });
    assert.throws(() => data.tables.query.points, refusal(/"w".*not in the data/, 3));
  });

  it("refuses a side table that it does not take, and the lack of one that it needs", async () => {
    await assert.rejects(build(input, TWO, { group: "g" }, { other: TWO }), refusal(/"other".*--table query=FILE/));
    const needy = inputs.twoSamples({ minRows: 1, tables: { query: { help: "New rows.", required: true } } });
    await assert.rejects(build(needy, TWO, { group: "g" }), refusal(/needs --table query=FILE/));
  });
});
