// Which rows may change places under the null hypothesis. A design is plain data, so any thread can receive it.
import type { Matrix } from "../numerics/matrix.js";
import { sum } from "../numerics/vectors.js";

/** The roles that make a design, in the order in which forms and messages list them. */
export const DESIGN_ROLES = ["subject", "strata", "series"] as const;

/** One of the flags `--subject`, `--strata` and `--series`. */
export type DesignRole = (typeof DESIGN_ROLES)[number];

/** How the rows hang together. */
export type DesignKind = "independent" | "paired" | "clustered" | "mixed" | "series";

/** The order in time of a series' rows. */
export interface Series {
  /** The rows from the earliest to the latest, whatever their group and stratum. */
  readonly order: Int32Array;
  /** For a series that was cut into runs: about how many rows each has, and the variables that this was found from. */
  readonly runs?: { readonly length: number; readonly variables: Matrix };
}

/** What the user said of the rows. Subjects and strata are numbered from 0, in the order of their first rows. */
export interface Structure {
  readonly roles: readonly DesignRole[];
  /** Each row's subject. Without `--subject`, each row is one, or each run of a series. */
  readonly subjectOf: Int32Array;
  readonly subjects: number;
  readonly stratumOf: Int32Array;
  readonly strata: number;
  readonly series?: Series;
  /** Where a test deals single outcomes within sets of its own, in place of rows: each set's outcomes in each group. */
  readonly deals?: readonly (readonly number[])[];
  /** Whether the means of strata and of paired subjects were taken off the variables. */
  readonly aligned: boolean;
}

/** Which rows may change places. The engine makes it, and a test asks it for permutations with `permutationsOf`. */
export interface Design {
  /** Each group's number of rows. The rows stand group after group, and without groups there is one entry. */
  readonly sizes: readonly number[];
  /** In a test of independence, the number of blocks, of which all but the first move. Otherwise 1. */
  readonly blocks: number;
  /**
   * The order of the rows is what is tested, so the rows, or the runs of a series, change places along it.
   * @internal
   */
  readonly ordered?: boolean;
  /** Absent if the user gave no design, so that the rows are taken as independent. */
  readonly structure?: Structure;
}

export type StructuredDesign = Design & { readonly structure: Structure };

export const isStructured = (design: Design): design is StructuredDesign => design.structure !== undefined;

export const rowsIn = ({ sizes }: Design): number => sum(sizes);

/** The design of independent rows in groups of these sizes, or in so many blocks. */
export const independentRows = (sizes: readonly number[], blocks = 1): Design => ({ sizes, blocks });

/** Each row's group, for rows that stand group after group. */
export function groupLabels(sizes: readonly number[]): Uint16Array {
  const labels = new Uint16Array(sum(sizes));
  sizes.reduce((start, size, group) => (labels.fill(group, start, start + size), start + size), 0);
  return labels;
}
