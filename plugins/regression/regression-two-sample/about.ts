import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it when you need to know where two groups differ, not only whether they do. It estimates the second group's share around each point, which is flat if the groups are alike. For a plain yes or no, mmd is usually more powerful.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Under such a design the local p-values come from its permutations too, so marking a point takes many resamples or few points.",
    "With knn or kernel, the columns are on comparable scales. Otherwise set standardize=true.",
    "A local p-value speaks of the neighbourhood that the regressor averages over, so marks can reach a little beyond the region that differs.",
    "With knn, a point whose k-th neighbour is tied gets the asymptotic local p-value, not the exact one.",
  ],
  statistic: "The mean squared gap between the second group's fitted share at each row and its overall share.",
  details: {
    share: "The second group's share of the training rows.",
    "k, bandwidth": "The size of the neighbourhoods, for knn and for kernel.",
    resamples: "How many permutations were made.",
    significantCount: "How many points are marked.",
    local:
      "For each point, in file order: the fitted share, its squared gap, the p-value, the adjusted p-value, and whether that is at most alpha.",
    importance: "For forest: each column's fall in the sum of squares, averaged over the trees.",
  },
  charts: [
    "Where the groups differ: the points, coloured by the group that is denser around them. With more than two columns, the axes are a diffusion map.",
    "The share along a column: the fitted share against each of the four most telling columns, with a line at the overall share.",
    "Which columns the forest used: only for forest.",
    "The statistic against chance: the statistic after permuting the labels, with the observed one marked.",
  ],
};

export const example: Example = {
  files: ["addresses.csv"],
  roles: { group: "status", levels: ["control", "case"], columns: ["east_km", "north_km"] },
  shows:
    "Made-up home addresses of patients and controls in a town 10 km across. A quarter of the patients live around a source 7 km east and 3 km north; the others are spread like the controls. The map marks that neighbourhood and no other.",
};
