import type { Effect } from "../contract/result.js";
import type { Kernel } from "../numerics/kernels.js";

/** The `effect` of a two-sample test, from its estimate of the squared MMD. */
export function mmdEffect(kernel: Kernel, squared: number): Effect {
  const scale = "bandwidth" in kernel ? "0 for groups that are alike; at most 1.41." : "0 for groups that are alike.";
  const help = kernel.name === "linear" ? "The distance between the groups' means." : scale;
  return { name: "MMD", value: Math.sqrt(Math.max(0, squared)), help };
}
