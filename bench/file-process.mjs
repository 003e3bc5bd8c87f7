// Runs a test on a file in a process of its own, and prints its time and peak memory.
import { readTable, run } from "nullbench";
import { timed } from "./harness.mjs";

const { test, file, ...settings } = JSON.parse(process.argv[2]);
const { seconds } = await timed(async () => run(test, await readTable(file), settings), 1);
console.log(JSON.stringify({ seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
