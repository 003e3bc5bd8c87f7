// Files as other programs write them, and near misses that must be left alone.
import assert from "node:assert/strict";
import { labelsOf } from "../../src/table/labels.js";
import { cellsOf } from "../../src/table/table.js";
import { namesOf, read, readColumn, refusal, valuesOf, warningsOf } from "./reading.js";

const ROWS = ["a,1.5,7", "a,2.5,9", "a,3.5,4", "b,4.5,6", "b,5.5,3", "b,6.5,8"];
const file = (above, rows = ROWS, below = []) => `${[...above, ...rows, ...below].join("\n")}\n`;
const cutBy = (delimiter, text) => text.replaceAll(",", delimiter);
const numbered = (name) => ROWS.map((row, place) => `${name(place + 1)},${row}`);
const X = [1.5, 2.5, 3.5, 4.5, 5.5, 6.5];

describe("headers and notes of exporters", () => {
  // Each has the numbers X in its last column but one.
  const cases = {
    "R's write.table": [
      cutBy(
        " ",
        file(
          ['"g","x","y"'],
          numbered((n) => `"${n}"`),
        ),
      ),
      "column1 g x y",
      /row names/,
    ],
    "R's write.table with commas": [
      file(
        ['"g","x","y"'],
        numbered((n) => `"r${n}"`),
      ),
      "column1 g x y",
      /row names/,
    ],
    "R's write.table with no quotes": [
      cutBy(
        "\t",
        file(
          ["g,x,y"],
          numbered((n) => `id${n}`),
        ),
      ),
      "column1 g x y",
      /row names/,
    ],
    "a printed data frame": [cutBy("  ", file([",g,x,y"], numbered(String))), "column1 g x y", /spaces[^]*row names/],
    "aligned columns with a rule": [cutBy("   ", file(["# made up", "g,x,y", "---,---,---"])), "g x y", /spaces/],
    "aligned names that hold spaces": [
      cutBy(
        "   ",
        file(
          ["home town,x,y"],
          ROWS.map((row) => row.replace("a", "New York")),
        ),
      ),
      "home town x y",
      /spaces/,
    ],
    "aligned decimal commas": [cutBy(" ", file(["g,x,y"])).replaceAll(".", ","), "g x y", /spaces/],
    "NumPy's savetxt": [
      cutBy(
        " ",
        file(
          ["# x,y"],
          ROWS.map((row) => row.slice(2)),
        ),
      ),
      "x y",
      /spaces/,
    ],
    "aligned columns with CR LF": [cutBy("  ", file(["g,x,y"])).replaceAll("\n", " \r\n"), "g x y", /spaces/],
    Qualtrics: [
      file(["arm,Q1,Q2", "arm,Age,Score", `"{""ImportId"":""arm""}",{'ImportId': 'QID1'},{'ImportId': 'QID2'}`]),
      "arm Q1 Q2",
      /questions[^]*import codes/,
    ],
    "Qualtrics with two rows": [
      file(["arm,Q1,Q2", "Study arm,How old are you?,How clear was it?"]),
      "arm Q1 Q2",
      /questions/,
    ],
    "Qualtrics with a question of two lines": [
      file(["arm,Q1,Q2", 'Arm,"How old\nare you?",Score', "{'ImportId': 'a'},{'ImportId': 'b'},{'ImportId': 'c'}"]),
      "arm Q1 Q2",
      /questions[^]*import codes/,
    ],
    "Qualtrics of old": [file(["V1,Q1,Q2", "ResponseID,Age,Score"]), "V1 Q1 Q2", /questions/],
    "notes under a heading": [file(["g,x,y"], ROWS, [",,", "Notes,,", "All made up,,"]), "g x y", /as notes/],
    "a sentence with a comma": [
      file(["g,x,y"], ROWS, ["", "These are provisional, and may change."]),
      "g x y",
      /as notes/,
    ],
    "SurveyMonkey with no parts": [
      file(["Plan,Age,Score", "Response,Open-Ended Response,Response"]),
      "Plan Age Score",
      /put together/,
    ],
    "SurveyMonkey with parts that repeat": [
      file(
        ["ID,Plan,Before,,After,", ",Response,Speed,Price,Speed,Price"],
        ROWS.map((row, n) => `${n},${row},${row.slice(2)}`),
      ),
      "ID Plan Before_Speed Before_Price After_Speed After_Price",
      /put together/,
    ],
    "merged cells of a sheet": [file(["g,Scores,", ",x,y"]), "g x y", /put together/],
    "pandas with two statistics": [file([",x,x", ",mean,std", "g,,"]), "g x_mean x_std", /put together/],
    "pandas with named levels": [
      file(
        ["what,x,x,y", "year,2019,2020,2019", "g,,,"],
        ROWS.map((row) => row.replace(",", ",0.1,")),
      ),
      "g x_2019 x_2020 y_2019",
      /put together/,
    ],
    "pandas with the index reset": [file(["g,x,x", ",mean,std"]), "g x_mean x_std", /put together/],
    "QIIME 2 with a comment": [
      cutBy("\t", file(["#SampleID,x,y", "#q2:types,numeric,", "#a remark,,"])),
      "#SampleID x y",
      /types[^]*comment/,
    ],
    "a row of types": [file(["g,x,y", "string,float,int"]), "g x y", /types/],
    "RDB of two sites": [
      cutBy("\t", file(["# sites", "g,x,y", "5s,14n,14n"], ROWS.toSpliced(3, 0, "#", "g,x,y", "5s,14n,14n"))),
      "g x y",
      /widths/,
    ],
    "the World Bank's notes": [
      file(["g,x,y"], ROWS, [",,", "Data from database: WDI,,", "Last Updated: 01/28/2025,,"]),
      "g x y",
      /lines 9 to 10 as notes/,
    ],
    "a source with a comma": [file(["g,x,y"], ROWS, ["Source: Bureau, 2024"]), "g x y", /line 8 as notes/],
    "Eurostat's legend": [
      file(["g,x,y"], ROWS, ["", "Special value", ":,not available", "e,estimated"]),
      "g x y",
      /as notes/,
    ],
  };
  for (const [name, [text, names, warning]] of Object.entries(cases)) {
    it(`reads ${name}`, async () => {
      const table = await read(text);
      assert.equal(namesOf(table).join(" "), names);
      assert.deepEqual(Array.from(table.columns.at(-2).values), X);
      assert.match(warningsOf(table), warning);
      const again = await read(text, table.reading);
      assert.deepEqual([namesOf(again), again.lines], [namesOf(table), table.lines]);
    });
  }

  it("finds QIIME's header in a file of nothing but text", async () => {
    const table = await read("#SampleID\tsite\n#q2:types\tcategorical\nS1\tgut\nS2\tskin\nS3\tgut\n");
    assert.deepEqual([namesOf(table), table.rows], [["#SampleID", "site"], 3]);
  });

  it("reads aligned text past the head of the file, and names a line that lacks a cell", async () => {
    const rows = Array.from({ length: 30_000 }, (_, row) => `  a  ${row}.5   ${row % 7}`);
    const table = await read(file(["g x y"], rows));
    assert.deepEqual([table.rows, valuesOf(table, "x").at(-1)], [30_000, 29_999.5]);
    await assert.rejects(read(file(["g x y"], rows.with(3, "a      4"))), refusal(/NA for an empty one/, 5));
  });

  it("tells two numbers from one with spaces between its thousands, and says which it took", async () => {
    const [two, one] = await Promise.all([
      read("age height\n51 157.2\n34 170.0\n53 161.9\n"),
      read("net income\n51 157.2\n34 070.0\n53 961.9\n"),
    ]);
    assert.deepEqual(
      [valuesOf(two, "age"), valuesOf(one, "net income")],
      [
        [51, 34, 53],
        [51_157.2, 34_070, 53_961.9],
      ],
    );
    assert.match(warningsOf(two), /2 numbers with spaces/);
    assert.match(warningsOf(one), /--delimiter space/);
  });

  const untouched = {
    "amounts under one name": ["income\n1 234\n2 345\n3 456\n", 1, 3],
    "numbers with a unit": ["body mass\n12 kg\n13 kg\n15 kg\n", 1, 3],
    "dates with times": ["sent at\n2024-01-31 14:30\n2024-02-01 09:00\n2024-02-02 10:00\n", 1, 3],
    "people's names": ["full name\nAnn Lee\nBo Chan\nCy Diaz\n", 1, 3],
    "numbered labels": ["who\nPatient 1\nPatient 2\nPatient 3\n", 1, 3],
    "numbered labels before a comma": ["plot name,x\nPlot 1,5\nPlot 2,7\nPlot 3,4\n", 2, 3],
    "spaces after commas": [cutBy(", ", file(["g,x,y"])), 3, 6],
    "spaces around pipes": [cutBy(" | ", file(["g,x,y"])), 3, 6],
    "a tab between labels with spaces": ["my group\tx\nsite 1\t1.5\nsite 2\t2.5\nsite 1\t3.5\n", 2, 3],
    "a row of groups in a table on its side": [file(["name,s1,s2", "tissue,leaf,root"]), 3, 7],
    "such a row with no name": [file(["name,s1,s2", ",leaf,root"]), 3, 7],
    "a first row that misses its values": [file([",x,y", "c,,"]), 3, 7],
    "a second row that misses its values": [file(["g,x,y", "c,1,2", "d,,"]), 3, 8],
    "a last row that misses its values": [file(["g,x,y"], ROWS, ["New Zealand,,"]), 3, 7],
    "Response as a label": [
      file(
        ["outcome,x,y", "Response,,"],
        ROWS.map((row) => row.replace("a", "Response")),
      ),
      3,
      7,
    ],
    "seconds in every cell": ["a,b\n15s,20s\n12s,14s\n11s,19s\n", 2, 3],
  };
  for (const [name, [text, columns, rows]] of Object.entries(untouched)) {
    it(`leaves alone ${name}`, async () => {
      const table = await read(text);
      assert.deepEqual([table.columns.length, table.rows, table.warnings], [columns, rows, []]);
    });
  }

  it("takes neither a decimal comma for row names, nor a line within the table for a note", async () => {
    await assert.rejects(read("id,x\n1,2,5\n2,3,7\n3,1,2\n"), refusal(/3 cells/, 2));
    await assert.rejects(read(file(["g,x,y"], ROWS.toSpliced(3, 0, "Note: a new day"))), refusal(/1 cell/, 5));
  });
});

