import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it for many columns and few rows, when you want a picture of the difference. Half of the rows learn a smooth map to a few dimensions that pulls the groups apart; the other half are mapped and compared by optimal transport, which works badly on many columns directly. It trains on at most 2,000 rows. The split costs power, so for a p-value alone try `mmd` too.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Whole subjects then train or are tested, so it takes twice as many of them as a test without a split.",
    "The columns are in comparable units, or `standardize` is on.",
    "With `shuffle=false`, the rows of each group are in no particular order.",
  ],
  statistic:
    "The least mean squared distance by which one group's mapped test rows can be moved onto the other's; with `transport=sinkhorn`, that of the blurred plan. It is in the map's units and above 0 by chance alone, so read it against its permutations.",
  details: {
    "bandwidth, rho": "As used, or as chosen by `tune`. The linear kernel has no bandwidth.",
    costScale: "The largest mean cost between the groups' training rows that any map can reach.",
    eta: "The blur: `entropy` times `costScale`.",
    trainDistance: "The exact transport cost between the mapped training rows. The map was fitted to make it large.",
    gradientNorm: "The length of the last step's gradient. Above 0.01, training has not settled.",
    "trainSizes, testSizes": "The rows of each group in each part.",
    resamples: "How many permutations were drawn.",
  },
  charts: [
    "**The test rows, as mapped** shows the first two outputs of the map, and the ten matches that add most to the transport cost. If only one output matters, as is common, the vertical axis is the share of a row's own group that lies below it.",
    "**Which columns the map follows** shows each column's correlation with the first output.",
    "**Which columns send rows far out** shows each column's correlation with the squared distance from the centre of the map.",
    "**Training** shows the transport cost on the training rows at each step.",
    "**The statistic against chance** shows the statistic with the test rows' labels shuffled.",
  ],
};

export const example: Example = {
  files: ["oils.csv"],
  roles: { group: "origin" },
  shows:
    "Forty spectral bands of 60 certified and 60 market oils. Some of the market oils are blended with a cheaper one, which raises bands 11 to 16. On the map the blended oils stand apart from all the others, and the correlations name those bands.",
};
