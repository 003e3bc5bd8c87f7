export const about = {
  id: "ksd",
  title: "Kernel Stein discrepancy (KSD)",
  method: "the kernel Stein discrepancy test",
  family: "kernel",
  question: "goodness-of-fit",
  summary:
    "Could these rows have come from this model? Its density is needed only up to a constant, and may be typed as a formula.",
  citation: {
    authors: "Chwialkowski, Strathmann and Gretton",
    year: 2016,
    title: "A kernel test of goodness of fit",
  },
  guide: {
    use: "Pick it first to check continuous rows against a stated or a fitted model, for up to some tens of thousands of rows. For more rows, or for a local misfit, use `fssd`. Not rejecting does not show that the model is good: `ksd-equivalence` can. The linear estimator is fast but weak.",
    assumptions: [
      "The rows are independent of one another, or `--subject` or `--series` says how they are not; give the steps of a Markov chain to `--series`. The wild bootstrap then gives one sign to each subject, or to each run of neighbouring rows. That needs the quadratic estimator and a stated model, and is approximate.",
      "The model's density is smooth, and fades to 0 at the edges of its support. The named laws with an edge, such as `exponential`, are tested on a scale where it does. A formula that does not is warned of.",
      "Stated parameters were not estimated from these rows, nor from a sample of like size. Otherwise set `fit`.",
      "The weights of far-apart components of a mixture are not in question, since the test hardly sees them.",
    ],
    statistic: "The number of rows times `vStatistic`. For the linear estimator, the root of `pairs` times `estimate`.",
    details: {
      "n, dimension": "The numbers of rows and of columns.",
      "bandwidth, estimator, calibration, resamples":
        "As used. For a bounded law the bandwidth is on the scale of the logarithm or the logit.",
      model:
        "The family, whether it was fitted, and its parameters. Above 1,000 independent columns, `covariance` lists only their variances.",
      "vStatistic, uStatistic":
        "The squared discrepancy, with and without each row paired with itself. The second is unbiased, and can be negative.",
      "pairs, estimate, variance, z":
        "For the linear estimator: the number of pairs of rows, the Stein kernel's mean and mean square over them, and the standardized mean.",
    },
    charts: [
      "**How the rows would have to move** shows the Stein witness, for one or two columns: the way that rows at each place would have to move to look more like the model.",
      "**Each row's part in the misfit** colours the rows by their part of the statistic, and **The rows that fit worst** lists the ten largest.",
      "**Each column's part in the misfit** splits the squared discrepancy among the columns.",
      "**The components' weights** sets a mixture's weights beside the shares of the rows that its components explain.",
      "**The statistic against chance** shows the statistic as it would be if the model were right.",
    ],
  },
  simulation: { model: "normal" },
  example: {
    files: ["sampler.csv"],
    roles: { columns: ["x", "y"] },
    options: { model: "expression", logDensity: "-x^2/2 - (y - x^2/2)^2/2" },
    shows:
      "A sampler should draw from a banana-shaped density that is known only as a formula. It draws from the normal law with the same means and covariance instead, so no check of those would notice. The arrows show the bend that is missing: rows would have to leave the lower corners and the top of the middle.",
  },
} as const;
