import { options, type OptionValues } from "nullbench/plugin";

export const quantileOptions = {
  aggregate: options.choice(["expected", "supremum"], {
    default: "expected",
    help: "Whether to average the directions' discrepancies, or to take the largest.",
  }),
  centred: options.boolean({
    default: false,
    help: "Replace each direction's own gap in means by the whole MMD, so that a difference which the directions miss still counts. It costs as much as mmd.",
  }),
  power: options.number({
    default: 2,
    min: 1,
    help: "The power to which the gaps between quantiles are raised. 1 is swayed less by outliers, and often finds more.",
  }),
  projections: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    max: 10_000,
    help: "How many random directions to draw. With more, the p-value depends less on the seed. auto is the logarithm of the smaller group's size, and at least 2.",
  }),
  landmarks: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    max: 10_000,
    help: "From how many points the directions are built. auto is as for projections.",
  }),
  reference: options.choice(["pooled", "gaussian", "uniform"], {
    default: "pooled",
    help: "Where the landmarks come from: rows of the data, or a normal or uniform cloud about each column's median, as wide as its quartiles say.",
  }),
  setAside: options.boolean({
    default: false,
    when: { reference: ["pooled"] },
    help: "Take the landmark rows out of the groups. It is faster, and in many columns far more powerful.",
  }),
  weighting: options.choice(["flat", "centre", "tails", "upper", "lower"], {
    default: "flat",
    help: "Which quantiles of the scores count most.",
  }),
  weightRatio: options.number({
    default: 0.5,
    min: 0,
    max: 1,
    when: { weighting: ["centre", "tails", "upper", "lower"] },
    help: "The weight of the quantiles that count least, as a share of the greatest.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "linear", "polynomial"]),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
  degree: options.integer({
    default: 3,
    min: 1,
    max: 20,
    when: { kernel: ["polynomial"] },
    help: "The polynomial's degree.",
  }),
  resamples: options.resamplesOrAuto(),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof quantileOptions>;

/** The number of projections or landmarks, for groups of these sizes. */
export function countFor(given: number | "auto", sizes: readonly number[]): number {
  return given === "auto" ? Math.max(2, Math.floor(Math.log(Math.min(...sizes)))) : given;
}
