import { options, type OptionValues } from "nullbench/plugin";

export const ESTIMATORS = ["spectral", "regularized", "bound", "empirical"] as const;

export type Estimator = (typeof ESTIMATORS)[number];

export const shrinkageOptions = {
  estimator: options.choice(ESTIMATORS, {
    default: "spectral",
    help: "spectral shrinks weak principal components most; regularized and bound shrink all rows alike, and need far less time on large groups; empirical is the plain average.",
  }),
  lambda: options.number({
    default: "auto",
    words: ["auto"],
    above: 0,
    when: { estimator: ["spectral", "regularized"] },
    help: "How strongly to shrink. auto minimises the leave-one-out error.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "linear", "polynomial"]),
  bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
  degree: options.integer({
    default: 2,
    min: 2,
    max: 3,
    when: { kernel: ["polynomial"] },
    help: "The polynomial's degree.",
  }),
  use: options.choice(["estimate", "classify", "density", "groups"], {
    default: "estimate",
    help: "What to do with the means: report them; put each query row in the group with the nearest; fit a mixture of normals to one; or compare the groups by them.",
  }),
  components: options.integer({
    default: 10,
    min: 1,
    when: { use: ["density"] },
    help: "How many normals the mixture has, at most one for every two rows.",
  }),
  outerKernel: options.choice(["gaussian", "linear"], {
    default: "gaussian",
    when: { use: ["groups"] },
    help: "How the likeness of two groups is measured: by a Gaussian of the distance between their means, or by their inner product.",
  }),
  nu: options.number({
    default: 0.1,
    above: 0,
    below: 1,
    when: { use: ["groups"] },
    help: "Without labels: the largest share of the groups that may be called unusual.",
  }),
  cost: options.number({
    default: 1,
    above: 0,
    when: { use: ["groups"] },
    help: "With labels: what a group on the wrong side of the margin costs. Higher values fit the labels more closely.",
  }),
  standardize: options.standardize(),
};

export type Settings = OptionValues<typeof shrinkageOptions>;
