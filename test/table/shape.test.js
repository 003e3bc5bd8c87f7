import assert from "node:assert/strict";
import { cellsOf } from "../../src/table/table.js";
import { namesOf, read, refusal, valuesOf, warningsOf } from "./reading.js";

const BODY = "a,1.5,10\na,2.5,30\nb,3.5,20\nb,5,45\n";
const CLEAN = `g,x,y\n${BODY}`;

describe("dialects and shapes that give the clean table", () => {
  const cases = [
    ["semicolons and decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["pipes", CLEAN.replaceAll(",", "|")],
    ["a sep= line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["spaces before quotes", CLEAN.replace(/[^,\n]+/g, ' "$&"')],
    ["empty lines at both ends", `\n\n${CLEAN}\n\n`],
    ["a separator after each row of data", `g,x,y\n${BODY.replaceAll("\n", ",\n")}`],
    ["a header written as a comment", `# ${CLEAN}`],
    ["a title", `Trial of May\n${CLEAN}`, /skipped line 1 above/],
    ["a title with a comma", `Trial, May\n\n${CLEAN}`, /skipped line 1 above/],
    ["a title as wide as the table", `Trial, May, Bern\n\n${CLEAN}`, /skipped line 1 above/],
    ["a padded title", `Trial,,\n,,\n${CLEAN}`, /skipped line 1 above/],
    ["export details", `Exported,2024-01-31,\nRows,4,\n${CLEAN}`, /skipped lines 1 to 2/],
    ["comments", `# one, two, three\n# four\n${CLEAN}`, /skipped lines 1 to 2/],
    ["more details than rows", `${"Setting,5\n".repeat(40)}${CLEAN}`, /skipped lines 1 to 40/],
    ["a title with commas over semicolons", `Trial, May\n${CLEAN.replaceAll(",", ";").replaceAll(".", ",")}`, /line 1/],
    ["names of groups of columns", `Who,Size,Size\n${CLEAN}`, /skipped line 1 above/],
    ["a units row", `g,x,y\n,mm,kg\n${BODY}`, /line 2 as a row of units/],
    ["units in brackets", `g,x,y\n[-],[furlong],[stone]\n${BODY}`, /line 2 as a row of units/],
    ["dashes for units", `g,x,y\n,-,-\n${BODY}`, /line 2 as a row of units/],
    ["a totals row", `${CLEAN}Total,12.5,105\n`, /line 6 as totals/],
    ["totals with no label", `${CLEAN},12.5,105\n`, /line 6 as totals/],
    ["a mean and a deviation", `${CLEAN}\nMean,3.13,26.25\nSD,1.49,14.9\n`, /lines 7 to 8 as totals/],
    ["blank rows", CLEAN.replace("\nb", "\n\n,,\n  \nb"), /3 blank rows \(lines 4, 5 and 6\)/],
    ["a trailing empty column", CLEAN.replaceAll("\n", ",\n"), /skipped column 4/],
    ["a separator after the header alone", `g,x,y,\n${BODY}`, /skipped column 4/],
    ["a code fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`, /line 7.*code fence/],
    ["a Markdown table", `g,x,y\n---,---:,---\n${BODY}`.replace(/.+/g, ",$&,").replaceAll(",", " | "), /line 2/],
    ["the header again", CLEAN.replace("\nb", "\ng,x,y\nb"), /line 4, where the header comes again/],
  ];
  for (const [title, text, warning = /^$/] of cases) {
    it(title, async () => {
      const table = await read(text);
      assert.deepEqual(namesOf(table), ["g", "x", "y"]);
      assert.deepEqual(valuesOf(table, "x"), [1.5, 2.5, 3.5, 5]);
      assert.deepEqual(valuesOf(table, "y"), [10, 30, 20, 45]);
      assert.match(warningsOf(table), warning);
      const again = await read(text, table.reading);
      assert.deepEqual(again.columns, table.columns, "the recorded choices read it in the same way");
    });
  }
});

describe("finding the header", () => {
  const cases = [
    ["none, with labels", BODY, ["column1", "column2", "column3"], 4, /no header.*--header/],
    ["none, all numbers", "1.5,2\n3,4.5\n2,1\n", ["column1", "column2"], 3, /no header/],
    ["none, with a gap in the first row", `a,,7\n${BODY}`, ["column1", "column2", "column3"], 5, /no header/],
    [
      "none, ratings that happen to rise",
      "1,2,3\n2,2,5\n4,1,3\n3,3,1\n",
      ["column1", "column2", "column3"],
      4,
      /no header/,
    ],
    ["none, a column of years", "2001\n2004\n1999\n2010\n", ["column1"], 4, /no header/],
    ["none, under a title", `Trial\n${BODY}`, ["column1", "column2", "column3"], 4, /skipped line 1/],
    [
      "years",
      "country,2019,2020\nPeru,1.5,2.5\nChad,3.1,4\nFiji,2.2,1.1\n",
      ["country", "2019", "2020"],
      3,
      /--no-header/,
    ],
    ["years alone", "2019,2020\n1.5,2.5\n3.1,4\n2.2,1.1\n", ["2019", "2020"], 3, /--no-header/],
    [
      "years under a title",
      "Sales,,\n,2019,2020\nPeru,1,2\nChad,3,4\nFiji,2,1\n",
      ["column1", "2019", "2020"],
      3,
      /line 1/,
    ],
    ["the numbers that pandas gives", "0,1,2\n0.5,1.5,0.1\n0.2,0.3,2.2\n", ["0", "1", "2"], 2, /--no-header/],
    ["a name over few labels", `g,5,1\n${BODY}${BODY}`, ["g", "5", "1"], 8, /--no-header/],
    ["a blank name in the middle", `g,,y\n${BODY}`, ["g", "column2", "y"], 4, /^$/],
    ["a blank first name", ",x\n0,1.5\n1,2.5\n", ["column1", "x"], 2, /^$/],
    ["names that are units", "s,m\n1.5,2\n3,4\n", ["s", "m"], 2, /^$/],
    ["a first name of #", "#,x\n1,1.5\n2,2.5\n", ["#", "x"], 2, /^$/],
    ["a first name that starts with #", "# of eggs,x\n1,1.5\n2,2.5\n", ["# of eggs", "x"], 2, /^$/],
    ["names that end in a colon", "g:,x:\na,1.5\nb,2.5\n", ["g:", "x:"], 2, /^$/],
    ["text alone", "Season\n\nwon,lost\nAnn,Bo\nBo,Cy\n", ["won", "lost"], 2, /skipped line 1/],
    [
      "details over two columns",
      "Author,Ann\nDate,2024-01-31\n\ng,x\na,1\na,2\nb,3\nb,4\n",
      ["g", "x"],
      4,
      /lines 1 to 3/,
    ],
    ["a title over one column", "Heights\n\nx\n1.5\n2.5\n3\n", ["x"], 3, /skipped line 1/],
    ["spaces in the only name", "height in cm\n1.5\n2.5\n", ["height in cm"], 2, /^$/],
    ["one column with decimal commas", "x\n1,5\n2,25\n3\n4,5\n", ["x"], 4, /^$/],
    ["lists inside cells", "n,tags\n1,a;b;c\n2,d;e;f\n3,g;h;i\n", ["n", "tags"], 3, /^$/],
    ["commas in names and numbers", "x, cm;y, kg\n1,5;2,5\n3,5;4,5\n", ["x, cm", "y, kg"], 2, /^$/],
    ["repeated names", "u,u,u_2\n1,2,3\n", ["u", "u_3", "u_2"], 1, /column 2 \("u"\) is now "u_3"/],
    [
      "dates over numbers",
      "site,2024-01-31,2024-02-29\nA,1,2\nB,3,4\n",
      ["site", "2024-01-31", "2024-02-29"],
      2,
      /--no-header/,
    ],
    ["doses over numbers", "20 mg,10 mg\n11,22\n13,24\n", ["20 mg", "10 mg"], 2, /--no-header/],
    ["a gap over a units row", `g,,y\n-,mm,kg\n${BODY}`, ["g", "column2", "y"], 4, /row of units/],
  ];
  for (const [title, text, names, rows, warning] of cases) {
    it(title, async () => {
      const table = await read(text);
      assert.deepEqual([namesOf(table), table.rows], [names, rows]);
      assert.match(warningsOf(table), warning);
    });
  }

  it("obeys --skip, --header, --no-header and --delimiter", async () => {
    assert.deepEqual(namesOf(await read(`"Odd" title\n${CLEAN}`, { skip: 1 })), ["g", "x", "y"]);
    assert.deepEqual(namesOf(await read(BODY, { header: true })), ["a", "1.5", "10"]);
    assert.equal((await read("Ann,Bo\nBo,Cy\n", { header: false })).rows, 2);
    assert.deepEqual(namesOf(await read("a;b,c\n1;2,3\n", { delimiter: "comma" })), ["a;b", "c"]);
  });

  it("refuses options that make no sense", async () => {
    for (const [options, pattern] of [
      [{ delimiter: ":" }, /--delimiter.*semicolon/],
      [{ decimal: ";" }, /--decimal/],
      [{ skip: -1 }, /--skip/],
      [{ skip: 99 }, /empty after the 99 lines/],
      [{ dateFormat: "ydm" }, /--date-format/],
      [{ missing: "NA" }, /--missing/],
      [{ delimeter: "," }, /Did you mean "delimiter"/],
    ]) {
      await assert.rejects(read(CLEAN, options), refusal(pattern));
    }
  });
});

describe("rows that are data, whatever they look like", () => {
  it("keeps a company named Total, with a warning", async () => {
    const table = await read("firm,x\nShell,5\nBP,7\nEni,2\nTotal,6\n");
    assert.equal(table.rows, 4);
    assert.match(warningsOf(table), /line 5.*read as data/);
  });

  it("keeps a last row whose group has rows above it", async () => {
    assert.equal((await read("g,x\nall,1\nsome,2\nall,3\n")).rows, 3);
  });

  it("points out subtotals", async () => {
    const table = await read("g,x\na,1\na,2\na Total,3\nb,4\nb,5\nSubtotal,9\nc,1\n");
    assert.match(warningsOf(table), /named as a total was read as data, on lines 4 and 7/);
  });

  it("keeps small counts that add up by chance", async () => {
    assert.equal((await read("x,y\n1,1\n1,2\n1,1\n1,1\n4,5\n")).rows, 5);
  });

  it("keeps a first row of missing cells, and blames a first row of words", async () => {
    assert.equal((await read(`g,x,y\nc,NA,n/a\n${BODY}`)).rows, 5);
    for (const row of ["a,mm,kg", "c,failed,failed", ",failed,failed"]) {
      assert.equal((await read(`g,x,y\n${row}\n${BODY}`)).columns[1].fault.row, 0);
    }
  });

  it("does not take a stray word after a blank line for the header", async () => {
    const table = await read("x\n1.5\n\noops\n2.5\n3.5\n4\n");
    assert.deepEqual([namesOf(table), table.columns[0].fault.row], [["x"], 1]);
  });

  it("keeps a quote in the middle of a cell", async () => {
    assert.deepEqual(cellsOf((await read('g,x\n5" nail,1\n6" nail,2\n')).columns[0]), ['5" nail', '6" nail']);
  });

  it("points out rows that ditto marks have joined", async () => {
    assert.match(warningsOf(await read('g,x\na,1\n",2\n",3\nb,4\n')), /line 3.*look like rows/);
  });
});

describe("rows that are refused", () => {
  const cases = [
    ["too many cells", `${CLEAN}a,1,2,3\n`, /4 cells.*has 3/, 6],
    ["too few cells", `${CLEAN}a,1`, /2 cells.*has 3/, 6],
    ["cells that slipped sideways", `${CLEAN}a,,1,\n`, /4 cells/, 6],
    ["decimal commas without quotes", "g,x\na,1,5\nb,2,5\nc,3,5\n", /3 cells.*quotes/, 2],
    ["a header with too many names", `g,x,y,z\n${BODY}`, /3 cells.*has 4/, 2],
    ["a ragged row that a sheet has padded", `${CLEAN.replaceAll("\n", ",\n")}a,1,2,3\n`, /more cells than/, 6],
    ["a row after line breaks in quotes", 'g,x\n"a\nb\r\nc",1\nd,2\ne,3,4\nf,5\n', /3 cells/, 6],
    ["another delimiter far down", `${CLEAN}${BODY.repeat(5000)}a;1;2\n`, /1 cell/, 20_006],
    ["a quote that never closes", `${CLEAN}"a,1,2\nb,3,4\n`, /never closes/, 6],
    ["text after a closing quote", `${CLEAN}"big" a,1,2\n"b",3,4\n`, /quote/, 6],
    ["a header that lacks a name, over first cells that repeat", "g\tx\n1\ta\t1.5\n1\tb\t2.5\n", /row names/, 2],
    ["a header alone", "g,x\n\n", /no data rows/],
  ];
  for (const [title, text, pattern, line] of cases) it(title, () => assert.rejects(read(text), refusal(pattern, line)));
});
