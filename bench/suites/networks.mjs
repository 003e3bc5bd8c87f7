// A million events, and a hundred networks of 200 nodes, from the file to the charts, against a tenth as many.
import { writeFileSync } from "node:fs";
import { Random } from "nullbench/plugin";
import { onFileInFreshProcess, reportGrowth, scratchFile } from "../harness.mjs";

const NODES = 200;
const PAIRS = Array.from({ length: NODES }, (_, i) => Array.from({ length: i }, (_, j) => `n${i},n${j}`)).flat();
const stamp = (random) => new Date(1.7e12 + 1000 * random.integer(3e7)).toISOString();

const kinds = [
  {
    what: "1,000,000 events",
    size: 1_000_000,
    settings: { test: "point-process", roles: { group: "group", time: "time" } },
    header: "group,time",
    lines: (random, row) => `${"ab"[row % 2]},${stamp(random)}\n`,
  },
  {
    what: "1,000,000 events among 50 individuals, 99 resamples",
    size: 1_000_000,
    settings: {
      test: "longitudinal-network",
      roles: { from: "from", to: "to", time: "time" },
      options: { resamples: 99 },
    },
    header: "from,to,time",
    lines: (random) => `${PAIRS[random.integer((50 * 49) / 2)]},${stamp(random)}\n`,
  },
  {
    what: `100 networks of ${NODES} nodes`,
    size: 100,
    settings: {
      test: "mesoscale",
      roles: { group: "group", network: "network", from: "from", to: "to", weight: "weight" },
      options: { rows: Array.from({ length: 20 }, (_, node) => `n${node}`) },
    },
    header: "group,network,from,to,weight",
    lines: (random, network) =>
      PAIRS.map((pair) => `${"ab"[network % 2]},s${network},${pair},${random.normal().toFixed(3)}\n`).join(""),
  },
];

function measure({ settings, header, lines }, size) {
  const [random, file] = [Random.fromSeed(size), scratchFile(`${settings.test}-${size}.csv`)];
  writeFileSync(file, `${header}\n${Array.from({ length: size }, (_, at) => lines(random, at)).join("")}`);
  return onFileInFreshProcess(file, settings);
}

for (const kind of kinds) {
  reportGrowth(`${kind.settings.test}, ${kind.what}`, measure(kind, kind.size / 10), measure(kind, kind.size));
}
