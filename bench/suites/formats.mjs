// Parquet against the same table as CSV, and a workbook against pandas. Times are processor times of fresh processes.
import { spawnSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { parquetWriteFile } from "hyparquet-writer";
import { Random } from "nullbench/plugin";
import { benchFile, inTurns, measureProcess, peer, report, reportSpeedUp, scratchFile } from "../harness.mjs";

const NAMES = Array.from({ length: 20 }, (_, column) => `x${column}`);
const ROWS_PER_WRITE = 10_000;
const SCHEMAS = "http://schemas.openxmlformats.org";

/** Six decimals, which is the quicker kind of CSV file. */
function numbers(rows) {
  const random = Random.fromSeed(rows);
  return NAMES.map(() => Float64Array.from({ length: rows }, () => Math.round(random.normal() * 1e6) / 1e6));
}

function writeCsv(columns) {
  const file = scratchFile("numbers.csv");
  writeFileSync(file, `${NAMES.join()}\n`);
  for (let first = 0; first < columns[0].length; first += ROWS_PER_WRITE) {
    const line = (_, row) => `${columns.map((values) => values[first + row]).join()}\n`;
    appendFileSync(file, Array.from({ length: ROWS_PER_WRITE }, line).join(""));
  }
  return file;
}

function writeParquet(columns) {
  const filename = scratchFile(`${columns.length}.parquet`);
  const columnData = columns.map((data, at) => ({ name: NAMES[at], data, type: "DOUBLE", encoding: "PLAIN" }));
  const group = Array.from(columns[0], (_, row) => "ab"[row % 2]);
  parquetWriteFile({ filename, columnData: [{ name: "group", data: group }, ...columnData] });
  return filename;
}

function writeWorkbook(columns) {
  const rowXml = (cells, line) =>
    `<row r="${line}">${cells.map((cell, at) => `<c r="${String.fromCharCode(65 + at)}${line}"${cell}</c>`).join("")}</row>`;
  const header = rowXml(
    NAMES.map((name) => ` t="inlineStr"><is><t>${name}</t></is>`),
    1,
  );
  const rows = Array.from(columns[0], (_, row) =>
    rowXml(
      columns.map((values) => `><v>${values[row]}</v>`),
      row + 2,
    ),
  );
  const link = (kind, target) =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="r1" ` +
    `Type="${SCHEMAS}/officeDocument/2006/relationships/${kind}" Target="${target}"/></Relationships>`;
  const main = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
  const parts = {
    "[Content_Types].xml":
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Override PartName="/xl/workbook.xml" ` +
      'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>',
    "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml":
      `<workbook ${main} xmlns:r="${SCHEMAS}/officeDocument/2006/relationships">` +
      '<sheets><sheet name="Data" sheetId="1" r:id="r1"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": link("worksheet", "sheet.xml"),
    "xl/sheet.xml": `<worksheet ${main}><dimension ref="A1:T${rows.length + 1}"/><sheetData>${header}${rows.join("")}</sheetData></worksheet>`,
  };
  const file = scratchFile("numbers.xlsx");
  writeFileSync(
    file,
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 }),
  );
  return file;
}

const reading = (file) => measureProcess("reading-process.mjs", { test: "reading", file });

/** Through the command line, since the library's `readTable` cannot know which columns a test will use. */
function peakMegabytes(file) {
  const hook = 'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';
  const test = ["run", "mmd-linear", file, "--group", "group", "--columns", "x0,x1", "--threads", "1"];
  // Through a shell that forks, since Linux hands a process's peak on to the program that replaces it.
  const command = [process.execPath, "--import", hook, benchFile("../dist/cli.js"), ...test];
  const { status, stderr } = spawnSync("sh", ["-c", '"$@"; exit $?', "sh", ...command], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return (Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)[1]) * 1024) / 1e6;
}

const columns = numbers(1_000_000);
const [csv, parquet, narrow] = [writeCsv(columns), writeParquet(columns), writeParquet(columns.slice(0, 2))];
const times = await inTurns(
  2,
  () => reading(parquet),
  () => reading(csv),
);
reportSpeedUp("Parquet of 1,000,000 x 20, against the same numbers as CSV", ...times, { atLeast: 1 });
const [wide, alone] = [parquet, narrow].map(peakMegabytes);
const memory = `${wide.toFixed(0)} MB against ${alone.toFixed(0)} MB`;
report(
  "a test of 2 of those columns, against a file of only these",
  wide / alone,
  "times the memory",
  { atMost: 1.25 },
  memory,
);

const workbook = writeWorkbook(numbers(100_000));
const pandas = peer("openpyxl", "read_excel.py", [workbook]);
reportSpeedUp("a workbook of 100,000 x 20, against pandas with openpyxl", reading(workbook), pandas, { atLeast: 1 });
