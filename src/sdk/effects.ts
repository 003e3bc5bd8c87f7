import type { Effect } from "../contract/result.js";
import type { Kernel } from "../numerics/kernels.js";

const rootOf = (squared: number) => Math.sqrt(Math.max(0, squared));

/** The `effect` of a two-sample test, from its estimate of the squared MMD and, if it has a sound one, that estimate's interval. */
export function mmdEffect(kernel: Kernel, squared: number, interval?: readonly number[]): Effect {
  const scale = "bandwidth" in kernel ? "0 for groups that are alike; at most 1.41." : "0 for groups that are alike.";
  const help = kernel.name === "linear" ? "The distance between the groups' means." : scale;
  const isKnown = interval?.every(Number.isFinite);
  return {
    name: "MMD",
    value: rootOf(squared),
    help,
    ...(isKnown && { interval: [rootOf(interval![0]), rootOf(interval![1])] }),
  };
}

/** For a test that tries several kernels, or learns one. `which` ends the effect's name, such as "at the best kernel". */
export function chosenKernelEffect(measure: "MMD" | "HSIC", which: string, squared: number): Effect {
  const none = measure === "MMD" ? "groups that are alike" : "columns that are unrelated";
  return {
    name: `${measure} ${which}`,
    value: measure === "MMD" ? rootOf(squared) : Math.max(0, squared),
    help: `Near 0 for ${none}. Compare it only with runs that chose the same kernel.`,
  };
}
