import { options, type OptionValues } from "nullbench/plugin";

export const quantileOptions = {
  aggregate: options.choice(["expected", "supremum"], {
    default: "expected",
    label: "How directions are combined",
    help: "Whether to average the differences found in each direction, or to take the largest.",
  }),
  centred: options.boolean({
    default: false,
    label: "Add the overall difference",
    help: "Lets a difference that the random directions miss still count. It replaces each direction's own gap in means by the whole MMD, and costs as much as mmd.",
  }),
  power: options.number({
    default: 2,
    min: 1,
    label: "Power of the gaps",
    help: "How much large gaps count against small ones. It is the power to which the gaps between quantiles are raised. 1 is swayed less by outliers, and often finds more.",
  }),
  projections: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    max: 10_000,
    label: "Number of directions",
    help: "How many random directions to draw. With more, the p-value depends less on the seed. auto is the logarithm of the smaller group's size, and at least 2.",
  }),
  landmarks: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    max: 10_000,
    label: "Number of landmarks",
    help: "From how many points the directions are built. auto is as for projections.",
  }),
  reference: options.choice(["pooled", "gaussian", "uniform"], {
    default: "pooled",
    label: "Source of the landmarks",
    help: "Where the points that build the directions come from. They are rows of the data, or a normal or uniform cloud about each column's median, as wide as its quartiles say.",
  }),
  setAside: options.boolean({
    default: false,
    when: { reference: ["pooled"] },
    label: "Set the landmarks aside",
    help: "Take the landmark rows out of the groups. It is faster, and in many columns far more powerful.",
  }),
  weighting: options.choice(["flat", "centre", "tails", "upper", "lower"], {
    default: "flat",
    label: "Part of the distribution to stress",
    help: "Which part of the distribution counts most, such as its middle or its tails.",
  }),
  weightRatio: options.number({
    default: 0.5,
    min: 0,
    max: 1,
    when: { weighting: ["centre", "tails", "upper", "lower"] },
    label: "Weight of the other parts",
    help: "The weight of the part that counts least, as a share of the greatest.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "linear", "polynomial"]),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
  degree: options.integer({
    default: 3,
    min: 1,
    max: 20,
    when: { kernel: ["polynomial"] },
    label: "Degree of the polynomial",
    help: "The highest power of the values that is compared.",
  }),
  resamples: options.resamplesOrAuto(),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof quantileOptions>;

/** The number of projections or landmarks, for groups of these sizes. */
export function countFor(given: number | "auto", sizes: readonly number[]): number {
  return given === "auto" ? Math.max(2, Math.floor(Math.log(Math.min(...sizes)))) : given;
}
