import type { About } from "nullbench/plugin";

export const about = {
  id: "permanova",
  title: "PERMANOVA",
  method: "a permutational multivariate analysis of variance (PERMANOVA)",
  family: "distance",
  question: "two-sample",
  summary:
    "Do two or more groups sit in different places, and which pairs? An analysis of variance on any distance, such as Bray-Curtis.",
  otherNames: [
    "adonis",
    "adonis2",
    "pairwise adonis",
    "permutational MANOVA",
    "NPMANOVA",
    "beta diversity",
    "Bray-Curtis",
  ],
  citation: {
    authors: "Anderson",
    year: 2001,
    title: "A new method for non-parametric multivariate analysis of variance",
  },
  guide: {
    use: 'Pick it for counts by species or taxa, with `distance=bray-curtis`, or for distances that another program made, with `--table distances`. It splits the squared distances into a part between the groups and a part within them, as vegan\'s `adonis2(d ~ given + group, by = "terms")` does. It also reacts when one group is merely more varied, so run `dispersion` beside it. For a difference of any kind, pick `energy`.',
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. With `--given`, only `--strata` can.",
      "To read a small p-value as a difference in place, the groups must be about equally varied. A small group that is more varied than a large one often makes it reject; `dispersion` tests that.",
      "With `--given` the level is approximate, since whole rows are permuted against the given columns too.",
    ],
    statistic: "The pseudo-F ratio, `(between / df1) / (within / df2)`.",
    details: {
      "groups, sizes": "The groups' names and sizes, in order.",
      df: "The degrees of freedom of the groups and of what is left.",
      "between, within, total":
        "The sums of squares: of the groups once the given columns are allowed for, of what is left, and of all rows.",
      pairs:
        "For each pair `a`, `b` of more than two groups, the same test on their rows alone: its `statistic`, `rSquared`, `pValue` and Holm's `pAdjusted`. The statistic is null for a pair that has no F.",
      resamples: "How many permutations were drawn.",
      pairResamples:
        "How many each pair got, if the groups differ and `resamples` was too few for any pair to pass Holm's adjustment.",
    },
    charts: [
      "**Principal coordinates** maps the rows so as to keep their distances. Look at whether the groups lie apart, or one is only more spread out.",
      "**Which groups differ** (more than two groups) colours each pair by its R² and outlines those that pass their own adjusted test. **The pairs** lists their p-values.",
      "**The statistic against chance** shows F with the rows permuted.",
    ],
  },
  example: {
    files: ["meadows.csv"],
    roles: { group: "management" },
    options: { distance: "bray-curtis" },
    shows:
      "Counts of twelve plants in 45 meadow plots. Grazed and mown plots hold the same community, while tall grasses and nettles have taken over the abandoned ones. The map of pairs outlines the two pairs with abandoned plots.",
  },
} satisfies About;
