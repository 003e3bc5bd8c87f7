import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it for many columns and a few hundred rows or more, when you want an answer that is easy to explain: how often a trained model names a new row's group correctly. Half of the rows go to training, so on small tables `mmd` is stronger. For data that keep arriving, pick `e-c2st`.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Whole subjects then train or are tested, so it takes twice as many of them as a test without a split.",
    "With `shuffle` off, the rows are in no particular order.",
    "You run it once. Trying seeds or networks until one is significant raises false alarms.",
  ],
  statistic:
    "With `variant=logit`, the mean logit of the second group's test rows less that of the first group's; chance is 0. With `variant=accuracy`, the share of test rows that are named correctly, averaged over the two groups; chance is 0.5, whatever their sizes.",
  details: {
    "accuracy, logitDifference": "Both forms of the statistic.",
    z: "With `calibration=asymptotic`, how many standard errors the accuracy lies above 0.5.",
    "trainSizes, testSizes": "The rows of each group that trained, and those that were tested.",
    "coefficients, intercept":
      "With `classifier=logistic`, the fitted logit. A coefficient is for one standard deviation of its column.",
    epochsRun: "With `classifier=mlp`, the passes over the training rows that were made.",
    resamples: "How many permutations were drawn.",
  },
  charts: [
    "**The classifier's scores on new rows** shows the test rows' logits by group. The less they overlap, the more the groups differ.",
    "**Hits against false alarms** is the ROC curve of those scores. The diagonal is guessing.",
    "**Which columns the classifier relies on** shows how far the statistic falls when one column is shuffled. Columns that repeat one another can each look unimportant.",
    "**How the classifier learned** shows a network's loss in each epoch, on the rows that it learns from and on those kept aside.",
    "**The statistic against chance** shows it with the test rows' groups permuted or, for `calibration=asymptotic`, on the normal curve.",
  ],
};

export const example: Example = {
  files: ["pumps.csv"],
  roles: { group: "state" },
  shows:
    "Eight readings from pumps that are sound and from pumps that are worn. In a sound pump the current rises with the flow, and in a worn one it hardly does, though no reading's mean or spread has changed. The network finds that pair of columns, and names about seven in ten new pumps correctly.",
};
