// The training part and the test part. Each is a matrix of its x rows, then the y rows paired with them.
import {
  type Context,
  formatCount,
  type Matrix,
  quoted,
  Refusal,
  remedied,
  rowsAreIdentical,
  shuffleWithinGroups,
  splitGroups,
  type TwoSamples,
  warnIfOrdered,
} from "nullbench/plugin";
import { medianCentring } from "../../kernel-pool/pool.js";

export interface Parts {
  readonly training: Matrix;
  readonly testing: Matrix;
  /** The pooled rows in either part: those of X, then as many of Y. */
  readonly keptRows: Int32Array;
  /** Moves other rows as the parts were moved. */
  readonly centre: (rows: Matrix) => Matrix;
}

export function splitIntoParts(samples: TwoSamples, points: Matrix, shuffle: boolean, context: Context): Parts {
  if (!shuffle) warnIfOrdered(samples, context);
  const shuffled = shuffleWithinGroups(samples, points, shuffle, context);
  const pairs = Math.min(samples.x.data.rows, samples.y.data.rows);
  const larger = samples.groups.find(({ data }) => data.rows > pairs);
  if (larger) {
    context.warn(
      `This test needs groups of equal size, so it uses ${shuffle ? "a random" : "the first"} ${formatCount(pairs)} of the ` +
        `${formatCount(larger.data.rows)} rows of ${quoted(larger.name)}. mmd-fuse uses them all.`,
    );
  }
  const [kept] = splitGroups(shuffled, () => pairs);
  const [training, testing] = splitGroups(kept).map((part) => part.points);
  if (rowsAreIdentical(training)) {
    throw new Refusal(
      remedied(
        `The ${formatCount(training.rows)} rows that train the kernels are all identical, so there is nothing to learn from.`,
        { test: "mmd-fuse", note: "which does not split the rows" },
      ),
    );
  }
  const centre = medianCentring(training);
  return {
    training: centre(training),
    testing: centre(testing),
    keptRows: kept.rows,
    centre,
  };
}
