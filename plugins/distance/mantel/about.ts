import type { About } from "nullbench/plugin";

export const about = {
  id: "mantel",
  title: "Mantel test",
  method: "the Mantel test",
  family: "distance",
  question: "independence",
  summary:
    "Are rows that are close in one way also close in another? The correlation of two distances, such as of communities and of their sites.",
  otherNames: ["Mantel correlation", "matrix correlation", "distance decay", "isolation by distance"],
  citation: {
    authors: "Mantel",
    year: 1967,
    title: "The detection of disease clustering and a generalized regression approach",
  },
  guide: {
    use: "Pick it when the question is about distances themselves: whether communities grow less alike as their sites do, say. It is vegan's `mantel`. Two names give each block its own distance, as in `distance=bray-curtis,euclidean`, and `--table distances` can stand for the first block. For dependence of any form, `distance-covariance` is the better test.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Rows that are alike in both blocks because they are near in space or time make the p-value too small.",
      "The columns within a block are in comparable units, or `standardize` is on.",
    ],
    statistic:
      "The correlation of the two distances over all pairs of rows. For Spearman's, distances that differ only by rounding tie; vegan ranks their rounding errors, and can differ there.",
    details: { n: "The number of rows.", resamples: "How many permutations were drawn." },
    charts: [
      "**One distance against the other** shows the pairs of rows. A rising cloud is a positive correlation.",
      "**Principal coordinates** maps the rows by the first block, and colours them by the second.",
      "**The statistic against chance** shows the correlation with the second block's rows permuted.",
    ],
  },
  example: {
    files: ["shore.csv"],
    roles: {
      blocks: [["lichen", "periwinkle", "barnacle", "limpet", "mussel", "dogwhelk", "anemone", "kelp"], ["height_m"]],
    },
    options: { distance: ["bray-curtis", "euclidean"] },
    shows:
      "Counts of eight species in 40 quadrats on a rocky shore, against their height above low water. Each species keeps to its own zone, so quadrats grow less alike as their heights part, until they share almost nothing.",
  },
} satisfies About;
