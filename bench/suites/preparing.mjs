// Each step of preparing, on ten times the rows.
import { readTable } from "nullbench";
import { Random } from "nullbench/plugin";
import { report, timed } from "../harness.mjs";
import { bundled } from "../sources.mjs";

const ROWS = 50_000;
const { prepareTables } = await bundled("src/engine/run/tables.ts");
const { rankColumns } = await bundled("src/table/prepare/transform.ts");

async function tablesOf(rows) {
  const random = Random.fromSeed(rows);
  const read = (name, header, cellsAt) =>
    readTable({ name, text: [header, ...Array.from({ length: rows }, (_, row) => cellsAt(row))].join("\n") });
  const number = () => (1 + 100 * random.uniform()).toFixed(2);
  return {
    tables: [await read("data", "id,site,a,b,c", (row) => [`k${row}`, "xyz"[row % 3], number(), number(), number()])],
    join: await read("sheet", "id,arm", (row) => [`k${rows - 1 - row}`, "uv"[row % 2]]),
    sideTables: {},
  };
}

const spec = { roles: [{ name: "columns" }] };
const step = (request) => (read) =>
  prepareTables({ ...read, join: request.join && read.join }, request, { spec, warn() {} });
const STEPS = {
  transpose: step({ transpose: true }),
  join: step({ join: "sheet" }),
  stack: step({ stack: ["a", "b"] }),
  derive: step({ derive: { d: "log(a) - b / c" } }),
  where: step({ conditions: ["a>50", "site!=z"] }),
  cut: step({ cut: { a: ["median"] } }),
  log: step({ transform: "log" }),
  clr: step({ transform: "clr" }),
  rank: ({ tables }) => rankColumns(tables, ["a"], [{ file: 0, rows: Int32Array.from(tables[0].lines.keys()) }]),
};

for (const [name, work] of Object.entries(STEPS)) {
  // A table has at most 100,000 columns.
  const rows = name === "transpose" ? ROWS / 10 : ROWS;
  const times = [];
  for (const size of [rows, 10 * rows]) {
    const read = await tablesOf(size);
    times.push((await timed(() => work(read))).seconds);
  }
  const note = `${times[1].toFixed(2)} s for ${10 * rows} rows`;
  report(name, times[1] / times[0], "times as long as on a tenth of the rows", { atMost: 20 }, note);
}
