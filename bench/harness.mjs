// What the benchmarks share: seeded data, timing, peers and the lines of the report.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { run, tableFrom } from "nullbench";
import { createMatrix, columnOf, Random } from "nullbench/plugin";

const REPEATS = 3;
const ONE_THREAD = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

const scratch = mkdtempSync(join(tmpdir(), "nullbench-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const scratchFile = (name) => join(scratch, name);
export const benchFile = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Standard normal columns x0, x1, … and a column `group`: a for the first half of the rows, b for the rest; or more groups. */
export function normalData(rows, columns, shift = 0, groups = 2) {
  const random = Random.fromSeed(rows + columns);
  const matrix = createMatrix(rows, columns, (row) => random.normal() + (row < rows / 2 ? 0 : shift));
  const names = Array.from({ length: columns }, (_, column) => `x${column}`);
  const group = Array.from({ length: rows }, (_, row) => "abc"[Math.floor((Math.max(2, groups) * row) / rows)]);
  const table = tableFrom({
    group,
    ...Object.fromEntries(names.map((name, column) => [name, columnOf(matrix, column)])),
  });
  return { matrix, names, table };
}

/** The best of a few runs, in seconds, and the last one's value. */
export async function timed(work, repeats = REPEATS) {
  let best = Infinity;
  let value;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    value = await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return { seconds: best, value };
}

/** Each side's best result. The sides take turns, so that a slow spell of the machine does not fall on one of them. */
export async function inTurns(rounds, ...sides) {
  const best = [];
  for (let round = 0; round < rounds; round++) {
    for (const [index, side] of sides.entries()) {
      const result = await side();
      if (!(best[index]?.seconds < result?.seconds)) best[index] = result;
    }
  }
  return best;
}

/** A whole library call on one thread. Like the peers, it starts from numbers in memory and draws no charts. */
export async function ours(test, { table }, settings, repeats) {
  const { seconds, value } = await timed(
    () => run(test, table, { threads: 1, diagnostics: false, ...settings }),
    repeats,
  );
  return { seconds, statistic: value.statistic, result: value };
}

const PEERS = {
  numpy: {
    commands: ["/usr/bin/python3", "python3"],
    probe: ["-c", "import numpy"],
    hint: "python3-numpy libopenblas0-pthread",
  },
  scipy: { commands: ["/usr/bin/python3", "python3"], probe: ["-c", "import scipy"], hint: "python3-scipy" },
  pandas: { commands: ["/usr/bin/python3", "python3"], probe: ["-c", "import pandas"], hint: "python3-pandas" },
  openpyxl: {
    commands: ["/usr/bin/python3", "python3"],
    probe: ["-c", "import pandas, openpyxl"],
    hint: "python3-pandas python3-openpyxl",
  },
  vegan: { commands: ["Rscript"], probe: ["-e", "library(vegan)"], hint: "r-cran-vegan" },
  energy: { commands: ["Rscript"], probe: ["-e", "library(energy)"], hint: "r-cran-energy" },
};

/** Runs a script of bench/peers on one thread. It prints JSON with its own best `seconds`. Undefined if it is missing. */
export function peer(needs, script, args) {
  const { commands, probe, hint } = PEERS[needs];
  const command = commands.find((candidate) => spawnSync(candidate, probe).status === 0);
  if (!command) return void console.log(`skipped ${script}: ${needs} is missing. On Debian: apt-get install ${hint}`);
  const { status, stdout, stderr } = spawnSync(command, [benchFile(`peers/${script}`), ...args.map(String)], {
    encoding: "utf8",
    env: { ...process.env, ...ONE_THREAD },
  });
  if (status !== 0) throw new Error(`${script} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** The arguments that hand a peer the same numbers: a file of 64-bit floats, row after row, and its shape. */
export function handOver({ matrix: { rows, columns, values } }) {
  const file = scratchFile(`${rows}x${columns}.f64`);
  writeFileSync(file, values);
  return [file, rows, columns];
}

/** The yardstick of several targets. */
export const numpyMmd = (data, type = "float64") => peer("numpy", "mmd.py", [...handOver(data), 999, type]);

export function measureProcess(script, request) {
  const args = [benchFile(script), JSON.stringify(request)];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`${request.test} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** The time and the peak memory of a fresh process that makes the data and runs one test on all cores. */
export const inFreshProcess = (test, rows, columns, settings) =>
  measureProcess("fresh-process.mjs", { test, rows, columns, settings });

/** The same for a process that reads its data from a file. `settings` name the test. */
export const onFileInFreshProcess = (file, settings) => measureProcess("file-process.mjs", { ...settings, file });

const figure = (value) => Number(value.toPrecision(3));

/** One line of the report. `target` is `{ atLeast }` or `{ atMost }`; a miss makes the exit status 1. */
export function report(what, value, unit, { atLeast = -Infinity, atMost = Infinity } = {}, note = "") {
  const met = value >= atLeast && value <= atMost;
  const bound = atLeast > -Infinity ? `at least ${atLeast}` : atMost < Infinity && `at most ${atMost}`;
  console.log(
    `${met ? "ok    " : "MISSED"} ${what}: ${figure(value)} ${unit}${bound ? ` (target: ${bound})` : ""}${note && `; ${note}`}`,
  );
  if (!met) process.exitCode = 1;
}

/** The memory of a large input, and its time against that of a tenth of it. */
export function reportGrowth(what, tenth, whole) {
  report(`${what}, peak memory of the process`, whole.megabytes, "MB", { atMost: 1000 });
  const seconds = `${whole.seconds.toFixed(1)} s against ${tenth.seconds.toFixed(1)} s`;
  report(what, whole.seconds / tenth.seconds, "times as long as a tenth as many", { atMost: 15 }, seconds);
}

/** How many times as fast we are. A peer that computes another statistic would make the ratio meaningless. */
export function reportSpeedUp(what, us, them, target) {
  if (!them) return;
  if (Math.abs(us.statistic - them.statistic) > 1e-4 * Math.abs(them.statistic) + 1e-9) {
    throw new Error(`${what}: we found ${us.statistic}, the peer ${them.statistic}.`);
  }
  report(
    what,
    them.seconds / us.seconds,
    "times as fast",
    target,
    `${figure(us.seconds)} s against ${figure(them.seconds)} s`,
  );
}
