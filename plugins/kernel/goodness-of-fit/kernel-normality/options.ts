import { options, type OptionValues } from "nullbench/plugin";
import { stoppable } from "nullbench/unstable";
import { referenceModel } from "../../reference-model/index.js";

const RESAMPLES = { "fast-bootstrap": 999, "parametric-bootstrap": 199 };

export const declared = {
  kernel: options.choice(["gaussian", "exponential"], {
    default: "gaussian",
    label: "Measure of likeness",
    help: "How the likeness of two rows is measured. gaussian is the usual choice; exponential weighs the tails heavily, and depends on where 0 is.",
  }),
  bandwidth: options.bandwidth(),
  mean: options.numbers({
    default: "estimated",
    words: ["estimated"],
    label: "Mean",
    help: "A mean to test as well: one number for all columns, or one for each.",
  }),
  sd: options.numbers({
    default: "none",
    words: ["none"],
    above: 0,
    label: "Standard deviation",
    help: "A standard deviation to test as well, for all columns or for each. It stands in place of `covariance`, and the columns must then be independent.",
  }),
  covariance: options.numbers({
    default: "estimated",
    words: ["estimated"],
    label: "Variance or covariance matrix",
    help: "A variance or covariance to test as well. Give one variance for all columns, one for each, or the whole matrix row by row. Not standard deviations.",
  }),
  rank: options.integer({
    default: "full",
    words: ["full", "select"],
    min: 1,
    label: "Number of directions that vary",
    help: "A number tests that the rows are normal and vary in only so many directions. select tests 1, 2 and so on, and stops at the first that is not rejected; with few rows it tends to stop too early.",
  }),
  maxRank: options.integer({
    default: 20,
    min: 1,
    when: { rank: ["select"] },
    label: "Most directions to try",
    help: "The largest number of directions to try.",
  }),
  embedding: options.choice(["none", "gaussian"], {
    default: "none",
    label: "Map the rows first",
    help: "Whether the rows are tested as they are, or after a curved mapping. gaussian tests the rows' images in a Gaussian kernel's feature space, as kernel PCA sees them. Those lie on a sphere and are never exactly normal, so read the result as a measure of fit.",
  }),
  embeddingBandwidth: options.bandwidth({
    when: { embedding: ["gaussian"] },
    label: "Scale of the mapping",
    help: "The distance at which rows stop looking alike in the mapping. median takes the median distance between rows.",
  }),
  calibration: options.calibration(["fast-bootstrap", "parametric-bootstrap"], {
    default: "fast-bootstrap",
    help: "fast-bootstrap gives the rows random weights, and allows for the fit to first order. parametric-bootstrap repeats the test on rows drawn from the normal law: it is slow, and exact if the mean and the covariance are both stated.",
  }),
  resamples: stoppable(
    options.integer({
      default: "auto",
      words: ["auto"],
      min: 1,
      max: 10_000_000,
      label: "Number of resamples",
      help: `How many random draws the p-value is counted from. auto is ${RESAMPLES["fast-bootstrap"]}, or ${RESAMPLES["parametric-bootstrap"]} for the parametric bootstrap.`,
    }),
  ),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof declared>;

/** The settings with a stated `sd` turned into the `covariance` that it stands for. */
export const withCovariance = (settings: Settings, columns: number): Settings => ({
  ...settings,
  covariance: referenceModel.variancesFromSd(settings, declared.covariance.default, columns),
});

export const resamplesOf = ({ resamples, calibration }: Settings) =>
  resamples === "auto" ? RESAMPLES[calibration] : resamples;
