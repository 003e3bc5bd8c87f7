// The tests that need no resampling, on as many rows as they are meant for.
import { inFreshProcess, report } from "../harness.mjs";

for (const [test, rows, options] of [
  ["mmd-linear", 1_000_000, {}],
  ["mmd-linear", 1_000_000, { blockSize: "sqrt" }],
  ["block-kernel", 1_000_000, {}],
  ["cross-mmd", 100_000, {}],
]) {
  const { megabytes, seconds } = inFreshProcess(test, rows, 10, { roles: { group: "group" }, options });
  const name = [test, ...Object.entries(options).map((entry) => entry.join("="))].join(" ");
  const what = `${name}, ${rows.toLocaleString("en")} x 10, peak memory of the process`;
  report(what, megabytes, "MB", { atMost: 1000 }, `${seconds.toFixed(1)} s`);
}
