import { type InputSize, options, type OptionValues, Refusal, remedied } from "nullbench/plugin";

export const kfdaOptions = {
  truncation: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    label: "Number of directions",
    help: "How many leading directions to compare the groups on. auto is 10, or 4 for a single column. Choose it beforehand: trying values until one rejects is not valid.",
  }),
  kernel: options.choice(["gaussian", "laplace", "linear", "zero-inflated"], {
    default: "gaussian",
    label: "Measure of likeness",
    help: "How the likeness of two rows is measured. gaussian is smooth and the usual choice; laplace reacts more to fine detail; linear sees only means; zero-inflated is for one column at a time with many false zeros, and takes its median from the other values.",
  }),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace", "zero-inflated"] } }),
  dropout: options.number({
    default: "auto",
    words: ["auto"],
    min: 0,
    below: 1,
    when: { kernel: ["zero-inflated"] },
    label: "Chance of a false zero",
    help: "The chance that a value was lost and recorded as 0. auto is the column's share of zeros. It rescales the eigenvalues, and moves the p-value only with a ridge or with anchorBasis=none.",
  }),
  calibration: options.calibration(["auto", "asymptotic", "permutation"], {
    default: "auto",
    help: "permutation is exact; asymptotic uses the chi-squared law and needs many rows. auto permutes below 100 rows, and with a ridge.",
  }),
  resamples: options.resamplesOrAuto({ when: { calibration: ["auto", "permutation"] } }),
  ridge: options.number({
    default: 0,
    min: 0,
    label: "Use all directions, with this penalty",
    help: "Above 0, the groups are compared in all directions, not only the leading ones. This much is added to the variance of each.",
  }),
  landmarks: options.integer({
    default: 0,
    min: 0,
    label: "Number of landmarks",
    help: "Speeds up a large data set by working from a sample of points. Above 0, approximate the kernel from this many landmarks (Nyström's method), in time linear in the rows. Try 200 or more above 5,000 rows.",
  }),
  anchors: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    label: "Directions kept of the landmarks",
    help: "With landmarks: how many of their principal directions to keep. Keep at least as many as truncation. auto is 50, or two fewer than the landmarks if that is less.",
  }),
  anchorBasis: options.choice(["within", "total", "none"], {
    default: "within",
    label: "Centring of the landmarks",
    help: "Whether the landmarks are centred by group, all together, or not at all. That is done before the anchors are found.",
  }),
  landmarkMethod: options.choice(["random", "kmeans"], {
    default: "random",
    label: "Source of the landmarks",
    help: "Whether the landmarks are rows of each group, or the centres of its clusters. The clusters are found by k-means.",
  }),
  shuffle: options.shuffle({
    when: { landmarkMethod: ["random"] },
    help: "With landmarks: pick them at random, as fixed by the seed. Without it they are each group's first rows, which misleads in a sorted file.",
  }),
  perVariable: options.boolean({
    default: false,
    label: "Test each column on its own",
    help: "Test each column on its own, and adjust the p-values for their number.",
  }),
  correction: options.choice(["bh", "bonferroni", "none"], {
    default: "bh",
    when: { perVariable: [true] },
    label: "Adjustment for many tests",
    help: "How the p-values allow for the number of columns tested. bh bounds the expected share of false discoveries; bonferroni the chance of any.",
  }),
  chartDirection: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    when: { perVariable: [false] },
    label: "Direction to draw",
    help: "The direction that the charts show. auto is the one that adds most to the statistic.",
  }),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof kfdaOptions>;

/** The options, with each `auto` that the data's size decides filled in. */
export interface Plan extends Settings {
  readonly truncation: number;
  readonly anchors: number;
  readonly calibration: "asymptotic" | "permutation";
}

const ASYMPTOTIC_FROM_ROWS = 100;

export function planFor(settings: Settings, { rows, columns }: Pick<InputSize, "rows" | "columns">): Plan {
  const usualTruncation = columns === 1 || settings.perVariable ? 4 : 10;
  const truncation = settings.truncation === "auto" ? usualTruncation : settings.truncation;
  const landmarks = Math.min(settings.landmarks, rows);
  const usualCalibration = rows < ASYMPTOTIC_FROM_ROWS || settings.ridge > 0 ? "permutation" : "asymptotic";
  return {
    ...settings,
    truncation,
    landmarks,
    anchors: settings.anchors === "auto" ? Math.max(truncation, Math.min(50, landmarks - 2)) : settings.anchors,
    calibration: settings.calibration === "auto" ? usualCalibration : settings.calibration,
  };
}

/** Refuses options that clash, and warns of those that others switch off. */
export function checkOptions(settings: Settings, columns: number, warn: (message: string) => void): void {
  const { ridge, landmarks } = settings;
  if (ridge > 0 && landmarks > 0) throw new Refusal("A ridge cannot be combined with landmarks. Set one of them to 0.");
  if (ridge > 0 && settings.calibration === "asymptotic")
    throw new Refusal(
      remedied(
        "The ridge statistic has no asymptotic p-value.",
        { options: { calibration: "permutation" } },
        { options: { ridge: 0 } },
      ),
    );
  if (settings.kernel === "zero-inflated" && columns > 1 && !settings.perVariable) {
    throw new Refusal(
      remedied(
        `The zero-inflated kernel takes one column at a time, and there are ${columns}.`,
        { options: { perVariable: true } },
        "choose one column",
      ),
    );
  }
  const noteIdle = (names: readonly (keyof Settings)[], condition: string) => {
    for (const name of names.filter((idle) => settings[idle] !== kfdaOptions[idle].default))
      warn(`The option ${name} has no effect here: it matters only when ${condition}.`);
  };
  if (landmarks === 0) noteIdle(["anchors", "anchorBasis", "landmarkMethod", "shuffle"], "landmarks is above 0");
  if (ridge > 0) noteIdle(["truncation", "chartDirection"], "ridge is 0");
}
