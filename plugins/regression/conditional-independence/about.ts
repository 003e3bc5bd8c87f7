import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it to ask whether two sets of columns are still related once others are allowed for. It regresses the given columns out of both, tunes kernels on half of the rows, and tests the other half's residuals for a relation of any form. Without --given it tests plain independence.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Whole subjects then train or are tested, and a series trains on its first rows. With `--strata` and given columns, add `--align`, which regresses within the strata.",
    "Each block is a smooth function of the given columns, plus noise that does not depend on them. If they drive the spread of both blocks, or the regression misses their effect, the test raises false alarms.",
    "Ratings, counts and coarsely rounded columns break that assumption when they are in both blocks. The test then warns, and takes the coarsest only with `learn=none`.",
    "The regression uses all rows, so with given columns the level is approximate under either calibration.",
    "Learning aims at the threshold for alpha, so the p-value depends a little on alpha.",
  ],
  statistic: "The number of test rows times the HSIC of their residuals, under the learned kernels.",
  details: {
    "trainRows, testRows": "How many rows tuned the kernels, and how many were tested.",
    "gammaShape, gammaScale, threshold":
      "The gamma law of the statistic on the test rows, and the value above which it rejects. They are left out under a design.",
    "bandwidthX, bandwidthY":
      "Each block's final width: for mixture the Gaussian part's, and for select the middle one.",
    "weightsX, weightsY": "Each column's weight; all 1 unless learn is weights.",
    "mixtureX, mixtureY": "The parts' shares, for mixture and select.",
    objective: "The learning criterion on the training rows, before each step.",
    ridge: "The penalty for each column, the first block's first; null where a straight line fitted best.",
    resamples: "How many permutations were drawn.",
  },
  charts: [
    "Which columns matter: the learned weights, for a block of several columns.",
    "What is left of the relation: the test rows' residuals on each block's most influential column.",
    "Residuals against the first three given columns: a trend or a funnel means that the assumption fails.",
    "Learning the kernels: the criterion at each step.",
    "The statistic against chance: the gamma law or the permutations, with the observed value marked.",
  ],
};

export const example: Example = {
  files: ["greenhouse.csv"],
  roles: { blocks: [["nitrogen", "phosphorus", "potassium"], ["growth"]], given: ["temperature"] },
  shows:
    "Made-up plots in which temperature drives three soil nutrients and the growth, each along a curve. Beyond that only phosphorus matters: growth falls when there is too little or too much of it. The weights pick it out.",
};
