import type { RowOrigin, RowSpan } from "../types.js";

/** Two groups of judgements on the same items. The rows of `x` come first, and each group's are in file order. */
export interface Preferences {
  /** The items' names in the order of their code points. Elsewhere an item is its index here. */
  readonly items: readonly string[];
  readonly x: RowSpan;
  readonly y: RowSpan;
  /** Where a row stands in its file. */
  readonly origin: (row: number) => RowOrigin;
}

/** In each row, one item beat another. */
export interface Comparisons extends Preferences {
  readonly kind: "comparisons";
  readonly winners: Int32Array;
  readonly losers: Int32Array;
  /** How many outcomes each row stands for: whole numbers from 0 up, whose sum is exact. Absent means one each. */
  readonly weights?: Float64Array;
  /** The item that was shown first or played at home, if the user said: the row's winner or its loser. */
  readonly firsts?: Int32Array;
  /** Where the rows name two sides: how many draws were left out, with their weights counted. */
  readonly draws?: number;
}

/** Each row is a list of two or more different items, best first. An item that it lacks was not judged. */
export interface Rankings extends Preferences {
  readonly kind: "rankings";
  /** All lists, end to end. */
  readonly ranked: Int32Array;
  /** A row's list runs from `starts[row]` up to `starts[row + 1]` in `ranked`. */
  readonly starts: Int32Array;
  /** For each entry of `ranked` its place in its list, from 0. Tied items share the mean of theirs. Absent if none is tied. */
  readonly places?: Float64Array;
  /** How many rows were dropped because they rank a single item. */
  readonly listsOfOne: number;
}
