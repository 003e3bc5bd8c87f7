// PERMANOVA against vegan, and what each distance costs beside the Euclidean one. One thread each.
//
// adonis2 takes minutes for 999 permutations, so it is timed at two small counts, and the line through them is extended.
// With NULLBENCH_BENCH_WHOLE=1 it runs all 999.
import { tableFrom } from "nullbench";
import { columnOf, createMatrix, Random } from "nullbench/plugin";
import { handOver, ours, peer, report, reportSpeedUp } from "../harness.mjs";

const [ROWS, SPECIES, PERMUTATIONS] = [2000, 200, 999];
const TIMED = process.env.NULLBENCH_BENCH_WHOLE ? [PERMUTATIONS] : [9, 59];

const random = Random.fromSeed(1);
const matrix = createMatrix(ROWS, SPECIES, (_, species) =>
  Math.floor(Math.exp(1.5 * random.normal() + 1 - species / 100)),
);
const counts = Object.fromEntries(
  Array.from({ length: SPECIES }, (_, species) => [`sp${species}`, columnOf(matrix, species)]),
);

function permanova(groups, distance) {
  const group = Array.from({ length: ROWS }, (_, row) => `g${Math.floor((groups * row) / ROWS)}`);
  const options = { distance, resamples: PERMUTATIONS };
  return ours("permanova", { table: tableFrom({ group, ...counts }) }, { roles: { group: "group" }, options });
}

function adonis2(groups) {
  const timed = peer("vegan", "vegan.R", [...handOver({ matrix }), groups, ...TIMED]);
  if (!timed || TIMED.length === 1) return timed && { ...timed, seconds: timed.seconds[0] };
  const [few, more] = timed.seconds;
  const each = (more - few) / (TIMED[1] - TIMED[0]);
  const seconds = more + each * (PERMUTATIONS - TIMED[1]);
  console.log(
    `       adonis2 took ${few.toFixed(1)} s for ${TIMED[0]} permutations and ${more.toFixed(1)} s for ${TIMED[1]}: ` +
      `${each.toFixed(3)} s for each, and so ${seconds.toFixed(0)} s for ${PERMUTATIONS}`,
  );
  return { ...timed, seconds };
}

for (const groups of [2, 4]) {
  const what = `permanova, Bray-Curtis, 2,000 x 200 in ${groups} groups${groups > 2 ? ", with its six pairs" : ""}, against vegan's adonis2`;
  reportSpeedUp(what, await permanova(groups, "bray-curtis"), adonis2(groups), { atLeast: 50 });
}

const euclidean = await permanova(2, "euclidean");
for (const distance of ["manhattan", "cosine", "correlation", "bray-curtis", "jaccard", "hellinger", "gower"]) {
  const { seconds } = await permanova(2, distance);
  report(
    `permanova, ${distance}`,
    seconds / euclidean.seconds,
    "times as long as euclidean",
    {},
    `${seconds.toFixed(2)} s`,
  );
}
