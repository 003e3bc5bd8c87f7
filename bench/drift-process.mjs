// Checks two files for drift in a process of its own. The time leaves out the reading, and the memory does not.
import { drift, readTable } from "nullbench";

const [old, current] = JSON.parse(process.argv[2]).files;
const tables = [await readTable(old), await readTable(current)];
const start = performance.now();
await drift(...tables, { diagnostics: false });
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
