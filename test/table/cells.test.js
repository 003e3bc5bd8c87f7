import assert from "node:assert/strict";
import fc from "fast-check";
import { labelsOf } from "../../src/table/labels.js";
import { cellsOf } from "../../src/table/table.js";
import { read, readColumn, valuesOf } from "./reading.js";

describe("numbers", () => {
  const cases = [
    [
      ["1", "-2.5", "+.5", "5.", "1e-3", " 2E2 "],
      [1, -2.5, 0.5, 5, 0.001, 200],
    ],
    [
      ["1.234", "2.500"],
      [1.234, 2.5],
    ],
    [
      ["1,234", "2,5"],
      [1.234, 2.5],
    ],
    [
      ["1,234", "0,500"],
      [1.234, 0.5],
    ],
    [
      ["1,234", "987.5"],
      [1234, 987.5],
    ],
    [
      ["1,234", "1,234,567"],
      [1234, 1234567],
    ],
    [
      ["1,234", "987"],
      [1234, 987],
    ],
    [
      ["1.234", "1.234,5"],
      [1234, 1234.5],
    ],
    [
      ["1\u202f234,5", "1 000"],
      [1234.5, 1000],
    ],
    [
      ["1'234.5", "12,34,567"],
      [1234.5, 1234567],
    ],
    [
      ["1,5e3", "2"],
      [1500, 2],
    ],
    [
      ["１２．５", "−3", "٤٢"],
      [12.5, -3, 42],
    ],
    [
      ["12.5%", "3 %"],
      [12.5, 3],
    ],
    [
      ["$1,200.50", "-$3", "($4.00)", "7"],
      [1200.5, -3, -4, 7],
    ],
    [
      ["1,50 €", "2 €"],
      [1.5, 2],
    ],
    [
      ["12.5 kg", "3kg"],
      [12.5, 3],
    ],
    [
      ["1", "", "NA", "n/a", "NaN", "null", "#DIV/0!", "#N/A"],
      [1, NaN, NaN, NaN, NaN, NaN, NaN, NaN],
    ],
    [["1,234", "2,345"], [1234, 2345], { decimal: "point" }],
    [["1,234", "2,345"], [1.234, 2.345], { decimal: "," }],
    [["1", "-999", "-999.0", "n.a."], [1, NaN, NaN, NaN], { missing: ["-999", "n.a."] }],
  ];
  for (const [cells, values, options] of cases) {
    it(`reads ${cells.join(" | ")}`, async () => {
      const column = await readColumn(cells, options);
      assert.deepEqual([column.type, column.fault, Array.from(column.values)], ["number", undefined, values]);
      assert.equal(column.missing, values.filter(Number.isNaN).length);
    });
  }

  const faults = [
    [["1,234", "2,345"], 0, /ambiguous.*--decimal comma if it is 1\.234.*--decimal point if it is 1234/],
    [["5", "1,234"], 1, /ambiguous/],
    [["1.234", "2.345"], 0, /ambiguous/, ";"],
    [["987", "1.234"], 1, /ambiguous/],
    [["20.1", "23.67", "19,110", "21.7"], 2, /ambiguous/],
    [["1.234", "2.345", "3.456", "2,5"], 0, /ambiguous/],
    [["1.5", "2.5", "3,5"], 2, /decimal point/],
    [["1", "2", "2O.1"], 2, /not a number.*--missing "2O.1"/],
    [["1", "2", "0x10"], 2, /not a number/],
    [["1", "2", "10²"], 2, /not a number/],
    [["1", "2", "1e"], 2, /not a number/],
    [["1.5", "2.5", "3-Mar-24"], 2, /not a number/],
    [["<0.5", "<0.5", "<0.5", "0.7", "0.9"], 0, /not a number/],
    [["1", "-Inf"], 1, /infinite/],
    [["1", "1e999"], 1, /infinite/],
    [["12%", "0.5"], 1, /same unit/],
    [["1", "2", "5k"], 2, /not a number/],
    [["1 kg", "500 g"], 1, /same unit/],
    [["$1", "€2"], 1, /same unit/],
  ];
  for (const [cells, row, pattern, delimiter] of faults) {
    it(`blames row ${row} of ${cells.join(" | ")}`, async () => {
      const { type, fault } = await readColumn(cells, {}, delimiter);
      assert.deepEqual([type, fault?.row], ["number", row]);
      assert.match(fault.message, pattern);
    });
  }

  it("lets the last of many cells settle the first", async () => {
    const { values } = await readColumn([...Array(20_000).fill("1.234"), "1.234.567"]);
    assert.equal(values[0], 1234);
  });

  it("does not carry one column's decimal mark into the next in silence", async () => {
    const table = await read("a;b;c\n1,5;2.5;1.234\n2,5;3.5;2.345\n");
    assert.deepEqual(
      [valuesOf(table, "a"), valuesOf(table, "b")],
      [
        [1.5, 2.5],
        [2.5, 3.5],
      ],
    );
    assert.match(table.columns[2].fault.message, /ambiguous/);
    assert.equal(table.reading.decimal, undefined);
  });

  it("reads 7,617 as the file's other decimal commas say, and says so", async () => {
    const table = await read("a;b\n7,617;0,946\n6,102;1,405\n");
    assert.deepEqual([valuesOf(table, "a"), table.columns[0].fault], [[7.617, 6.102], undefined]);
    assert.match(table.columns[0].notes.join(), /decimal mark/);
  });

  it("points out a spreadsheet's serial dates", async () => {
    const { columns } = await read("Date,salary\n45302,45302\n45310,51000\n");
    assert.deepEqual(
      columns.map(({ notes }) => notes.length),
      [1, 0],
    );
  });

  it("says when whole numbers lose digits, and keeps them apart as labels", async () => {
    const table = await read("x\n9007199254740992\n9007199254740993\n");
    assert.match(table.columns[0].notes.join(), /"9007199254740993".*rounded/);
    assert.equal(labelsOf(table, table.columns[0]).levels.length, 2);
  });

  it("gives the same bits as Number", async () => {
    const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
    const fixed = fc.tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(18));
    const cells = fc.sample(
      fc.oneof(
        double,
        fixed.map(([value, places]) => value.toFixed(places)),
      ),
      { seed: 1, numRuns: 20_000 },
    );
    assert.deepEqual(Array.from((await readColumn(cells)).values), cells.map(Number));
  });
});

