export const about = {
  id: "kernel-quantile",
  title: "Kernel quantile discrepancy",
  method: "the kernel quantile discrepancy test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ, in their centre or in their tails? Compares all quantiles of a few random scores. Exact, in time nearly linear in the rows.",
  citation: {
    authors: "Naslidnyk, Chau, Briol and Muandet",
    year: 2025,
    title: "Kernel quantile embeddings and associated probability metrics",
  },
  guide: {
    use: "Pick it for many rows, or for a difference in spread or tails among many columns. It scores the rows by a few random kernel functions, called directions, and compares every quantile of those scores, where `mmd` compares only their means. In many columns, try `setAside` and `power=1`. With few directions the p-value depends much on the seed: raise `projections` and `landmarks` to steady it, and never try seeds until one rejects.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. The landmarks are random under a design too, so the seed matters even when every arrangement is taken.",
      "The columns are in comparable units, or `standardize` is on.",
      "A `directions` table was not chosen by looking at these groups.",
    ],
    statistic:
      "The weighted mean of the gaps between the groups' quantiles, each to the given power, averaged or maximised over the directions and then taken back to that root. For one column and the linear kernel it is the Wasserstein distance.",
    details: {
      "nX, nY": "The groups' sizes, less any rows that were set aside.",
      bandwidth: "As used; absent for the linear and polynomial kernels.",
      "projections, landmarks": "How many directions there were, and from how many points they were built.",
      directionValues: "Each direction's discrepancy, before the root.",
      bestDirection: "Which of them is largest, counted from 0.",
      mmd2Biased: "With `centred`: the biased squared MMD under the same kernel.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**Which quantiles differ** shows the gap between the groups' scores at each quantile level, with a line for each direction. These are tails of the scores, not of any one column.",
      "**Quantile against quantile** sets the two groups' scores in the most telling direction against each other.",
      "**What the scores mean** colours the rows by that score, which ties the other charts to the data.",
      "**The statistic against chance** shows the statistic with the labels shuffled.",
    ],
  },
  example: {
    files: ["fill-weights.csv"],
    roles: { group: "nozzle" },
    shows:
      "Two nozzles fill jars to the same mean weight and level, but the worn one now and then sputters, which gives it heavier tails. The quantiles of the scores agree over most levels and part at the end that holds the stray jars.",
  },
} as const;
