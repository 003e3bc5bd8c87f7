import { type Matrix, options, type OptionValues } from "nullbench/plugin";
import { referenceModel } from "../../reference-model/index.js";

export const RESAMPLES = 2999;
export const MOST_LOCATIONS = 1000;

const whenOptimized = { when: { locations: ["optimized"] } };

export const declared = {
  ...referenceModel.options,
  locations: options.choice(["optimized", "random", "given"], {
    default: "optimized",
    label: "Where the model is checked",
    help: "How the places are chosen at which the data are compared with the model. optimized tunes the places on some rows and tests the others. random draws them from a normal law like the rows, and given takes them from the table `locations`; both test all rows. Tuned and random places are kept among the rows.",
  }),
  locationCount: options.integer({
    default: 5,
    min: 1,
    max: MOST_LOCATIONS,
    when: { locations: ["optimized", "random"] },
    label: "Number of places",
    help: "At how many places the model is checked, if no table lists them.",
  }),
  kernel: options.kernel(["gaussian", "imq"]),
  bandwidth: options.bandwidth({
    help: "How far each place of checking sees. It is in the columns' units (after standardizing, if that is on). median takes the median distance between up to 1,000 rows; with optimized locations, the bandwidth is tuned from there.",
  }),
  trainFraction: options.number({
    default: 0.2,
    above: 0,
    below: 1,
    ...whenOptimized,
    label: "Share of rows for training",
    help: "The share of the rows that tune the locations, and are not tested.",
  }),
  regularizer: options.number({
    default: 0.01,
    above: 0,
    label: "Guard against overfitting",
    help: "Keeps the chosen places away from where there are few rows. It is added to the variance in the criterion that is tuned and drawn, which favours places with many rows. The default suits columns whose spread is about 1.",
  }),
  maxIterations: options.integer({
    default: 40,
    min: 0,
    max: 10_000,
    ...whenOptimized,
    label: "Most steps of tuning",
    help: "The most steps that the tuning may take. With many columns and few rows it can fit noise, and 0, which only picks the bandwidth, then has more power.",
  }),
  ...referenceModel.calibrationOptions(
    ["asymptotic", "model-covariance"],
    "auto is asymptotic, which draws from the statistic's limit law, with the features' covariance taken from the tested rows. model-covariance takes it from 2,000 rows of the model.",
    RESAMPLES,
  ),
  shuffle: options.shuffle(),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof declared>;

/** What the statistic depends on. `table` holds the user's locations, in the columns' own units. */
export type Method = Omit<Settings, keyof typeof referenceModel.options> & { readonly table?: Matrix };
