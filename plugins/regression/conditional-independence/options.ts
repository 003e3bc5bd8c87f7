import { options, type OptionValues } from "nullbench/plugin";

const LEARNING = { learn: ["weights", "width", "mixture", "select"] };

export const declaredOptions = {
  learn: options.choice(["weights", "width", "mixture", "select", "none"], {
    default: "weights",
    help: "What is tuned on the training rows: a weight for each column and a width; the width alone; a mixture of a Gaussian and a Laplace kernel; or a mixture of 11 widths. none tests on all rows, which is better below about 100.",
  }),
  regressor: options.choice(["kernel-ridge", "linear"], {
    default: "kernel-ridge",
    help: "How the given columns are taken out. kernel-ridge follows curves; linear raises false alarms if both blocks depend on them along one.",
  }),
  intercept: options.boolean({
    default: true,
    help: "Whether the straight-line part of the regression has a constant.",
  }),
  ridge: options.number({
    default: "auto",
    words: ["auto"],
    min: 1e-12,
    when: { regressor: ["kernel-ridge"] },
    help: "The penalty on curves. auto takes, for each column, the one with the least leave-one-out error.",
  }),
  kernel: options.kernel(["gaussian", "laplace-l1"], { when: { learn: ["weights", "width", "select", "none"] } }),
  bandwidth: options.number({
    default: "auto",
    words: ["auto", "median"],
    above: 0,
    help: "The width that learning starts from, in the residuals' units. median is the median distance between rows; for gaussian, auto is about 0.71 of that.",
  }),
  calibration: options.choice(["gamma", "permutation"], {
    default: "gamma",
    help: "How the p-value is found. gamma is a quick approximation; permutation is safer with few rows or rare values.",
  }),
  resamples: options.resamplesOrAuto({ when: { calibration: ["permutation"] } }),
  trainFraction: options.number({
    default: 0.5,
    above: 0,
    below: 1,
    when: LEARNING,
    help: "The share of the rows that train.",
  }),
  shuffle: options.shuffle({ when: LEARNING }),
  steps: options.integer({
    default: 100,
    min: 0,
    max: 100_000,
    when: LEARNING,
    help: "How many gradient steps are made.",
  }),
  learningRate: options.number({
    default: 0.05,
    above: 0,
    when: LEARNING,
    help: "How far a step moves each parameter.",
  }),
  gridSearch: options.boolean({
    default: true,
    when: { learn: ["weights", "width"] },
    help: "Start from the best of 25 pairs of widths.",
  }),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof declaredOptions>;

export const trainingRows = ({ learn, trainFraction }: Settings, rows: number): number =>
  learn === "none" ? 0 : Math.floor(rows * trainFraction + 1e-9);
