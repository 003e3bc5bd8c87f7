// A million comparisons of 200 items, from the file to the charts, against a tenth as many.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { Random } from "nullbench/plugin";
import { benchFile, report, scratchFile } from "../harness.mjs";

const ITEMS = 200;

/** Lists of `length` items, with their names joined by `separator`. */
function measure({ test, header, roles, length, separator }, comparisons) {
  const random = Random.fromSeed(comparisons);
  const lines = Array.from({ length: comparisons / ((length * (length - 1)) / 2) }, (_, row) => {
    const names = Array.from(random.sample(ITEMS, length), (item) => `item${item}`);
    return `${"ab"[row % 2]},${names.join(separator)}\n`;
  });
  const file = scratchFile(`${test}-${comparisons}.csv`);
  writeFileSync(file, `group,${header}\n${lines.join("")}`);
  const request = JSON.stringify({ test, file, roles: { group: "group", ...roles } });
  return JSON.parse(execFileSync(process.execPath, [benchFile("file-process.mjs"), request]));
}

for (const kind of [
  {
    test: "pairwise-preference",
    header: "won,lost",
    roles: { winner: "won", loser: "lost" },
    length: 2,
    separator: ",",
  },
  { test: "ranking-preference", header: "order", roles: { ranking: "order" }, length: 5, separator: ">" },
]) {
  const [tenth, whole] = [measure(kind, 100_000), measure(kind, 1_000_000)];
  const what = `${kind.test}, 1,000,000 comparisons of ${ITEMS} items`;
  report(`${what}, peak memory of the process`, whole.megabytes, "MB", { atMost: 1000 });
  const seconds = `${whole.seconds.toFixed(1)} s against ${tenth.seconds.toFixed(1)} s`;
  report(what, whole.seconds / tenth.seconds, "times as long as a tenth as many", { atMost: 15 }, seconds);
}
