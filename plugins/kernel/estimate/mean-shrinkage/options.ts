import { options, type OptionValues } from "nullbench/plugin";

export const ESTIMATORS = ["spectral", "regularized", "bound", "empirical"] as const;

export type Estimator = (typeof ESTIMATORS)[number];

export const shrinkageOptions = {
  estimator: options.choice(ESTIMATORS, {
    default: "spectral",
    label: "Kind of shrinkage",
    help: "How each group's average is pulled in, to make it less noisy. spectral shrinks weak principal components most; regularized and bound shrink all rows alike, and need far less time on large groups; empirical is the plain average.",
  }),
  lambda: options.number({
    default: "auto",
    words: ["auto"],
    above: 0,
    when: { estimator: ["spectral", "regularized"] },
    label: "Strength of shrinkage",
    help: "How strongly to shrink. auto minimises the leave-one-out error.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "linear", "polynomial"]),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
  degree: options.integer({
    default: 2,
    min: 2,
    max: 3,
    when: { kernel: ["polynomial"] },
    label: "Degree of the polynomial",
    help: "The highest power of the values that is taken into account.",
  }),
  use: options.choice(["estimate", "classify", "density", "groups"], {
    default: "estimate",
    label: "What to do with the means",
    help: "What the groups' estimated means are used for. You can report them; put each query row in the group with the nearest; fit a mixture of normals to one; or compare the groups by them.",
  }),
  components: options.integer({
    default: 10,
    min: 1,
    when: { use: ["density"] },
    label: "Number of clusters",
    help: "How many bell curves the fitted mixture has. There can be one for every two rows.",
  }),
  outerKernel: options.choice(["gaussian", "linear"], {
    default: "gaussian",
    when: { use: ["groups"] },
    label: "Likeness of two groups",
    help: "How the likeness of two groups is measured. That is by a Gaussian of the distance between their means, or by their inner product.",
  }),
  nu: options.number({
    default: 0.1,
    above: 0,
    below: 1,
    when: { use: ["groups"] },
    label: "Largest share of unusual groups",
    help: "Without labels: the largest share of the groups that may be called unusual.",
  }),
  cost: options.number({
    default: 1,
    above: 0,
    when: { use: ["groups"] },
    label: "Cost of a misplaced group",
    help: "With labels: how much it counts when a group is put with the wrong label. Higher values fit the labels more closely.",
  }),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof shrinkageOptions>;
