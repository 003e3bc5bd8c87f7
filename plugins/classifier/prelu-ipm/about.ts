import type { Example, Guide } from "nullbench/plugin";

export const guide: Guide = {
  use: "Pick it when the groups may differ along one direction through the columns, in location, spread or shape, and you want to see that direction. It fits a single neuron with one bend, on all rows: there is no split and no bandwidth. Avoid it with outliers or heavy tails, which shrink all other rows towards the centre. Among hundreds of columns it finds shifts, but seldom a change of spread, which chance differences of the means outweigh.",
  assumptions: [
    "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
    "The columns are in comparable units, or `standardize` is on.",
    "`calibration=asymptotic` needs some dozens of rows in each group.",
  ],
  statistic:
    "The largest gap found between the groups' means of φ(θ·z + μ), where z is a scaled row, θ a direction, μ an offset from -1 to 1, and φ keeps positive values and multiplies negative ones by the slope. Chance alone keeps it above 0, so read it against its resamples.",
  details: {
    scale: "The factor that brings the farthest row to a distance of √columns from the centre.",
    bySlope: "The largest gap for each of `slopes`, in their order.",
    "slope, direction, offset": "The neuron with the largest gap: its slope, θ and μ. It bends at θ·z = -μ.",
    resamples: "How many resamples were drawn.",
  },
  charts: [
    "**The groups along the best direction** shows both groups on that direction, under the neuron's response. A V weighs spread about its tip; a nearly straight line weighs location.",
    "**What the direction is made of** shows each column's loading.",
    "**Has the search settled?** shows the gap that each start reached, for each slope.",
    "**The statistic against chance** shows the result of the same search on resamples.",
  ],
};

export const example: Example = {
  files: ["rotors.csv"],
  roles: { group: "supplier" },
  shows:
    "The masses of the six blades of rotors from two suppliers. The new supplier does not match blade 2 with blade 5, which sits opposite, so their difference is more spread out, though no blade's mean or spread has changed. The test finds that difference as its direction, with a V-shaped response. `mmd` finds nothing.",
};
