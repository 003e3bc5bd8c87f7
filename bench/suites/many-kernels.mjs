// Twenty kernels from one pass over the distances, against NumPy, one thread each.
import { handOver, normalData, ours, peer, reportSpeedUp } from "../harness.mjs";

const data = normalData(2000, 20, 0.05);
reportSpeedUp(
  "mmd-fuse, 2,000 x 20, against NumPy",
  await ours("mmd-fuse", data, { roles: { group: "group" } }),
  peer("scipy", "mmd_fuse.py", [...handOver(data), 2000]),
  { atLeast: 3 },
);
