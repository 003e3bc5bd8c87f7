import { options, type OptionValues, Refusal, remedied } from "nullbench/plugin";
import { stoppable } from "nullbench/unstable";

const FOREST = { regressor: ["forest"] };
const KERNEL = { regressor: ["kernel"] };
const LOCAL = { local: [true] };

export const declaredOptions = {
  regressor: options.choice(["knn", "kernel", "forest", "lda"], {
    default: "knn",
    label: "Kind of model",
    help: "The model that predicts a row's group from its values. knn and kernel suit a few comparable columns; forest suits mixed units and many idle columns, and is slow; lda sees only a shift of the mean.",
  }),
  k: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    when: { regressor: ["knn"] },
    label: "Number of neighbours",
    help: "How many nearest rows are averaged. auto is n^(2/(2 + columns)), at least 10 and under half of the rows.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "laplace-l1", "imq"], { when: KERNEL }),
  bandwidth: options.bandwidth({ when: KERNEL }),
  trees: options.integer({
    default: 500,
    min: 1,
    max: 100_000,
    when: FOREST,
    label: "Number of trees",
    help: "How many decision trees the forest averages.",
  }),
  mtry: options.integer({
    default: "auto",
    words: ["auto"],
    min: 1,
    when: FOREST,
    label: "Columns tried at each cut",
    help: "How many columns are tried at each cut of a tree. auto is a third of them.",
  }),
  nodeSize: options.integer({
    default: 5,
    min: 1,
    when: FOREST,
    label: "Smallest branch to cut",
    help: "A branch of a tree with no more rows than this is not cut.",
  }),
  outOfBag: options.boolean({
    default: false,
    when: FOREST,
    label: "Predict rows from other trees",
    help: "Predict each training row only by the trees that were grown without it.",
  }),
  calibration: options.calibration(["permutation", "asymptotic"], {
    default: "permutation",
    help: "permutation is exact; asymptotic is for lda without split.",
  }),
  resamples: stoppable(
    options.integer({
      default: "auto",
      words: ["auto"],
      min: 1,
      max: 10_000_000,
      label: "Number of resamples",
      help: "How often the groups' labels are shuffled and the model is fitted again. auto is 999, or 199 for forest.",
    }),
    { local: [false] },
  ),
  split: options.boolean({
    default: false,
    label: "Hold out half of the rows",
    help: "Fit on half of each group, and judge on the other half.",
  }),
  shuffle: options.shuffle({ when: { split: [true] } }),
  local: options.boolean({
    default: true,
    label: "Find where the groups differ",
    help: "Also test at each point whether one group is denser there.",
  }),
  localCalibration: options.choice(["auto", "exact", "asymptotic", "permutation"], {
    default: "auto",
    when: LOCAL,
    label: "How local p-values are found",
    help: "How the p-value at each point is worked out. auto is exact for knn, asymptotic for kernel, and otherwise permutation.",
  }),
  adjust: options.choice(["hochberg", "bh", "holm", "none"], {
    default: "hochberg",
    when: LOCAL,
    label: "Adjustment for many tests",
    help: "How the local p-values allow for the number of points. hochberg and holm bound the chance of any false mark, bh the share of false marks.",
  }),
  adaptive: options.boolean({
    default: false,
    when: LOCAL,
    label: "Try several neighbourhood sizes",
    help: "Try several sizes of neighbourhood at each point. With knn or kernel, it tries one for each dimension that the data might have, and pays for the choice in the local p-values.",
  }),
  standardize: options.standardize(),
};

type Settings = OptionValues<typeof declaredOptions>;

/** The options, with each `auto` that does not depend on the data settled. */
export interface Plan extends Omit<Settings, "resamples" | "localCalibration"> {
  readonly resamples: number;
  readonly localCalibration: Exclude<Settings["localCalibration"], "auto">;
}

const LOCAL_CALIBRATIONS = {
  knn: ["exact", "asymptotic", "permutation"],
  kernel: ["asymptotic", "permutation"],
  forest: ["permutation"],
  lda: ["permutation"],
} as const;

export function planOf(settings: Settings): Plan {
  const { regressor, resamples, localCalibration } = settings;
  return {
    ...settings,
    resamples: resamples === "auto" ? (regressor === "forest" ? 199 : 999) : resamples,
    localCalibration: localCalibration === "auto" ? LOCAL_CALIBRATIONS[regressor][0] : localCalibration,
  };
}

export function checkPlan({ regressor, calibration, split, local, localCalibration, adaptive }: Plan): void {
  if (calibration === "asymptotic" && (regressor !== "lda" || split))
    throw new Refusal(
      remedied("calibration=asymptotic holds only for regressor=lda without split.", {
        options: { calibration: "permutation" },
      }),
    );
  const offered: readonly string[] = LOCAL_CALIBRATIONS[regressor];
  if (local && !offered.includes(localCalibration)) {
    throw new Refusal(
      remedied(`regressor=${regressor} has no ${localCalibration} local calibration.`, {
        words: `set localCalibration to ${offered.join(" or ")}`,
        offers: offered.map((way) => ({ options: { localCalibration: way } })),
      }),
    );
  }
  if (local && adaptive && regressor !== "knn" && regressor !== "kernel")
    throw new Refusal(`adaptive=true needs regressor=knn or regressor=kernel, not ${regressor}. Change one of them.`);
}

/** The k whose error falls fastest for data of this dimension. */
export const neighboursFor = (rows: number, dimension: number): number => Math.round(rows ** (2 / (2 + dimension)));

export function neighbourCount({ k }: Plan, rows: number, columns: number): number {
  return k === "auto" ? Math.min(Math.max(10, neighboursFor(rows, columns)), Math.floor((rows - 1) / 2)) : k;
}

export const triedColumns = ({ mtry }: Plan, columns: number): number =>
  mtry === "auto" ? Math.max(1, Math.floor(columns / 3)) : mtry;
