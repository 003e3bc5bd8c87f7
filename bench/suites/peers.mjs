// Against the scripts that people use today, one thread each.
import { handOver, normalData, numpyMmd, ours, peer, reportSpeedUp } from "../harness.mjs";

const byGroup = { roles: { group: "group" } };

const large = normalData(6000, 100);
reportSpeedUp("mmd, 6,000 x 100, against NumPy", await ours("mmd", large, byGroup), numpyMmd(large), { atLeast: 3 });

const middling = normalData(4000, 100);
reportSpeedUp(
  "energy, 4,000 x 100, against R's eqdist.etest",
  await ours("energy", middling, byGroup),
  peer("energy", "energy.R", ["eqdist", ...handOver(middling), 999]),
  { atLeast: 50 },
);

const paired = normalData(2000, 20);
reportSpeedUp(
  "distance-covariance, 2,000 x (10 + 10), against R's dcov.test",
  await ours("distance-covariance", paired, { roles: { blocks: [paired.names.slice(0, 10), paired.names.slice(10)] } }),
  peer("energy", "energy.R", ["dcov", ...handOver(paired), 999]),
  { atLeast: 4 },
);
