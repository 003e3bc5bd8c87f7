import type { Message } from "../../message.js";
import type { Refusal } from "../../refusal.js";
import type { RowOrigin, TwoSamples } from "../types.js";

/** How a column of times was written. Dates count seconds since 1970, and times of day seconds since midnight. */
export interface Clock {
  readonly isDate: boolean;
  /** A time as the user typed it in an option. Throws a `Refusal` if it is not of the column's kind. */
  parse(text: string): number;
}

/** One row for each event of two groups, with its time or its place as the variables. */
export interface Events extends TwoSamples {
  readonly clock: Clock;
  refuseRow(row: number, message: Message): Refusal;
}

/** Rows that each join two nodes. */
export interface EdgeRows {
  /** Their names, in order of first appearance, with those of a `nodes` table first. */
  readonly nodes: readonly string[];
  readonly from: Int32Array;
  readonly to: Int32Array;
  origin(row: number): RowOrigin;
  /** A refusal that leads to the row's line. */
  refuseRow(row: number, message: Message): Refusal;
}

/** Who met whom, and when, in file order. No row joins a node to itself. */
export interface Interactions extends EdgeRows {
  readonly kind: "interactions";
  readonly timeColumn: string;
  readonly times: Float64Array;
  readonly clock: Clock;
}

/** One network: its label, and which of the edges are its own. */
export interface NetworkRows {
  readonly name: string;
  readonly rows: Int32Array;
}

/** A side table of pairs of nodes. */
export interface NodePairs {
  readonly name: string;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Its column `set`, if it has one. */
  readonly sets?: readonly string[];
}

/** Two groups of networks on the same nodes. Self-loops and repeated edges are as the file has them. */
export interface Networks extends EdgeRows {
  readonly kind: "networks";
  /** They came as adjacency matrices, so each edge is listed both ways. */
  readonly asMatrices?: boolean;
  /** 1 for every row, if there is no column of weights. */
  readonly weights: Float64Array;
  readonly groups: readonly { readonly name: string; readonly networks: readonly NetworkRows[] }[];
  readonly tables: Readonly<Partial<Record<string, NodePairs>>>;
  /** The node of this name. Throws a `Refusal`, which says that the name came from `where`, if there is none. */
  findNode(name: string, where: string): number;
}
