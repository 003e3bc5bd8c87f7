// Reading a file of numbers: against pandas, and against a tenth of the rows.
import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { readTable } from "nullbench";
import { Random } from "nullbench/plugin";
import { peer, report, scratchFile, timed } from "../harness.mjs";

const COLUMNS = 20;
const ROWS_PER_WRITE = 10_000;

function writeNumbers(rows, spell) {
  const path = scratchFile(`${rows}.csv`);
  const random = Random.fromSeed(rows);
  const line = (cell) => `${Array.from({ length: COLUMNS }, cell).join(",")}\n`;
  writeFileSync(
    path,
    line((_, column) => `x${column}`),
  );
  for (let written = 0; written < rows; written += ROWS_PER_WRITE) {
    appendFileSync(path, Array.from({ length: ROWS_PER_WRITE }, () => line(() => spell(random.normal()))).join(""));
  }
  return path;
}

const timeReading = (path) =>
  timed(async () => (await readTable(path)).columns.at(-1).values.reduce((sum, value) => sum + value));

for (const [digits, spell] of [
  ["6 decimals", (value) => value.toFixed(6)],
  ["17 digits", String],
]) {
  const [shortFile, longFile] = [50_000, 500_000].map((rows) => writeNumbers(rows, spell));
  const short = await timeReading(shortFile);
  const long = await timeReading(longFile);
  const what = `reading 500,000 x 20 with ${digits}`;
  const compare = (against, { seconds }, atMost) =>
    report(
      `${what}, against ${against}`,
      long.seconds / seconds,
      "times as long",
      { atMost },
      `${long.seconds.toFixed(2)} s against ${seconds.toFixed(2)} s`,
    );

  compare("50,000 rows", short, 15);
  const pandas = peer("pandas", "read_csv.py", [longFile]);
  if (pandas) {
    if (Math.abs(pandas.statistic - long.value) > 1e-6)
      throw new Error(`${what}: we summed ${long.value}, pandas ${pandas.statistic}.`);
    compare("pandas' read_csv", pandas, 3);
  }
  rmSync(longFile);
}
