// A million comparisons of 200 items, from the file to the charts, against a tenth as many.
import { writeFileSync } from "node:fs";
import { Random } from "nullbench/plugin";
import { onFileInFreshProcess, reportGrowth, scratchFile } from "../harness.mjs";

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
  return onFileInFreshProcess(file, { test, roles: { group: "group", ...roles } });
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
  reportGrowth(
    `${kind.test}, 1,000,000 comparisons of ${ITEMS} items`,
    measure(kind, 100_000),
    measure(kind, 1_000_000),
  );
}
