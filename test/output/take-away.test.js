import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { listTests, readTable, run } from "nullbench";
import Papa from "papaparse";
import { commandFor, libraryCodeFor } from "../../src/output/code.js";
import { csvOf, scoreSheet, sheetsOf } from "../../src/output/csv.js";
import { markdownOf } from "../../src/output/paper/markdown.js";
import { ROOT } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { itInShell, linkPackage } from "../kit/system.js";

const GROUPS = ["-1+1", "=cmd|' /C calc'!A0"];
const COLUMNS = ['@it\'s, "odd"', "$(touch made) `touch made` <b>[x](y)"];

describe("a result to take away", () => {
  const folder = temporaryFolder();
  const request = {
    test: "mmd",
    files: ["-my data.csv"],
    roles: { group: "--arm", levels: GROUPS, columns: COLUMNS },
    options: { resamples: "99", standardize: true },
    reading: { delimiter: "\t", header: true, missing: ["-999"] },
    seed: -3,
    alpha: 0.1,
  };
  let result, test;
  before(async () => {
    const data = Array.from({ length: 30 }, (_, row) => [
      GROUPS[row % 2],
      Math.sin(row),
      row === 4 ? -999 : Math.cos(row) - 3 * (row % 2),
    ]);
    const path = folder.write(request.files[0], Papa.unparse([["--arm", ...COLUMNS], ...data], { delimiter: "\t" }));
    const { roles, options, seed, alpha, reading } = request;
    result = await run("mmd", await readTable(path, reading), { roles, options, seed, alpha });
    test = (await listTests()).find(({ id }) => id === "mmd");
  });

  itInShell("as a command gives the same result in a shell, and runs nothing else", () => {
    const script = `nullbench() { node "${ROOT}/dist/cli.js" "$@" --json; }; ${commandFor(request, "posix")}`;
    assert.deepEqual(JSON.parse(execFileSync("sh", ["-c", script], { cwd: folder.path, stdio: "pipe" })), result);
    assert.deepEqual(readdirSync(folder.path), request.files);
  });

  it("is quoted for PowerShell by its own rules", () => {
    const command = commandFor({ test: "mmd", files: ["it’s $a.csv"], roles: { columns: ["a", "b's"] } }, "powershell");
    assert.equal(command, "nullbench run mmd 'it’’s $a.csv' --columns 'a,b''s'");
  });

  it("as library code gives the same verdict", () => {
    linkPackage(folder.path);
    const script = folder.write("script.mjs", libraryCodeFor(request));
    assert.equal(
      execFileSync(process.execPath, [script], { cwd: folder.path, encoding: "utf8" }),
      `${result.verdict}\n`,
    );
  });

  it("as CSV keeps numbers and lines, and holds no formula", () => {
    const sheets = sheetsOf(result).map((sheet) => Papa.parse(csvOf(sheet).trim(), { delimiter: "," }).data);
    const risky = sheets.flat(2).filter((cell) => /^[=+\-@]/.test(cell));
    assert.ok(risky.length > 0 && risky.every((cell) => Number.isFinite(Number(cell))));
    const [head, ...points] = sheets.find(([head, ...rows]) => head[0] === "Line" && rows.length === 29);
    assert.ok(head.includes(`'${COLUMNS[0]}`));
    assert.deepEqual(points.find(([line]) => line === "3").slice(0, 2), ["3", `'${GROUPS[1]}`]);
  });

  it("has every row's score only on request, by its line, and the table's extremes among them", async () => {
    const table = await readTable("examples/data/deliveries.csv");
    const [plain, whole] = await Promise.all(
      [false, true].map((rowScores) =>
        run("mmd", table, { roles: { group: "planner" }, options: { resamples: 19 }, rowScores }),
      ),
    );
    assert.deepEqual(plain.rowScores, { name: "Witness", count: table.rows });
    assert.doesNotMatch(JSON.stringify(plain), /excerptOf/);
    const [, ...rows] = scoreSheet(whole).rows;
    assert.deepEqual(
      rows.map(([, line]) => line),
      [...table.lines],
    );
    const [{ cells, row }] = plain.diagnostics.find(({ kind }) => kind === "table").rows;
    assert.deepEqual(
      rows.find(([, line]) => line === row.line),
      ["deliveries.csv", row.line, "old", cells[1]],
    );
  });

  it("as Markdown keeps the user's text as text, and has the warnings", () => {
    const markdown = markdownOf({ result, tests: [test] });
    assert.ok(markdown.includes("\\<b\\>\\[x\\](y)") && markdown.includes("cmd\\|"));
    assert.match(markdown, /Check before you publish\n\n- .*1 /);
  });
});
