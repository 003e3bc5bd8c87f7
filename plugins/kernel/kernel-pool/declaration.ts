// What the tests that train a pool of kernels declare alike.
import { addCosts, type Cost, options, pairedMomentsCost } from "nullbench/plugin";
import { POOL_FAMILIES, type PoolFamily } from "./pool.js";
import { BATCH_PAIRS } from "./training.js";

/** The options of a pool. Each is a function, so that a test lists them in its own order. */
export const poolOptions = {
  kernels: () =>
    options.choices(POOL_FAMILIES, {
      default: ["gaussian", "mahalanobis"],
      label: "Measures of likeness",
      help: "The ways of measuring how alike two rows are, which the test combines. gaussian and laplace learn a bandwidth; mahalanobis also learns which directions matter.",
    }),

  /** `lists` names the options that give the starting bandwidths directly. */
  bandwidthCount: (...lists: string[]) =>
    options.integer({
      default: 2,
      min: 1,
      max: 100,
      when: Object.fromEntries(lists.map((name) => [name, ["auto"]])),
      label: "Number of scales",
      help: "At how many scales each measure of likeness is tried. They start evenly spaced from a short distance between rows to a long one.",
    }),

  bandwidths: (help: string, label = "Starting scales of likeness") =>
    options.numbers({ default: "auto", words: ["auto"], above: 0, most: 100, label, help }),

  /** All that `fitPools` and `testPools` read. `nullCopy` says what is shuffled, and `ridge` suits the size of H. */
  fitting: ({ nullCopy, ridge }: { readonly nullCopy: string; readonly ridge: number }) => ({
    steps: options.integer({
      default: 50,
      min: 0,
      max: 100_000,
      label: "Training steps",
      help: "How many steps the training takes. 0 keeps the kernels as they start.",
    }),
    learningRate: options.number({
      default: 0.02,
      above: 0,
      max: 1,
      label: "Learning rate",
      help: "How far each step of training goes. It is about how far one step moves the logarithm of a bandwidth, or an entry of a mahalanobis kernel's matrix.",
    }),
    covariance: options.choice(["resampled", "observed", "identity"], {
      default: "resampled",
      label: "How overlap is estimated",
      help: `How the overlap between the measures of likeness is allowed for. resampled takes their covariance from a copy with ${nullCopy}, observed from the rows as they are, which adds no chance, and identity ignores it.`,
    }),
    selection: options.boolean({
      default: true,
      label: "Keep only consistent measures",
      help: "Count only the measures of likeness that point the same way in both halves of the data.",
    }),
    ridge: options.number({
      default: ridge,
      min: 0,
      when: { covariance: ["resampled", "observed"] },
      label: "Stabilizing constant",
      help: "Keeps the computation stable when the measures are much alike. It is added to the diagonal of the covariance, so that it can be inverted when kernels are alike.",
    }),
    resamples: options.resamplesOrAuto(),
  }),
};

/** What `fitPools` takes for one block, with `pairs` in either half and `perFamily` kernels in each family. */
export function fitPoolCost(
  { pairs, columns, perFamily }: { readonly pairs: number; readonly columns: number; readonly perFamily: number },
  { kernels, steps, resamples }: { kernels: readonly PoolFamily[]; steps: number; resamples: number },
): Cost {
  const [count, maps] = [kernels.length * perFamily, kernels.includes("mahalanobis") ? perFamily : 0];
  const batch = 2 * Math.min(pairs, BATCH_PAIRS);
  const perStep = batch ** 2 * (count * (150 + 3 * count) + 10 * maps * columns) + 20 * maps * batch * columns ** 2;
  // Each entry of a map is set up once, and updated in every step, however few the rows are.
  const upkeep = (40_000 + 2000 * steps) * maps * columns ** 2;
  const moments = pairedMomentsCost(pairs, columns, count);
  return addCosts(
    { operations: steps * perStep + upkeep, bytes: 12 * count * batch ** 2 + 100 * maps * columns ** 2 },
    { ...moments, operations: 4 * moments.operations + 100 * maps * pairs * columns ** 2 },
    { operations: 10 * resamples * count ** 2, bytes: 8 * count * resamples },
    {
      bytes: 32 * pairs * columns * (4 + maps),
      advice: "Leave mahalanobis out of kernels, or use fewer columns, kernels or resamples.",
    },
  );
}