describe("cells of exporters", () => {
  const cases = [
    [["1,234.50-", "2.5", "$3.25-", "4.5 -"], [-1234.5, 2.5, -3.25, -4.5], /minus behind/],
    [["$(62.43)", "$ (1,200.00)", "$ -", "$5.10"], [-62.43, -1200, 0, 5.1], /without their "\$"/],
    [["(1,5) €", "2,5 €", "- €"], [-1.5, 2.5, 0], /€/],
    [["12,5-", "1.234,5"], [-12.5, 1234.5], /minus behind/],
    [["1", ".", ".a", "..", "2"], [1, NaN, NaN, NaN, 2], /missing number/],
    [["8.4 e", "8.7 ", ": ", ": c", "9.1 bp", "7 (p)"], [8.4, 8.7, NaN, NaN, 9.1, 7], /flags/],
    [["26:03:04", "1:00:00", "130:00:00.5", "-0:30:00"], [93_784, 3600, 468_000.5, -1800], /durations/],
    [
      ["1 days 02:03:04", "1 day, 2:03:04", "1-02:03:04", "PT26H3M4S", "-1 days +23:00:00"],
      [93_784, 93_784, 93_784, 93_784, -3600],
      /durations/,
    ],
    [["7:30", "8:00", "37:30"], [27_000, 28_800, 135_000], /hours and minutes/],
    [["TRUE", "false", "NA", "True"], [1, 0, NaN, 1], /true is used as 1/],
    [["No", "YES"], [0, 1], /yes is used as 1/],
  ];
  for (const [cells, values, note] of cases) {
    it(`reads ${cells.join(" | ")}`, async () => {
      const column = await readColumn(cells);
      assert.deepEqual([Array.from(column.values), column.fault], [values, undefined]);
      assert.equal(column.missing, values.filter(Number.isNaN).length);
      assert.match(column.notes.join(), note);
    });
  }

  for (const cells of [
    ["12.-", "13.50"],
    ["5 s", "7", "8"],
    ["5 d", "7", "8"],
    ["59:30", "1:02:03", "1:04:00"],
  ]) {
    it(`does not guess at ${cells.join(" | ")}`, async () => assert.ok((await readColumn(cells)).fault));
  }

  for (const cells of [
    ["yes", "no", "maybe"],
    ["yes", "false"],
    ["a", ".", "b"],
    ["<30", "30-60", ">60"],
    ["ND", "SD", "MN"],
  ]) {
    it(`keeps ${cells.join(" | ")} as text`, async () => {
      const { type, missing } = await readColumn(cells, { censored: "half" });
      assert.deepEqual([type, missing], ["text", 0]);
    });
  }

  it("gives labels to flags whatever their case, and none to a dot among numbers", async () => {
    const table = await read("ok,arm\nTRUE,1\nfalse,.\nTrue,2\n");
    assert.deepEqual(
      table.columns.map((column) => labelsOf(table, column).levels),
      [
        ["TRUE", "false"],
        ["1", "2"],
      ],
    );
    assert.deepEqual(cellsOf(table.columns[0]), ["TRUE", "false", "True"]);
  });
});

