// The rank tests on a million rows, with their intervals, against SciPy's tests alone.
import { handOver, inTurns, normalData, ours, peer, report } from "../harness.mjs";

const ROWS = 1_000_000;
const [one, two] = [normalData(ROWS, 1), normalData(ROWS, 2)];
const CASES = [
  ["wilcoxon", one, { roles: { group: "group" } }],
  ["kolmogorov-smirnov", one, { roles: { group: "group" } }],
  ["correlation", two, { roles: { columns: two.names }, options: { method: "kendall" } }],
];

for (const [test, data, settings] of CASES) {
  const file = handOver(data);
  const [us, them] = await inTurns(
    2,
    () => ours(test, data, settings),
    () => peer("scipy", "classical.py", [...file, test]),
  );
  if (!them) continue;
  if (Math.abs(us.statistic - them.statistic) > 1e-9 * Math.abs(them.statistic))
    throw new Error(`${test}: we found ${us.statistic}, SciPy ${them.statistic}.`);
  const what = [test, settings.options?.method, "1,000,000 rows"].filter(Boolean).join(", ");
  const seconds = `${us.seconds.toFixed(3)} s against ${them.seconds.toFixed(3)} s`;
  report(what, us.seconds / them.seconds, "times as long as SciPy's test alone", { atMost: 3 }, seconds);
}
