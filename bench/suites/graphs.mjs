import { handOver, normalData, numpyMmd, ours, peer, report, reportSpeedUp } from "../harness.mjs";

const byGroup = { roles: { group: "group" } };

const wide = normalData(4000, 50);
const { seconds, result } = await ours("edge-count", wide, byGroup);
const scipy = peer("scipy", "edge_count.py", handOver(wide));
reportSpeedUp("edge-count, 4,000 x 50, against SciPy's graph", { seconds, statistic: result.details.withinX }, scipy, {
  atLeast: 2,
});

const usual = normalData(4000, 20);
const unit = numpyMmd(usual)?.seconds;
for (const test of unit ? ["edge-count", "rise", "mates"] : []) {
  const { seconds } = await ours(test, usual, byGroup);
  report(
    `${test}, 4,000 x 20`,
    seconds / unit,
    "times as long as the NumPy MMD test",
    { atMost: 10 },
    `${seconds.toFixed(2)} s`,
  );
}
