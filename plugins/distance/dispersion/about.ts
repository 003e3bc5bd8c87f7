import type { About } from "nullbench/plugin";

export const about = {
  id: "dispersion",
  title: "Multivariate dispersion (PERMDISP)",
  method: "a test of homogeneity of multivariate dispersions",
  family: "distance",
  question: "two-sample",
  summary:
    "Is one group more varied than another? Compares how far the rows lie from their own group's centre, on any distance.",
  otherNames: [
    "betadisper",
    "permutest",
    "PERMDISP2",
    "homogeneity of dispersions",
    "multivariate Levene",
    "equal variances",
  ],
  citation: {
    authors: "Anderson",
    year: 2006,
    title: "Distance-based tests for homogeneity of multivariate dispersions",
  },
  guide: {
    use: "Pick it beside `permanova`, to tell groups that lie apart from groups that differ in spread, or when the spread is itself the question. It is vegan's `betadisper` with `permutest`. For vegan's defaults, set `centre=median` and `biasAdjust=false`. It does not see a difference in place.",
    assumptions: [
      "The rows are independent of one another, or `--strata` names their batches.",
      "The level is approximate, because the centres are estimated. It can be too high with fewer than 10 rows in a group, and far too high for unequal groups without `biasAdjust`.",
    ],
    statistic:
      "The one-way F ratio of the rows' distances from their group's centre. A permutation shuffles those distances less their group's mean.",
    details: {
      "groups, sizes": "The groups' names and sizes, in order.",
      df: "The degrees of freedom between and within the groups.",
      meanDistances: "Each group's mean distance from its centre, after any adjustment.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**Distances from the centre, by group** shows what the test compares.",
      "**Principal coordinates** maps the rows so as to keep their distances.",
      "**The statistic against chance** shows F with the residuals shuffled.",
    ],
  },
  example: {
    files: ["ponds.csv"],
    roles: { group: "age" },
    options: { distance: "bray-curtis" },
    shows:
      "Counts of ten kinds of animal in old and in newly dug ponds. On average the two hold the same community, but each new pond has its own first settlers, so the new ponds lie much farther from their centre.",
  },
} satisfies About;
