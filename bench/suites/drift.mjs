// The gate against drift on two Parquet files, against SciPy's Kolmogorov-Smirnov test of each column alone.
import { parquetWriteFile } from "hyparquet-writer";
import { columnOf, createMatrix, Random } from "nullbench/plugin";
import { handOver, measureProcess, peer, report, scratchFile } from "../harness.mjs";

const [ROWS, COLUMNS] = [1_000_000, 20];

const random = Random.fromSeed(1);
const matrix = createMatrix(2 * ROWS, COLUMNS, () => random.normal());
const columns = Array.from({ length: COLUMNS }, (_, column) => columnOf(matrix, column));
const files = ["old", "new"].map((name, side) => {
  const filename = scratchFile(`${name}.parquet`);
  const columnData = columns.map((values, at) => ({
    name: `x${at}`,
    data: values.slice(side * ROWS, (side + 1) * ROWS),
    type: "DOUBLE",
    encoding: "PLAIN",
  }));
  parquetWriteFile({ filename, columnData });
  return filename;
});

const what = "drift, two files of 1,000,000 x 20";
const us = measureProcess("drift-process.mjs", { test: "drift", files });
report(`${what}, peak memory of the process`, us.megabytes, "MB", { atMost: 2000 });
const them = peer("scipy", "drift.py", handOver({ matrix }));
const seconds = them && `${us.seconds.toFixed(1)} s against ${them.seconds.toFixed(1)} s`;
if (them) report(what, us.seconds / them.seconds, "times as long as SciPy's ks_2samp", { atMost: 3 }, seconds);
