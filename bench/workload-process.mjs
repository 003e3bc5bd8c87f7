// One test on one workload, in a process of its own: its time, and the memory that it adds to a warm process.
import { listTests, run } from "nullbench";
import { workload } from "./workloads.mjs";

const [WARMING_ROWS, WARMING_COLUMNS] = [100, 20];

const { test: id, rows, columns, threads, brief } = JSON.parse(process.argv[2]);
const test = (await listTests()).find((other) => other.id === id);
const runOn = ({ table, ...settings }) => run(id, table, { ...settings, threads, diagnostics: false });

await runOn(workload(test, WARMING_ROWS, brief, columns && Math.min(columns, WARMING_COLUMNS)));
const job = workload(test, rows, brief, columns);
const [started, busy, before] = [performance.now(), process.cpuUsage(), process.memoryUsage.rss()];
// Making the data may have set the process's own record, so the peak is watched for. The run is on another thread.
let peak = before;
const watch = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 5);
await runOn(job);
clearInterval(watch);
const seconds = (performance.now() - started) / 1000;
console.log(
  JSON.stringify({ seconds, busySeconds: process.cpuUsage(busy).user / 1e6, megabytes: (peak - before) / 1e6 }),
);
