// The kernel Fisher discriminant test, beside the NumPy MMD test on the same data. One thread each.
import { normalData, numpyMmd, ours, report } from "../harness.mjs";

const data = normalData(4000, 20);
const yardstick = numpyMmd(data);

for (const [variant, options, target] of [
  ["", {}, { atMost: 10 }],
  [" by permutation", { calibration: "permutation" }],
  [" per variable", { perVariable: true }],
  [" per variable, by permutation", { perVariable: true, calibration: "permutation" }],
  [" with 200 landmarks", { landmarks: 200 }],
]) {
  if (!yardstick) break;
  const { seconds } = await ours("kfda", data, { roles: { group: "group" }, options });
  const note = `${seconds.toPrecision(3)} s against ${yardstick.seconds.toPrecision(3)} s`;
  report(`kfda${variant}, 4,000 x 20`, seconds / yardstick.seconds, "times NumPy's time for MMD", target, note);
}
