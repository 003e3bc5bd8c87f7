import { normalData, ours } from "./harness.mjs";

const { test, rows, columns, settings } = JSON.parse(process.argv[2]);
const { seconds } = await ours(
  test,
  normalData(rows, columns),
  { threads: undefined, diagnostics: true, ...settings },
  1,
);
console.log(JSON.stringify({ seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
