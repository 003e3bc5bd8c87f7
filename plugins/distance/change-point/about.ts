import type { About } from "nullbench/plugin";

export const about = {
  id: "change-point",
  title: "Change points",
  method: "the divisive energy test for change points",
  family: "distance",
  question: "where-and-when",
  summary:
    "Did anything change along these ordered rows, and when? It finds changes of centre, spread or shape, and allows for having tried every place.",
  otherNames: ["E-divisive", "ecp", "breakpoint", "structural break", "regime shift", "segmentation"],
  citation: {
    authors: "Matteson and James",
    year: 2014,
    title: "A nonparametric approach for multiple change point analysis of multivariate data",
  },
  guide: {
    use: "Pick it when the rows have an order and you do not know where they might have changed. It is `e.divisive` of R's ecp, which we extend to series whose neighbours are alike. It tests the best place, splits the rows there, and tests again until nothing more is found. If the place was known beforehand, `energy` with `--cut` has more power.",
    assumptions: [
      "Without `--series`, the rows stand in file order and are independent. Neighbours that are alike pass for change: at a correlation of 0.3, almost half of all series without a change are rejected.",
      "With `--series`, runs of neighbouring rows change places. A series often has only 10 runs. Even a huge change then gives a p-value of about 0.01 or more, and one within the first or last run can be missed.",
      "The changes are abrupt. A steady trend is reported as a staircase.",
      "The columns are in comparable units, or `standardize` is on.",
      "The effect and the figures before and after a change are too large, since its place was chosen to make them so.",
    ],
    statistic:
      "The largest Q = ab/(a + b) × E, where E is the unbiased energy distance between the first a rows and the b rows that follow. Where runs change places, both stretches end where a run ends.",
    details: {
      best: "The likeliest place of a change, significant or not. A place has the `position` of the first row after it among the ordered rows, from 1, that row's `line` in the file and, with `--series`, its time `at`.",
      changes:
        "The places of the changes, in order, each with the `step` that found it and that step's `statistic` and `pValue`. The p-values after the first step are approximate.",
      segments:
        "The stretches between the changes, each with its `n` and its columns' `means` and `standardDeviations`.",
      resamples: "How many permutations each step drew.",
      runLength:
        "Without `--series` and with more than `maxSingleRows` rows: about how many rows changed places together.",
    },
    charts: [
      "**A column along the series** marks each change, and leads from it to its line in the file. The columns that changed most come first.",
      "**The changes** lists them, with the mean and the spread before and after.",
      "**How each column moved** gives the standardized shift of each column at each change.",
      "**The evidence for a change at each place** shows how sharply the first change is located.",
      "**The statistic against chance** shows the largest Q with the rows, or the runs, in random order.",
    ],
  },
  example: {
    files: ["kiln.csv"],
    roles: { series: "date", columns: ["temperature_c", "oxygen_pct"] },
    options: { standardize: true },
    shows:
      "Daily readings of a kiln, each somewhat like the day before. It ran hotter after a new burner was fitted on 2024-07-19, and its oxygen rose after a seal failed on 2025-01-15. The test is told of neither date, and finds both to within three days.",
  },
} satisfies About;
