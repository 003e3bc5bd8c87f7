import type { Matrix } from "../numerics/matrix.js";
import { sum } from "../numerics/vectors.js";
import type { Events, Interactions, Networks } from "./networks/types.js";
import type { Comparisons, Rankings } from "./preferences/types.js";
import { withPooled } from "./regroup.js";
import type { Blocks, Categories, Samples } from "./types.js";

/** What the built-in inputs give. An input of a plugin's own making may give anything else. */
export type KnownData = Samples | Blocks | Categories | Comparisons | Rankings | Networks | Interactions;

export const isEvents = (samples: Samples): samples is Events => "clock" in samples;

/** The variables: the groups' pooled rows, or each block's. Other kinds of data have none. */
export function variablesOf(data: KnownData | undefined): Matrix[] {
  return data?.kind === "samples"
    ? [data.pooled]
    : data?.kind === "blocks"
      ? data.blocks.map((block) => block.data)
      : [];
}

/** The same data with other values in place of `variablesOf`. */
export function withVariables(data: KnownData, variables: readonly Matrix[]): KnownData {
  if (data.kind === "samples") return withPooled(data, variables[0]);
  if (data.kind !== "blocks") return data;
  return { ...data, blocks: data.blocks.map((block, place) => ({ ...block, data: variables[place] })) };
}

/** Each group's number of comparisons, with their weights counted, or of rankings. Other kinds of data have none. */
export function judgementsIn(data: KnownData): number[] | undefined {
  if (data.kind !== "comparisons" && data.kind !== "rankings") return undefined;
  const weights = data.kind === "comparisons" ? data.weights : undefined;
  return [data.x, data.y].map(({ start, rows }) => (weights ? sum(weights.subarray(start, start + rows)) : rows));
}

/** Above this many, the outcomes that weighted rows stand for are not listed one by one. */
export const MOST_OUTCOMES = 1e7;

/** For each outcome that the rows from `start` up to `end` stand for, its row. */
export function outcomeRows(weights: Float64Array, start: number, end: number): Int32Array | undefined {
  const total = weights.subarray(start, end).reduce((sum, weight) => sum + weight, 0);
  if (total > MOST_OUTCOMES) return undefined;
  const rows = new Int32Array(total);
  for (let row = start, next = 0; row < end; row++) rows.fill(row, next, (next += weights[row]));
  return rows;
}