describe("censored cells", () => {
  const CELLS = ["<0.5", "2", "< 0.5", "≤1", ">100", "3"];
  const choices = { limit: [0.5, 1, 100], half: [0.25, 0.5, 100], zero: [0, 0, 100], 0.1: [0.1, 0.1, 100] };
  for (const [censored, [low, other, high]] of Object.entries(choices)) {
    it(`takes ${censored} for them`, async () => {
      const { values, fault, notes } = await readColumn(CELLS, { censored });
      assert.deepEqual([Array.from(values), fault], [[low, 2, low, other, high, 3], undefined]);
      assert.match(notes.join(), new RegExp(`${low} for 1 cell of "<0.5".*100 for 1 cell of ">100"`));
    });
  }

  for (const cell of ["<0,05", ">100", "<LOD", "ND", "n.d.", "BLQ", "TNTC", "Inf", "65+"]) {
    it(`never advises --missing for ${cell}`, async () => {
      const { fault } = await readColumn(["1", cell, "2"]);
      assert.equal(fault.row, 1);
      assert.doesNotMatch(fault.message, /--missing/);
    });
  }

  it("refuses a value that the cell rules out, and half of a limit that is not given", async () => {
    assert.match((await readColumn(["1", "<0.5"], { censored: 0.7 })).fault.message, /a number below that limit/);
    assert.match((await readColumn(["1", "ND"], { censored: "half" })).fault.message, /no value there/);
    assert.match((await readColumn(["1", "TNTC"], { censored: "zero" })).fault.message, /a number above/);
    await assert.rejects(readColumn(["1"], { censored: "third" }), refusal(/--censored cannot be "third"/));
  });

  it("fills a column in which nothing was detected, and warns if limits are declared missing", async () => {
    assert.deepEqual(Array.from((await readColumn(["<2", "<4"], { censored: "half" })).values), [1, 2]);
    assert.match(warningsOf(await read("x\n1\n<2\n3\n", { missing: ["<2"] })), /hide a difference/);
  });
});
