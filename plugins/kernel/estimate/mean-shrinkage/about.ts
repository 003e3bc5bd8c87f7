export const about = {
  id: "mean-shrinkage",
  title: "Kernel mean shrinkage",
  method: "a kernel mean shrinkage estimator",
  family: "kernel",
  question: "estimate",
  summary:
    "Summarises a small sample as a kernel mean, with less expected error than the plain average. Use it to classify rows, fit a density or compare many small groups. It gives no p-value.",
  citation: {
    authors: "Muandet, Sriperumbudur, Fukumizu, Gretton and Schölkopf",
    year: 2016,
    title: "Kernel mean shrinkage estimators",
  },
  guide: {
    use: "Pick it for few rows in many columns, where the plain average of the kernel is noisy and shrinking it lowers the expected error. The gain holds on average, not for every sample, and fades as the rows grow. `spectral` takes time as the cube of a group's rows, and is left out of the comparison above 2,000 unless it is the one chosen. The weights need not sum to 1 and can be negative: they are not probabilities, and do not belong in a test. To learn whether groups differ, use `mmd`.",
    assumptions: [
      "The rows are independent of one another, and none is a copy.",
      "The columns are in comparable units, or `standardize` is on. A fitted mixture and its likelihood are then in standardized units.",
    ],
    statistic:
      "The shrinkage, averaged over the groups: the share by which the estimate's norm is below the plain average's. With a target table, the share of the way towards it.",
    details: {
      "estimator, bandwidth": "As used.",
      groups:
        "For each group: `name`, `n`, `shrinkage`, `lambda` (null if infinite), `loo` (the leave-one-out error), `weights` (in file order), `squaredNorm`, `risk` (the plain average's estimated squared error), `values` (at the query rows), and `candidates` (each estimator's `lambda`, `shrinkage` and `loo`).",
      "predictions, scores, errorRate":
        "With `use=classify`: each query row's group; for each query row and group, the squared distance up to a constant; and the share of errors, if the query table has the group column.",
      "mixture, initialObjective, objective, negativeLogLikelihood":
        "With `use=density`: the normals' `weights`, `means` and `variances`; the squared distance from the estimate before and after fitting; and the mean over the query rows.",
      "gram, distances, outerBandwidth":
        "With `use=groups`: the inner products of the groups' means, their distances, and the median of those.",
      "anomalyScores, accuracy":
        "With `use=groups`: each group's score, positive if it is unusual; or with a label, the share of groups labelled rightly when left out.",
    },
    charts: [
      "**How much to shrink** shows the leave-one-out error against lambda, with the choice marked.",
      "**Which rows lose weight** and **What is kept of each component** show what the spectral estimator damps.",
      "**The mean before and after** draws the plain and the shrunk mean along the column that varies most.",
      "**The estimators compared** lists all four.",
      "Each use puts its own charts first: where the query rows were put; the fitted density over the rows; or the groups' scores and distances.",
    ],
  },
  example: {
    files: ["tasting-panel.csv"],
    roles: {},
    shows:
      "Fourteen tasters scored one tea on eight qualities, and two of them scored far from the rest. The leave-one-out error dips below the plain average's, and those two tasters lose the most weight.",
  },
} as const;
