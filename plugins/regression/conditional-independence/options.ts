import { options, type OptionValues } from "nullbench/plugin";

const LEARNING = { learn: ["weights", "width", "mixture", "select"] };

export const declaredOptions = {
  learn: options.choice(["weights", "width", "mixture", "select", "none"], {
    default: "weights",
    label: "What is learned",
    help: "What the test tunes on some of the rows before it tests the others. That is a weight for each column and a width; the width alone; a mixture of a Gaussian and a Laplace kernel; or a mixture of 11 widths. none tests on all rows, which is better below about 100.",
  }),
  regressor: options.choice(["kernel-ridge", "linear"], {
    default: "kernel-ridge",
    label: "How given columns are removed",
    help: "How the influence of the given columns is taken out. kernel-ridge follows curves; linear raises false alarms if both blocks depend on them along one.",
  }),
  intercept: options.boolean({
    default: true,
    label: "Include a constant",
    help: "Whether the straight-line part of the regression has a constant.",
  }),
  ridge: options.number({
    default: "auto",
    words: ["auto"],
    min: 1e-12,
    when: { regressor: ["kernel-ridge"] },
    label: "Penalty on curves",
    help: "How strongly the fitted curves are kept smooth. auto takes, for each column, the one with the least leave-one-out error.",
  }),
  kernel: options.kernel(["gaussian", "laplace-l1"], { when: { learn: ["weights", "width", "select", "none"] } }),
  bandwidth: options.number({
    default: "auto",
    words: ["auto", "median"],
    above: 0,
    label: "Starting scale of likeness",
    help: "The distance at which rows stop looking alike, before learning. It is in the residuals' units. median is the median distance between rows; for gaussian, auto is about 0.71 of that.",
  }),
  calibration: options.calibration(["gamma", "permutation"], {
    default: "gamma",
    help: "gamma is a quick approximation; permutation is safer with few rows or rare values.",
  }),
  resamples: options.resamplesOrAuto({ when: { calibration: ["permutation"] } }),
  trainFraction: options.number({
    default: 0.5,
    above: 0,
    below: 1,
    when: LEARNING,
    label: "Share of rows for training",
    help: "The share of the rows that are used for learning, and are not tested.",
  }),
  shuffle: options.shuffle({ when: LEARNING }),
  steps: options.integer({
    default: 100,
    min: 0,
    max: 100_000,
    when: LEARNING,
    label: "Training steps",
    help: "How many steps the training takes.",
  }),
  learningRate: options.number({
    default: 0.05,
    above: 0,
    when: LEARNING,
    label: "Learning rate",
    help: "How far a step of training moves each parameter.",
  }),
  gridSearch: options.boolean({
    default: true,
    when: { learn: ["weights", "width"] },
    label: "Search for a good start",
    help: "Start the training from the best of 25 pairs of scales.",
  }),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof declaredOptions>;

export const trainingRows = ({ learn, trainFraction }: Settings, rows: number): number =>
  learn === "none" ? 0 : Math.floor(rows * trainFraction + 1e-9);
