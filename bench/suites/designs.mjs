// What a design adds to the time of a test, and the memory of many rows from few subjects.
import { writeFileSync } from "node:fs";
import { tableFrom } from "nullbench";
import { columnOf } from "nullbench/plugin";
import { inTurns, normalData, onFileInFreshProcess, ours, report, scratchFile } from "../harness.mjs";
import { chosenTests } from "../workloads.mjs";

const [ROWS, COLUMNS] = [4000, 10];
const GROUPS = [
  "mmd",
  "energy",
  "mmd-fuse",
  "mean-difference",
  "kfda",
  "kernel-quantile",
  "edge-count",
  "rise",
  "c2st",
];
const BLOCKS = ["hsic", "distance-covariance"];

const DESIGNS = {
  pairs: { roles: { subject: "pair" }, align: true },
  clusters: { roles: { subject: "cluster" } },
  strata: { roles: { strata: ["batch"] }, align: true },
  series: { roles: { series: "step" } },
};

const { matrix, names } = normalData(ROWS, COLUMNS);
const labels = (labelOf) => Array.from({ length: ROWS }, (_, row) => labelOf(row));
const variables = Object.fromEntries(names.map((name, column) => [name, columnOf(matrix, column)]));
const group = labels((row) => (2 * row < ROWS ? "a" : "b"));
const plainTable = tableFrom({ group, ...variables });
const table = tableFrom({
  group,
  ...variables,
  pair: labels((row) => `p${row % (ROWS / 2)}`),
  // Of 3 and 5 rows, so that the groups' sizes vary from draw to draw.
  cluster: labels((row) => `c${2 * (row >> 3) + Number(row % 8 > 2)}`),
  batch: labels((row) => `b${row % 10}`),
  step: labels((row) => row),
});

const cases = [
  ...GROUPS.map((id) => [id, "10 columns", { group: "group", columns: names }]),
  ...["energy", "wasserstein"].map((id) => [id, "1 column", { group: "group", columns: [names[0]] }]),
  ...BLOCKS.map((id) => [id, "5 and 5 columns", { blocks: [names.slice(0, 5), names.slice(5)] }]),
  ["distance-covariance", "1 and 1 column", { blocks: [[names[0]], [names[1]]] }],
];
const tests = await chosenTests();
for (const [id, shape, roles] of cases) {
  const test = tests.find((other) => other.id === id);
  if (!test) continue;
  // The plain test permutes too, whatever its default.
  const options = test.designs.options?.calibration ? { calibration: "permutation" } : {};
  const [plain, ...designed] = await inTurns(
    3,
    () => ours(id, { table: plainTable }, { roles, options }, 1),
    ...Object.values(DESIGNS).map(
      (design) => () => ours(id, { table }, { ...design, roles: { ...roles, ...design.roles }, options }, 1),
    ),
  );
  const ratios = designed.map(({ seconds }) => seconds / plain.seconds);
  const each = Object.keys(DESIGNS).map((name, place) => `${name} ${ratios[place].toFixed(2)}`);
  const note = `${each.join(", ")}; plain ${plain.seconds.toFixed(2)} s`;
  report(
    `${id}, 4,000 rows of ${shape}, slowest design`,
    Math.max(...ratios),
    "times the plain test",
    { atMost: 1.3 },
    note,
  );
}

const MANY = 100_000;
const large = normalData(MANY, 5).matrix;
const line = (row) => {
  const subject = Math.floor((20 * row) / MANY);
  return [`s${subject}`, "ab"[subject % 2], "abcd"[subject % 4], ...large.values.subarray(5 * row, 5 * row + 5)].join();
};
const file = scratchFile("subjects.csv");
writeFileSync(
  file,
  ["subject,two,four,v,w,x,y,z", ...Array.from({ length: MANY }, (_, row) => line(row)), ""].join("\n"),
);
for (const [test, groups] of [
  ["mmd", "two"],
  ["energy", "two"],
  ["energy", "four"],
  ["mean-difference", "two"],
]) {
  if (!tests.some(({ id }) => id === test)) continue;
  const { megabytes, seconds } = onFileInFreshProcess(file, { test, roles: { group: groups, subject: "subject" } });
  report(
    `${test}, 100,000 rows from 20 subjects in ${groups} groups`,
    megabytes,
    "MB at the peak",
    { atMost: 1000 },
    `${seconds.toFixed(1)} s`,
  );
}
