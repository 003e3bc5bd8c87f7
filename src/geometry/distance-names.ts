// The names that the user chooses among. They stand apart so that the form can read them without the numerics.

/** The values of the option `distance`. */
export const DISTANCE_NAMES = [
  "euclidean",
  "manhattan",
  "cosine",
  "correlation",
  "bray-curtis",
  "jaccard",
  "hellinger",
  "gower",
] as const;

/** A value of the option `distance`. */
export type DistanceName = (typeof DISTANCE_NAMES)[number];

/** The side table of ready-made distances. */
export const DISTANCES_TABLE = "distances";
