import { handOver, inTurns, normalData, ours, peer, report, reportSpeedUp } from "../harness.mjs";

// Both sides take a time in proportion to it, and the usual 999 would keep NumPy busy for most of a minute.
const resamples = 199;

const data = normalData(2000, 5);
const [us, numpy] = await inTurns(
  2,
  () => ours("change-point", data, { options: { resamples, maxChanges: 1 } }, 1),
  () => peer("numpy", "change_point.py", [...handOver(data), resamples]),
);
reportSpeedUp(`change-point, 2,000 x 5, ${resamples} permutations, against NumPy`, us, numpy, { atLeast: 5 });

const ROWS = 100_000;
const { seconds, result } = await ours("change-point", normalData(ROWS, 5, 0.2), {}, 1);
const miss = Math.abs(result.details.changes[0].position - (ROWS / 2 + 1));
report("change-point, 100,000 x 5 with one change, on one thread", seconds, "s", { atMost: 60 });
report("its change lies", miss, "rows from the true place", { atMost: 100 });
report("peak memory of the process", process.resourceUsage().maxRSS / 1024, "MB", { atMost: 1000 });
