// The training half and the test half. In either, row i of the n pairs goes with row n + i.
import {
  type Blocks,
  type Context,
  formatCount,
  listedInQuotes,
  type Matrix,
  Refusal,
  remedied,
  rowOrder,
  rowsAreIdentical,
  takeRows,
  warnIfOrdered,
} from "nullbench/plugin";
import { medianCentring } from "../../kernel-pool/pool.js";
import type { Halves } from "../../kernel-pool/scoring.js";

export interface BlockHalves extends Halves {
  /** Where each row of the test half stands in the input. */
  readonly testRows: Int32Array;
}

const inPairs = (rows: Int32Array) => rows.subarray(0, rows.length - (rows.length % 2));

/** `points` has each block's rows, scaled. */
export function splitIntoHalves(
  input: Blocks,
  points: readonly Matrix[],
  shuffle: boolean,
  context: Context,
): BlockHalves {
  if (!shuffle) warnIfOrdered(input, context);
  const order = rowOrder(input.rows, shuffle, context);
  const middle = Math.floor(input.rows / 2);
  const [trainingRows, testRows] = [order.subarray(0, middle), order.subarray(middle)].map(inPairs);
  const halves = points.map((block, side) => {
    const training = takeRows(block, trainingRows);
    if (rowsAreIdentical(training)) {
      throw new Refusal(
        remedied(
          `The ${formatCount(training.rows)} rows that train the kernels are all identical in ${listedInQuotes(input.blocks[side].columns)}, ` +
            "so there is nothing to learn from.",
          { test: "hsic", note: "which does not split the rows" },
        ),
      );
    }
    return [training, takeRows(block, testRows)].map(medianCentring(training));
  });
  return { training: halves.map(([training]) => training), testing: halves.map(([, testing]) => testing), testRows };
}
