import { options, type OptionValues } from "nullbench/plugin";

export const declaredOptions = {
  truncation: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    help: "How many directions of the residual covariance are tested. auto is 10, or 4 for one column. Choose it before you see the p-values.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "linear"]),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
  calibration: options.choice(["auto", "asymptotic", "f", "permutation"], {
    default: "auto",
    help: "How the p-values are found. asymptotic uses the chi-squared law; f allows for few rows and many given labels; permutation is exact when nothing is given, and approximate otherwise. auto is asymptotic, or f when the given terms use up many of the rows.",
  }),
  resamples: options.resamplesOrAuto({ autoWhen: { contrasts: ["none"] }, when: { calibration: ["permutation"] } }),
  contrasts: options.choice(["none", "pairwise", "one-vs-all"], {
    default: "none",
    help: "Also compare each two groups, or each group with the mean of all.",
  }),
  correction: options.choice(["bh", "bonferroni", "none"], {
    default: "bh",
    when: { contrasts: ["pairwise", "one-vs-all"] },
    help: "How the contrasts' p-values allow for their number. bonferroni bounds the chance of any false alarm, bh the share of false alarms.",
  }),
  contrast: options.numbers({
    default: "none",
    words: ["none"],
    help: "Test only this comparison: one weight for each group, in order, adding up to 0.",
  }),
  interaction: options.text({
    default: "",
    help: "A given column. The test is then whether the tested term's effect changes with it.",
  }),
  factors: options.texts({ default: [], help: "Given columns whose numbers are labels, such as batches 1, 2 and 3." }),
  landmarks: options.integer({
    default: 0,
    min: 0,
    help: "Approximate the kernel through this many rows, so that the time grows only linearly. 0 is exact.",
  }),
  anchors: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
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
