import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it for several groups, or when batch, age or the like must be allowed for. It is analysis of variance on the rows' kernel features, so it sees changes of spread and shape as well as of the mean. With two groups and nothing given, it equals kfda.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Many cells from a few donors in each group need `--subject`. Such a design takes a lone factor or covariate, without `--given` or contrasts.",
    "The terms' effects add up in the kernel's feature space, and the residuals have one covariance. A strong given effect in an unbalanced design can break this: look at the residual charts.",
    "A numeric term acts along a straight line in that space. If its effect is strong, cut it into bands and give those as a factor.",
    "The truncation was chosen before seeing the p-values.",
    "The asymptotic p-value needs about 40 rows for each direction, and that of `f` about 20, beyond one for each given coefficient; with fewer they are too small. With more columns than directions, both need about 20 rows for each column; with fewer they can be far too large. The result warns of either, and of a p-value near alpha with fewer than 400 rows for each direction.",
  ],
  statistic:
    "The truncated Hotelling-Lawley trace: the sum of squares that the tested term explains along the leading directions of the residual covariance, each in units of its residual variance.",
  details: {
    df: "The hypothesis's degrees of freedom times the truncation.",
    "truncation, bandwidth, calibration": "As used.",
    resamples: "How many permutations were drawn for each p-value.",
    rank: "How many independent coefficients the model has.",
    fStatistic: "The statistic on the scale of the F law.",
    eigenvalues: "The residual variance along each direction.",
    statistics: "The statistic for each truncation from 1 up.",
    axisEigenvalues: "Each discriminant axis's part of the statistic.",
    cook: "Each row's Cook's distance, in file order; null for a row that has a coefficient to itself.",
    terms:
      "The test of each term while allowing for the others, by the same calibration. The p-value is null for a term that the others determine.",
    contrasts: "The comparisons that contrasts asked for, with p-values by the same calibration, and adjusted ones.",
  },
  charts: [
    "The groups on the axes: the rows along the directions that part the groups best. With a covariate, the first axis against it.",
    "The terms, and the comparisons: a table of each; for pairwise contrasts also a heat map.",
    "The p-value by truncation: which directions carry the effect.",
    "The rows with most influence: Cook's distance against the first axis.",
    "Response and residuals in the first three directions: checks of the model. An uneven spread means unequal covariances, and a trend a missing term.",
    "The statistic against chance: only with calibration=permutation.",
  ],
};

export const example: Example = {
  files: ["cultures.csv"],
  roles: { group: "medium", given: ["batch"], columns: ["size", "granularity", "brightness"] },
  options: { contrasts: "pairwise", calibration: "f" },
  shows:
    "Made-up cells grown in three media, in two batches that measure a little differently. The rich medium leaves the mean size alone but splits the cells into small and large ones. The comparisons single it out, and find no difference between the other two.",
};
