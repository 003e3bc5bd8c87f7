import assert from "node:assert/strict";
import { libraryCodeFor } from "../../../src/output/code.js";
import { runArguments } from "../../../src/output/usage.js";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { nullbench, ROOT } from "../../kit/command-line.js";
import { temporaryFolder } from "../../kit/folder.js";
import { commitAll } from "../../kit/git.js";
import { parquet, workbook } from "./making.js";

const ROWS = Array.from({ length: 12 }, (_, row) => [`s${row}`, Math.sin(row)]);

describe("formats on the command line", () => {
  const folder = temporaryFolder();
  const here = (...args) => nullbench(args, { cwd: folder.path });
  before(() => {
    const faulty = ROWS.map(([id, x], row) => [id, row === 2 ? "oops" : x]);
    folder.write("study.xlsx", workbook({ Pilot: [["id", "x"], ...faulty], Main: [["id", "x"], ...ROWS] }));
    folder.write("arms.xlsx", workbook({ Arms: [["id", "arm"], ...ROWS.map(([id], row) => [id, "ab"[row % 2]])] }));
  });
  const run = ["run", "energy", "study.xlsx", "--join", "arms.xlsx", "--group", "arm", "--json"];

  it("applies --sheet to the data alone, and records it", async () => {
    const { stdout, stderr } = await here(...run, "--sheet", "2");
    assert.deepEqual(
      JSON.parse(stdout || stderr).provenance.files.map(({ reading }) => reading.sheet),
      ["Main", "Arms"],
    );
  });

  it("names the sheet and the cell of a fault", async () =>
    assert.match((await here(...run)).stderr, /study\.xlsx, sheet "Pilot", cell B4: "oops"/));

  it("lists the sheets", async () =>
    assert.match((await here("inspect", "study.xlsx")).stdout, /Sheets\n +1 +Pilot\n +2 +Main/));

  it("takes a list's name for all its columns", async () => {
    folder.write("e.csv", `g,e,e_more\n${ROWS.map(([, x], row) => `${"ab"[row % 2]},[${x} ${row}],${x}\n`).join("")}`);
    const { stdout } = await here("run", "energy", "e.csv", "--group", "g", "--columns", "e", "--json");
    assert.deepEqual(JSON.parse(stdout).provenance.columns, ["e_1", "e_2"]);
  });

  it("loads no reader until its format turns up", () => {
    const loaded = new Set(["cli.js", "worker.js", "library.js"].map((entry) => join(ROOT, "dist", entry)));
    for (const file of loaded) {
      const code = readFileSync(file, "utf8");
      assert.ok(!/sheetData|ARROW:schema|fortran_order|largeListView|weights its cases|key twice/.test(code), file);
      for (const [, path] of code.matchAll(/(?:from|import)\s*"(\.[^"]+\.js)"/g)) loaded.add(join(dirname(file), path));
    }
    assert.ok(loaded.size > 3);
  });

  it("repeats the sheet in copied code", () => {
    const request = { test: "energy", files: ["study.xlsx"], join: "arms.xlsx", reading: { sheet: "Main" } };
    assert.match(runArguments(request).join(" "), /--sheet Main/);
    assert.match(libraryCodeFor(request), /"study.xlsx", {"sheet":"Main"}[^]*readTable\("arms.xlsx"\)/);
  });

  it("compares a Parquet file with its revision in git", async () => {
    folder.write("x.parquet", parquet({ x: ROWS.map(([, x]) => x) }));
    commitAll(folder.path, "First");
    folder.write("x.parquet", parquet({ x: ROWS.map(([, x]) => x + 5) }));
    assert.equal(
      JSON.parse((await here("run", "energy", "x.parquet", "--against=HEAD", "--json")).stdout).reject,
      true,
    );
  });
});
