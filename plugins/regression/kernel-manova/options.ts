import { options, type OptionValues } from "nullbench/plugin";

export const declaredOptions = {
  truncation: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    label: "Number of directions",
    help: "How many leading directions to compare the groups on. They are those of the residual covariance. auto is 10, or 4 for one column. Choose it before you see the p-values.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "linear"]),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
  calibration: options.calibration(["auto", "asymptotic", "f", "permutation"], {
    default: "auto",
    help: "asymptotic uses the chi-squared law; f allows for few rows and many given labels; permutation is exact when nothing is given, and approximate otherwise. auto is asymptotic, or f when the given terms use up many of the rows.",
  }),
  resamples: options.resamplesOrAuto({ autoWhen: { contrasts: ["none"] }, when: { calibration: ["permutation"] } }),
  contrasts: options.choice(["none", "pairwise", "one-vs-all"], {
    default: "none",
    label: "Further comparisons",
    help: "Also compare each two groups, or each group with the mean of all.",
  }),
  correction: options.choice(["bh", "bonferroni", "none"], {
    default: "bh",
    when: { contrasts: ["pairwise", "one-vs-all"] },
    label: "Adjustment for many tests",
    help: "How the further comparisons' p-values allow for their number. bonferroni bounds the chance of any false alarm, bh the share of false alarms.",
  }),
  contrast: options.numbers({
    default: "none",
    words: ["none"],
    label: "One planned comparison",
    help: "Test only this comparison: one weight for each group, in order, adding up to 0.",
  }),
  interaction: options.text({
    default: "",
    label: "Interaction with",
    help: "Test whether the effect changes with this column, which must be among the given ones.",
  }),
  factors: options.texts({
    default: [],
    label: "Numbers that are labels",
    help: "Given columns whose numbers are labels, such as batches 1, 2 and 3.",
  }),
  landmarks: options.integer({
    default: 0,
    min: 0,
    label: "Number of landmarks",
    help: "Speeds up a large data set by working from this many of its rows. The time then grows only linearly. 0 is exact.",
  }),
  anchors: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    label: "Directions kept of the landmarks",
    help: "With landmarks, how many of their directions are kept. auto is at most 50.",
  }),
  shuffle: options.shuffle({ help: "With landmarks, draw them at random. Without it they are the file's first rows." }),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof declaredOptions>;

export type Calibration = Exclude<Settings["calibration"], "auto">;

export const truncationOf = ({ truncation }: Settings, columns: number): number =>
  truncation === "auto" ? (columns === 1 ? 4 : 10) : truncation;

export const USUAL_ANCHORS = 50;
