export const about = {
  id: "fssd",
  title: "Finite set Stein discrepancy (FSSD)",
  method: "the finite set Stein discrepancy test",
  family: "kernel",
  question: "goodness-of-fit",
  summary: "Could these rows have come from this model, and if not, where does it fail? It suits very many rows.",
  citation: {
    authors: "Jitkrittum, Xu, Szabó, Fukumizu and Gretton",
    year: 2017,
    title: "A linear-time kernel goodness-of-fit test",
  },
  guide: {
    use: "Pick it for many rows, for a misfit that is confined to one region, or for a picture of the misfit. It probes the model at a few locations, which it tunes on some rows and tests on the others. They stay among the rows, and change with the seed. Any of them give a valid test. With a few hundred rows, `ksd` is usually as good.",
    assumptions: [
      "The rows are independent of one another. Thin the output of a Markov chain first.",
      "The model's density is smooth, and fades to 0 at the edges of its support. The named laws with an edge, such as `exponential`, are tested on a scale where it does. A formula that does not is warned of.",
      "Stated parameters were not estimated from these rows, nor from a sample of like size. Otherwise set `fit`.",
      "Locations that you give were chosen without looking at these rows.",
    ],
    statistic: "The number of tested rows times `fssd2`. It can be negative.",
    details: {
      "fssd2, varianceH1":
        "The unbiased squared discrepancy on the tested rows, and its variance times their number if the model is wrong.",
      eigenvalues: "Those of the features' covariance, largest first. They set the statistic's law under the model.",
      "bandwidth, locations": "As tested. The locations are in the columns' own units.",
      "trainSize, testSize": "How many rows tuned the locations, and how many were tested.",
      "initialBandwidth, initialCriterion, criterion, iterations":
        "With `optimized` locations: the bandwidth at the start, the training rows' criterion at the start and the end, and the steps between.",
      "calibration, resamples": "As used.",
      model:
        "The family, whether it was fitted, and its parameters. Above 1,000 independent columns, `covariance` lists only their variances.",
    },
    charts: [
      "**Where the model fails** shows how plainly one location would see the misfit, wherever it is put. It peaks where rows would have to move most: on the flanks of a surplus or a gap, not at its centre. With more than two columns it is a slice through the best location.",
      "**Which way the rows would have to move** shows, for the best locations, the columns that are off and their direction.",
      "**The locations** ranks them by their own squared discrepancy on the tested rows.",
      "**Tuning the locations** shows the criterion after each step.",
      "**The components' weights** sets a mixture's weights beside the shares of the rows that its components explain.",
      "**The statistic against chance** shows the statistic as it would be if the model were right.",
    ],
  },
  simulation: { model: "normal" },
  example: {
    files: ["placements.csv"],
    roles: { columns: ["x_um", "y_um"] },
    options: { model: "normal" },
    shows:
      "A machine places parts with errors that should be standard normal in both directions. One part in twelve lands near (1.5, −1) instead, as if a nozzle stuck there. The map lights up around that spot, and the best location lies beside it.",
  },
} as const;
