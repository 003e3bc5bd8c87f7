import assert from "node:assert/strict";
import { summarize } from "../../../src/table/summary.js";
import { namesOf, refusal, valuesOf, warningsOf } from "../reading.js";
import { columnOf, textOf, workbook, zip, read } from "./making.js";

const readSheet = (sheet, options, settings) => read(workbook({ Data: sheet }, settings), options, "study.xlsx");
const readCells = async (cells, ...rest) =>
  (await readSheet([["g", "x"], ...cells.map((cell) => ["a", cell])], ...rest)).columns[1];
const BODY = [
  ["a", 1.5, 20],
  ["a", 2.5, 31],
  ["b", 4, 17],
  ["b", 3, 12],
];

describe("a workbook", () => {
  it("passes over a title, units and totals, and keeps the sheet's row numbers", async () => {
    const table = await readSheet([["Growth"], [], ["g", "x", "y"], [null, "cm", "kg"], ...BODY, ["Total", 11, 80]]);
    assert.deepEqual([table.format, namesOf(table), [...table.lines]], ["xlsx", ["g", "x", "y"], [5, 6, 7, 8]]);
    assert.match(warningsOf(table), /above the table[^]*units[^]*totals/);
  });

  it("takes a name that is merged over two rows of headings, with or without units", async () => {
    const banner = await readSheet({
      rows: [["g", "Size", null], [null, "x", "y"], ...BODY],
      merges: ["A1:A2", "B1:C1"],
    });
    const units = await readSheet({ rows: [["g", "x", "y"], [null, "cm", "kg"], ...BODY], merges: ["A1:A2"] });
    for (const table of [banner, units]) assert.deepEqual([namesOf(table), table.rows], [["g", "x", "y"], 4]);
  });

  it("gives a merged label to each of its rows", async () => {
    const table = await readSheet({
      rows: [
        ["g", "x"],
        ["a", 1],
        [null, 5],
        ["b", 2],
        [null, 7],
        [null, 4],
      ],
      merges: ["A2:A3", "A4:A5"],
    });
    assert.deepEqual(textOf(table, "g"), ["a", "a", "b", "b", ""]);
    assert.match(warningsOf(table), /merged cells such as A2:A3/);
  });

  it("never takes a stored number for ambiguous text", async () => {
    for (const options of [{}, { decimal: "," }]) {
      const column = await readCells([1.234, 150, "2,5", -1.5e-7], options);
      assert.deepEqual([[...column.values], column.fault], [[1.234, 150, 2.5, -1.5e-7], undefined]);
    }
    assert.match((await readCells([1.5, 2.25, "1,234"])).fault.message, /"1,234".*ambiguous/);
  });

  it("names the sheet and the cell of a fault", async () => {
    const table = await readSheet([
      [null, "g", "x"],
      [null, "a", 1],
      [null, "a", 2],
      [null, "b", "oops"],
      [null, "b", 4],
    ]);
    assert.match(summarize(table).warnings[0], /^study\.xlsx, sheet "Data", cell C4: "oops"/);
  });

  it("tells dates, times and durations by their format, in both date systems", async () => {
    const first = async (value, format, date1904) => {
      const column = await readCells(
        [
          { value, format },
          { value, format },
        ],
        {},
        { date1904 },
      );
      return [column.type, column.values[0]];
    };
    assert.deepEqual(await first(45_292.5, "dd/mm/yyyy hh:mm"), ["date", Date.UTC(2024, 0, 1, 12) / 1000]);
    assert.deepEqual(await first(43_830, "[$-409]mmm-yy", true), ["date", Date.UTC(2024, 0, 1) / 1000]);
    assert.deepEqual(await first(1, "yyyy-mm-dd"), ["date", Date.UTC(1900, 0, 1) / 1000]);
    assert.deepEqual(await first(0.25, "h:mm:ss.00"), ["date", 21_600]);
    assert.deepEqual(await first(1.5, "[h]:mm"), ["number", 129_600]);
    for (const format of ['0.0 "days"', "[Red]0.00", "0.0\\m", "General"])
      assert.deepEqual(await first(7, format), ["number", 7]);
  });

  it("reads inline and styled text, and warns of formulas without values and of hidden rows", async () => {
    const styled = { xml: ' t="inlineStr"><is><r><t>R&amp;</t></r><r><t>D</t></r><rPh><t>hint</t></rPh></is>' };
    const rows = [
      ["g", "x"],
      [styled, 1],
      ["b", { xml: "><f>B2*2</f><v/>" }],
      ["b", { xml: ' t="e"><v>#DIV/0!</v>' }],
      ["b", 3],
    ];
    const table = await readSheet({ rows, hidden: 5 });
    assert.deepEqual([textOf(table, "g")[0], columnOf(table, "x").missing], ["R&D", 2]);
    assert.match(warningsOf(table), /no value is stored for 1 formula, as in B3[^]*hides.*row 5/);
  });

  describe("of several sheets", () => {
    const bytes = workbook({
      Notes: [["Made by Ann"], ["Rows", 4]],
      First: [["g", "x", "y"], ...BODY],
      Second: [["g", "u", "v"], ...BODY],
      Empty: [],
    });

    it("takes the first table, and names the other sheets", async () => {
      const table = await read(bytes);
      assert.deepEqual(
        [table.reading.sheet, summarize(table).sheets],
        ["First", ["Notes", "First", "Second", "Empty"]],
      );
      assert.match(warningsOf(table), /To read "Notes" or "Second", pass --sheet/);
    });

    it("takes a sheet by name or number, and leaves other formats alone", async () => {
      for (const sheet of ["Second", "second", "3", 3])
        assert.deepEqual(valuesOf(await read(bytes, { sheet }), "v"), [20, 31, 17, 12]);
      for (const sheet of ["Secnod", "0", 5])
        await assert.rejects(read(bytes, { sheet }), refusal(/has no sheet.*"First"/));
      assert.equal((await read("g,x\na,1\n", { sheet: "Second" })).reading.sheet, undefined);
    });
  });

  it("is told from other archives", async () => {
    for (const [path, pattern] of [
      ["content.xml", /OpenDocument/],
      ["a.npy", /\.npz/],
      ["xl/workbook.bin", /\.xlsb/],
      ["a.csv", /zip archive/],
    ])
      await assert.rejects(read(zip({ [path]: "x" })), refusal(pattern));
  });
});
