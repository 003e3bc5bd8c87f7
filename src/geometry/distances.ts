// What each distance is made from, and what it can be combined with.
import type { Metric } from "../numerics/kernels.js";
import type { Matrix } from "../numerics/matrix.js";
import { listedInQuotes } from "../wording.js";
import type { DistanceName } from "./distance-names.js";

export type { DistanceName };

/** The distance of the pooled rows, or of one block. */
export interface ChosenDistance {
  readonly name: DistanceName | "ready-made";
  readonly columns: readonly string[];
  /** For each column, the text variable that it codes, if any. */
  readonly text?: readonly (string | undefined)[];
  /** Ready-made distances. The one column then holds each row's place in them, from 1. */
  readonly matrix?: Matrix;
}

type Named = Pick<ChosenDistance, "name">;

/** What the loops measure on the rows that `placeRows` gives. */
const METRICS: Readonly<Partial<Record<ChosenDistance["name"], Metric>>> = {
  manhattan: "city-block",
  cosine: "squared-euclidean",
  correlation: "squared-euclidean",
  "bray-curtis": "bray-curtis",
  jaccard: "jaccard",
  hellinger: "euclidean",
  gower: "city-block",
};

/** Nothing for the default, under which each kernel keeps its own measure. */
export function metricOf(distance?: ChosenDistance): Metric | undefined {
  return distance?.matrix ? { listed: distance.matrix } : distance && METRICS[distance.name];
}

/** Whether it compares amounts, which have a true 0 and cannot be negative. */
export const comparesAmounts = ({ name }: Named): boolean => ["bray-curtis", "jaccard", "hellinger"].includes(name);

/** Whether text enters it as columns of 0 and 1. */
export const seesCoding = (name: ChosenDistance["name"] = "euclidean"): boolean =>
  name === "euclidean" || name === "manhattan";

/** Whether a few far values in one column can decide it. */
export const followsSpread = (distance?: Named): boolean => seesCoding(distance?.name) || distance?.name === "gower";

export const allowsAlign = (distance: Named): boolean => !comparesAmounts(distance) && distance.name !== "ready-made";

export const isReadyMade = (distances: readonly Named[] = []): boolean => distances.at(0)?.name === "ready-made";

/** A single name serves every block. */
export const nameForSet = (names: readonly DistanceName[] = [], place: number): DistanceName =>
  names.at(place) ?? names.at(0) ?? "euclidean";

/** The distance of these columns. A test may also ask for some of a set's columns. */
export function distanceOfSet(distances: readonly ChosenDistance[], columns: readonly string[]): ChosenDistance {
  if (distances.length === 0) return { name: "euclidean", columns };
  for (const distance of distances) {
    const placeOf = new Map(distance.columns.map((name, place) => [name, place]));
    if (columns.every((name) => placeOf.has(name)))
      return { ...distance, columns, text: columns.map((name) => distance.text?.[placeOf.get(name)!]) };
  }
  throw new Error(
    `No distance was chosen for ${listedInQuotes(columns)}: they are not the variables, or those of one block.`,
  );
}
