import { type Option, options, type OptionValues } from "nullbench/plugin";
import { classifierOptions } from "../learning/classifier.js";

const LEARNED_KERNELS = ["mmd-o", "mmd-g", "mmd-m"];
const CLASSIFIERS = ["logit", "scheffe"];

function onlyFor<Value>(witness: readonly string[], option: Option<Value>): Option<Value> {
  return { ...option, when: { witness, ...option.when } };
}

export const likelihoodFreeOptions = {
  witness: options.choice(["kernel", "mmd-o", "mmd-g", "mmd-m", "logit", "scheffe"], {
    default: "kernel",
    label: "How a row is scored",
    help: "How each row is scored for looking like signal. kernel uses a fixed kernel. mmd-o learns its bandwidth, mmd-g features for it, and mmd-m a product of two learned kernels. logit is a classifier's log odds, and scheffe is logit with threshold=true.",
  }),
  kernel: options.choice(["gaussian", "laplace", "imq", "linear", "delta"], {
    default: "gaussian",
    label: "Measure of likeness",
    help: `${options.kernel(["gaussian", "laplace", "imq", "linear"]).help} delta counts only equal rows as alike, which suits category codes.`,
    when: { witness: ["kernel"] },
  }),
  bandwidth: options.bandwidth({
    help: "The distance at which rows stop looking alike. It is in the columns' units (after standardizing, if that is on); for mmd-o, where it starts. median takes the median distance between training rows.",
    when: { witness: ["kernel", "mmd-o"], kernel: ["gaussian", "laplace", "imq"] },
  }),
  standardize: options.standardize({
    help: "Turn it on when the columns have different units. It scales each to mean 0 and standard deviation 1 over the training rows. The networks always do so.",
    when: { witness: ["kernel", "mmd-o"], kernel: ["gaussian", "laplace", "imq", "linear"] },
  }),
  signalRate: options.number({
    default: 0.1,
    above: 0,
    max: 1,
    label: "Expected share of signal",
    help: "The share of signal that you hope to find. It serves the expected significance and the decision, and has no effect on the p-value. 1 asks which of the two the observed rows came from.",
  }),
  calibration: options.calibration(["permutation", "subsample", "normal", "binomial"], {
    default: "permutation",
    help: "permutation is exact at any size. The others are the paper's, and need 20 calibration rows of background for each observed row. normal and binomial reach far smaller p-values; binomial needs a threshold.",
  }),
  resamples: options.resamplesOrAuto({ when: { calibration: ["permutation", "subsample"] } }),
  calibrationFraction: options.number({
    default: 0.5,
    above: 0,
    below: 1,
    label: "Share of rows held out",
    help: "The share of each simulated group that is held out, to learn how its scores are spread.",
  }),
  threshold: options.boolean({
    default: false,
    label: "Count scores above a cut",
    help: "Count the scores above a cut in place of averaging them, which suits a rare signal. A fifth of each simulated group is set aside to choose the cut.",
  }),
  reuseTraining: options.boolean({
    default: true,
    label: "Reuse the training rows",
    help: "Compare the observed rows with the same rows that were used in training. Without it, half of them train and the others are scored against, which the decision needs.",
    when: { witness: LEARNED_KERNELS },
  }),
  shuffle: options.shuffle(),
  hidden: onlyFor(["mmd-g", "mmd-m", ...CLASSIFIERS], classifierOptions.hidden),
  features: options.integer({
    default: 16,
    min: 1,
    max: 4096,
    label: "Number of learned features",
    help: "How many features the neural network puts out.",
    when: { witness: ["mmd-g", "mmd-m"] },
  }),
  steps: options.integer({
    default: 300,
    min: 0,
    label: "Training steps",
    help: "How many steps the training takes. 0 keeps the start.",
    when: { witness: LEARNED_KERNELS },
  }),
  batchSize: options.integer({
    default: "auto",
    words: ["auto"],
    min: 2,
    label: "Rows in a training step",
    help: "The most rows in one step of training. auto is 128 of each group for a kernel, and 32 in all for a classifier.",
    when: { witness: [...LEARNED_KERNELS, ...CLASSIFIERS], classifier: ["mlp"] },
  }),
  learningRate: options.number({
    default: "auto",
    words: ["auto"],
    above: 0,
    label: "Learning rate",
    help: "How far each step of training moves the model. auto is 0.02 for mmd-o, 0.001 for mmd-g and mmd-m, and 0.003 for a classifier.",
    when: { witness: [...LEARNED_KERNELS, ...CLASSIFIERS], classifier: ["mlp"] },
  }),
  classifier: onlyFor(CLASSIFIERS, classifierOptions.classifier),
  ridge: onlyFor(CLASSIFIERS, classifierOptions.ridge),
  epochs: onlyFor(CLASSIFIERS, classifierOptions.epochs),
  patience: onlyFor(CLASSIFIERS, classifierOptions.patience),
};

export type Settings = OptionValues<typeof likelihoodFreeOptions>;

export const learnsKernel = ({ witness }: Settings): boolean => LEARNED_KERNELS.includes(witness);
export const classifies = ({ witness }: Settings): boolean => CLASSIFIERS.includes(witness);
export const hasThreshold = ({ witness, threshold }: Settings): boolean => threshold || witness === "scheffe";

/** Whether the rows that are scored against are kept out of a kernel's training. */
export const keepsReferenceApart = (settings: Settings): boolean => learnsKernel(settings) && !settings.reuseTraining;

/** Eq. 4 holds for a kernel's plain score, against rows that did not train it. */
export const canDecide = (settings: Settings): boolean =>
  !hasThreshold(settings) && (settings.witness === "kernel" || keepsReferenceApart(settings));

/** The settings of training, with `auto` filled in. */
export function trainingOf(settings: Settings): Settings & { batchSize: number; learningRate: number } {
  const { witness, batchSize, learningRate } = settings;
  const [usualBatch, usualRate] = classifies(settings) ? [32, 0.003] : [128, witness === "mmd-o" ? 0.02 : 0.001];
  return {
    ...settings,
    batchSize: batchSize === "auto" ? usualBatch : batchSize,
    learningRate: learningRate === "auto" ? usualRate : learningRate,
  };
}
