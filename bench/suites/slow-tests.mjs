// The tests that do much work for each resample, and rows that repeat.
import { listTests, tableFrom } from "nullbench";
import { Random } from "nullbench/plugin";
import { normalData, numpyMmd, ours, report } from "../harness.mjs";
import { workload } from "../workloads.mjs";

const tests = await listTests();
const unit = numpyMmd(normalData(4000, 20))?.seconds;
const IN_UNITS = "times as long as the NumPy MMD test";

for (const [id, rows, atMost] of unit
  ? [
      ["neighbour-rank", 600, 8],
      ["wasserstein", 600, 2],
      ["conditional-independence", 2000, 5],
    ]
  : []) {
  const { table, ...settings } = workload(
    tests.find((test) => test.id === id),
    rows,
  );
  const { seconds } = await ours(id, { table }, settings, 1);
  report(`${id}, ${rows} x 20`, seconds / unit, IN_UNITS, { atMost }, `${seconds.toFixed(1)} s`);
}

const copula = async (rows) =>
  (
    await ours(
      "copula-kernel",
      normalData(rows, 2),
      { roles: { columns: ["x0", "x1"] }, options: { resamples: 99 } },
      1,
    )
  ).seconds;
const [few, many] = [await copula(3000), await copula(30_000)];
report(
  "copula-kernel, 30,000 x 2",
  many / few,
  "times as long as a tenth as many",
  { atMost: 12 },
  `${many.toFixed(1)} s`,
);

const random = Random.fromSeed(1);
const labels = (first, second, share) =>
  Array.from({ length: 90_000 }, () => (random.uniform() < share ? first : second));
const table = tableFrom({ group: labels("a", "b", 0.5), retained: labels("yes", "no", 0.19) });
for (const id of unit ? ["contingency", "mmd", "mmd-fuse", "mmd-agg", "energy", "wasserstein"] : []) {
  const { seconds } = await ours(id, { table }, { roles: { group: "group", columns: ["retained"] } }, 1);
  report(`${id}, 90,000 rows of yes and no`, seconds / unit, IN_UNITS, { atMost: 1 }, `${seconds.toFixed(2)} s`);
}
