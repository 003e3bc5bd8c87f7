import assert from "node:assert/strict";
import { tableFrom } from "../../../src/table/from.js";
import { namesOf, refusal, valuesOf, warningsOf } from "../reading.js";
import { columnOf, textOf, read, readSource } from "./making.js";

describe("JSON", () => {
  it("keeps each record's line, from an editor's text too", async () => {
    const table = await readSource({ text: '[\n {"x": 1,\n  "s": "}\\""},\n\n {"x": 2}\n]', name: "t" });
    assert.deepEqual([table.format, [...table.lines], textOf(table, "s")], ["json", [2, 5], ['}"', ""]]);
    assert.equal((await read('[{"x":1},{"x":2}]')).lines, undefined);
  });

  it("reads records across chunks, in UTF-16, under a comment", async () => {
    const lines = Array.from({ length: 5000 }, (_, row) => JSON.stringify({ g: 'é\\"{', x: row }));
    const table = await read(Buffer.from(`\ufeff// Export\r\n${lines.join("\r\n")}`, "utf16le"));
    assert.deepEqual(
      [table.format, table.rows, valuesOf(table, "x").at(-1), table.lines.at(-1)],
      ["jsonl", 5000, 4999, 5001],
    );
    assert.match(warningsOf(table), /comments/);
  });

  it("takes Python's NaN, long whole numbers and pandas' dates with care", async () => {
    const table = await read(
      '{"x": NaN, "id": 9007199254740993, "s": "NaN or not", "at": 1716000000123}\n{"x": 1.234, "id": 9007199254740992, "at": null}\n{"x": "2,5"}',
    );
    assert.deepEqual([valuesOf(table, "x"), textOf(table, "s")[0]], [[NaN, 1.234, 2.5], "NaN or not"]);
    assert.deepEqual(textOf(table, "id"), ["9007199254740993", "9007199254740992", ""]);
    assert.match(columnOf(table, "at").identifier, /dates/);
  });

  for (const [text, pattern, line] of [
    ['{"x": 1}\n{"x": 2', /never ends/, 2],
    ['[{"x": 1},\n{"x": 2}', /never closes/, 2],
    ['{"x": 1}\n{"x": 2,}', /not valid JSON/, 2],
    ['{"x": 1}\n{"x": 2, "x": 3}', /key twice/, 2],
    ['{"x": 1}\n\n5', /outside the records/, 3],
    ['{"x": {"0": 1, "1": 2}}', /single JSON object.*orient/],
  ]) {
    it(`refuses ${pattern}`, () => assert.rejects(read(text), refusal(pattern, line)));
  }
});

describe("lists of numbers", () => {
  const readLists = (cells) => read(`g,e\n${cells.map((cell) => `a,"${cell}"\n`).join("")}`);

  it("become columns, however Python wrote them", async () => {
    const table = await readLists([
      "[0.1, 2]",
      "[ 1.   -2.5e-01]",
      "[3.\n 4.]",
      "",
      "[np.float32(5.0), nan]",
      "[1.234,150]",
    ]);
    assert.deepEqual(namesOf(table), ["g", "e_1", "e_2"]);
    assert.deepEqual(
      [valuesOf(table, "e_1"), valuesOf(table, "e_2")],
      [
        [0.1, 1, 3, NaN, 5, 1.234],
        [2, -0.25, 4, NaN, NaN, 150],
      ],
    );
  });

  for (const [cell, pattern] of [
    ["[0.5]", /has 1 number, but those above it have 2/],
    ["[0.1 ... 0.9]", /cut short/],
    ["[0.1, 0.", /not a list/],
  ]) {
    it(`are at fault with ${cell}, and stay a default variable`, async () => {
      const { type, fault } = columnOf(await readLists(["[0.1, 0.2]", "[0.4, 0.3]", cell]), "e");
      assert.deepEqual([type, fault.row], ["number", 2]);
      assert.match(fault.message, pattern);
    });
  }

  it("stay text if they are ranges, references or tokens", async () => {
    for (const cells of [
      ["[0, 10]", "[10, 20]", "[0, 10]", "[10, 20]"],
      ["[1]", "[2]"],
      ["[1, 2]", "[7, 8, 9]"],
      ["[a, b]"],
    ])
      assert.equal(columnOf(await readLists(cells), "e").type, "text");
  });

  it("come from records in a script, as nested keys do", () => {
    const table = tableFrom([
      { run: null, e: Float32Array.of(1, 2) },
      { run: { at: new Date(0), n: 3n }, e: [3, null] },
    ]);
    assert.deepEqual(namesOf(table), ["e_1", "e_2", "run.at", "run.n"]);
    assert.deepEqual(
      table.columns.map(({ values }) => values[1]),
      [3, NaN, 0, 3],
    );
    assert.match(columnOf(tableFrom([{ e: [0.5, 1] }, { e: [2] }]), "e").fault.message, /same length/);
  });
});
