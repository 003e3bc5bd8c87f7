// A million rows by landmarks: against NumPy's MMD test of 4,000 rows, the same method in NumPy, a tenth of the rows and two threads.
import { handOver, inFreshProcess, inTurns, normalData, numpyMmd, ours, peer, report } from "../harness.mjs";

const [ROWS, COLUMNS] = [1_000_000, 10];
// The two sides draw other landmarks and bandwidths, so only a real difference gives them about the same statistic.
const [SHIFT, AGREEMENT] = [0.05, 0.1];

const names = Array.from({ length: 2 * COLUMNS }, (_, column) => `x${column}`);
const ofGroups = { roles: { group: "group" }, options: { landmarks: 512 } };
const ofBlocks = { roles: { blocks: [names.slice(0, COLUMNS), names.slice(COLUMNS)] }, options: { landmarks: 64 } };
const against = (a, b) => `${a.seconds.toFixed(2)} s against ${b.seconds.toFixed(2)} s`;

const unit = numpyMmd(normalData(4000, 20));
for (const [test, columns, settings] of [
  ["mmd", COLUMNS, ofGroups],
  ["energy", COLUMNS, ofGroups],
  ["hsic", 2 * COLUMNS, ofBlocks],
]) {
  const found = inFreshProcess(test, ROWS, columns, { ...settings, threads: 1, diagnostics: false });
  const what = `${test} landmarks=${settings.options.landmarks}, 1,000,000 x ${columns}`;
  if (unit) report(what, found.seconds / unit.seconds, "units", { atMost: 5 }, against(found, unit));
  report(`${what}, peak memory of the process`, found.megabytes, "MB", { atMost: 1000 });
}

const [data, tenth] = [ROWS, ROWS / 10].map((rows) => normalData(rows, COLUMNS, SHIFT));
const mmdOn = (rows, more) => () => ours("mmd", rows, { ...ofGroups, ...more }, 1);
const small = await ours("mmd", tenth, ofGroups);
const [one, two] = await inTurns(3, mmdOn(data), mmdOn(data, { threads: 2 }));
report("mmd, ten times the rows", one.seconds / small.seconds, "times as long", { atMost: 12 }, against(one, small));
report("mmd, two threads", one.seconds / two.seconds, "times as fast as one", { atLeast: 1.6 }, against(two, one));

const charted = await mmdOn(data, { diagnostics: true })();
report("mmd with its charts and estimates", charted.seconds, "s");

for (const [type, target] of [["float64", { atLeast: 3 }], ["float32"]]) {
  const them = peer("numpy", "landmarks.py", [...handOver(data), 512, 999, type]);
  if (!them) break;
  if (Math.abs(one.statistic / them.statistic - 1) > AGREEMENT)
    throw new Error(`We found ${one.statistic}, the peer ${them.statistic}.`);
  report(`mmd against NumPy in ${type}`, them.seconds / one.seconds, "times as fast", target, against(one, them));
}
