import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it, from several hundred rows a group, when the difference may lie in fine structure that one bandwidth misses, such as the shapes of clusters. Half of the rows learn a kernel, and the other half test with it. With fewer rows `mmd-fuse`, which needs no split, is stronger. `adversarial=true` trains the kernel against small changes of the values; that can also weaken it, so check with `robustness-audit` what it gains on your data.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Whole subjects then train or are tested, so it takes twice as many of them as a test without a split.",
    "`calibration=wild-bootstrap` with `shuffle=false` is the paper's way of allowing for neighbouring rows that depend on each other. It takes no design.",
    "The columns are in comparable units. The network sees them standardized, but the kernel's outer factor sees them as they are, and with `kernel=gaussian` that is all there is.",
    "You run it once. Trying seeds or networks until one is significant raises false alarms.",
  ],
  statistic:
    "The squared MMD of the test rows under the learned kernel. It is unbiased, so it may be negative, except with the wild bootstrap. Its scale depends on the kernel: read it against its resamples.",
  details: {
    "initialBandwidth, bandwidth":
      "The bandwidth on the rows themselves, in the columns' units, before and after training.",
    featureBandwidth: "For the deep kernel, the bandwidth on the network's features.",
    mixing: "For the deep kernel, the weight, from 0 to 1, of the part that ignores the features.",
    "trainCriterion, testCriterion":
      "J, the squared MMD over its standard deviation, on the training rows and on the test rows. A test value far below the training value is overfitting, which costs power but raises no false alarms.",
    "trainSizes, testSizes": "The rows of each group that trained, and those that were tested.",
    resamples: "How many resamples were drawn.",
  },
  charts: [
    "**Where the groups differ** colours the rows by the learned witness, which is positive where the first group is denser.",
    "**The witness on new rows** shows the test rows' values by group. Two tables list the extreme ones.",
    "**Which columns the kernel attends to** shows how steeply the witness changes along each column.",
    "**How the kernel learned** shows J at each step, and its final value on the training rows and on the test rows.",
    "**The statistic against chance** shows the statistic in the resamples.",
  ],
};

export const example: Example = {
  files: ["solder.csv"],
  roles: { group: "machine" },
  shows:
    "Where two machines put drops of solder on a board of nine pads. Both hit each pad equally well on average, but one machine's errors lean along a diagonal. The learned kernel is narrower than a pad, and its witness follows that diagonal. `mmd`, whose bandwidth spans the board, finds nothing.",
};
