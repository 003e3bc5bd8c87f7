export const about = {
  id: "kernel-normality",
  title: "Kernel test of normality",
  method: "a kernel test of normality",
  family: "kernel",
  question: "goodness-of-fit",
  summary: "Are these rows multivariate normal? It also works with more columns than rows, and can select a rank.",
  citation: {
    authors: "Kellner and Celisse",
    year: 2019,
    title: "A one-sample test for normality with kernel methods",
  },
  guide: {
    use: "Pick it to check that rows are jointly normal, above all in a wide table, since it never inverts the covariance. It can also test a stated mean or covariance, test or select the covariance's rank, and measure normality in a kernel's feature space. It holds a matrix of all pairs of rows, so for more than some thousands use `ksd` or `fssd` with `model=normal` and `fit=true`.",
    assumptions: [
      "The rows are independent of one another.",
      "A few directions carry most of the variance. Otherwise the test rarely rejects anything, and it says so.",
      "The columns are in comparable units: nothing is whitened, so those that vary most decide.",
      "A `rank` is meant exactly. With enough rows, the least noise in the other directions is found.",
    ],
    statistic: "The number of rows times `mmd2`.",
    details: {
      mmd2: "The squared MMD between the rows and the normal law: `kernelMean` − 2 `crossTerm` + `modelNorm`.",
      "kernelMean, crossTerm, modelNorm":
        "The kernel's mean between two rows, between a row and the law, and between two draws of the law.",
      eigenvalues: "Those of the stated covariance, or else of the rows' own, largest first.",
      "n, dimension": "The numbers of rows and of columns.",
      "bandwidth, embeddingBandwidth, calibration, resamples": "As used.",
      nullMean: "The exact mean of the fast bootstrap's statistic.",
      "selectedRank, rankTests":
        "With `rank=select`: the first rank that is not rejected, and the test of each rank up to it. The result is that of the selected rank.",
    },
    charts: [
      "**Where the rows depart from the normal law** colours the rows by the witness function, on the two main axes of the covariance. It is positive where there are more rows than the law allows.",
      "**The main axes against the normal law** is a quantile plot along each of the first three. Normal rows follow the line.",
      "**The covariance's eigenvalues** and **The test of each rank** come with a `rank`.",
      "**The statistic against chance** shows the statistic as it would be for normal rows.",
    ],
  },
  example: {
    files: ["grain-spectra.csv"],
    roles: {},
    shows:
      "The spectra of 80 samples of grain have 100 wavelengths, so their covariance cannot be inverted. A calibration assumes that they are normal, but a third of the samples were stored damp. The charts show the two clusters along the first axis.",
  },
} as const;
