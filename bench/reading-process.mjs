// Reads a file in a process of its own, and prints the processor time and the sum of the last column.
import { readTable } from "nullbench";

const start = process.cpuUsage();
const { columns } = await readTable(JSON.parse(process.argv[2]).file);
const { user, system } = process.cpuUsage(start);
const statistic = columns.at(-1).values.reduce((sum, value) => sum + value);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, statistic }));