describe("dates", () => {
  const day = Date.UTC(2024, 0, 31) / 1000;
  const cases = [
    ...[
      "2024-01-31",
      "2024/1/31",
      "31/01/2024",
      "1/31/2024",
      "31.01.2024",
      "31 Jan 2024",
      "31-Jan-24",
      "Wed, January 31st, 2024",
      "2024年1月31日",
    ].map((cell) => [cell, day]),
    ["2024-01-31 14:30", day + 52_200],
    ["1/31/2024 2:30:00 PM", day + 52_200],
    ["1/31/2024 12:05 am", day + 300],
    ["2024-01-31T14:30:00.25Z", day + 52_200.25],
    ["2024-01-31T14:30:00-05:30", day + 72_000],
    ["14:30", 52_200],
  ];
  for (const [cell, seconds] of cases) {
    it(`reads ${cell}`, async () => {
      const { type, values, fault } = await readColumn([cell, "NA"]);
      assert.deepEqual([type, fault, Array.from(values)], ["date", undefined, [seconds, NaN]]);
    });
  }

  it("never guesses day and month", async () => {
    const cells = ["01/01/2024", "01/02/2024"];
    assert.match((await readColumn(cells)).fault.message, /"01\/02\/2024".*--date-format dmy or --date-format mdy/);
    assert.equal((await readColumn(cells, { dateFormat: "DD/MM/YYYY" })).values[1], day + 86_400);
    assert.equal((await readColumn([...cells, "01/31/2024"])).values[1], day - 29 * 86_400);
  });

  for (const cells of [
    ["31/01/2024", "30/01/2024", "01/29/2024"],
    ["2024-01-31", "2024-02-01", "2024-02-30"],
    ["2024-01-31 10:00", "2024-01-31 11:00", "2024-01-31T12:00Z"],
  ]) {
    it(`blames the last of ${cells.join(" | ")}`, async () => assert.equal((await readColumn(cells)).fault.row, 2));
  }
});

describe("labels", () => {
  it("are tidied, and compared as text", async () => {
    const table = await read("g,x\n007,1\n7,2\n 7 ,3\ncafe\u0301,4\ncafé,5\na\u00a0b,6\na b,7\nNA,8\nNa,9\nNone,0\n");
    const { levels, codes } = labelsOf(table, table.columns[0]);
    assert.deepEqual(levels, ["007", "7", "café", "a b", "Na", "None"]);
    assert.deepEqual(Array.from(codes), [0, 1, 1, 2, 2, 3, 3, -1, 4, 5]);
    assert.equal(cellsOf(table.columns[0])[2], " 7 ");
  });

  for (const cells of [
    ["1st", "2nd", "3rd"],
    ["12 Oak", "3 Elm"],
    ["N1A1", "N1A2"],
    ["1", "b", "c"],
    ["Info", "infant"],
  ]) {
    it(`${cells.join(" | ")} is text`, async () => assert.equal((await readColumn(cells)).type, "text"));
  }
});
