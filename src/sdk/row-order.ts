// A test that takes rows in file order needs that order to be as good as random.
import type { Context, RunContext } from "../contract/define.js";
import type { Blocks, Samples } from "../input/types.js";
import { chiSquaredTail } from "../numerics/distributions.js";
import type { Matrix } from "../numerics/matrix.js";
import { extent, selectInPlace } from "../numerics/vectors.js";
import { joinMessages, type Offer, remedied, warnWithRemedy } from "../remedy.js";
import { quoted } from "../wording.js";

// How often rows in random order may draw the warning.
const FALSE_WARNINGS = 1e-4;
const ROWS_FOR_MEDIAN = 101;

/** Tells a column's high values from its low ones, near the median. */
function highValueTest({ rows, columns, values }: Matrix, column: number): (row: number) => number {
  const sample = new Float64Array(Math.min(rows, ROWS_FOR_MEDIAN));
  for (let i = 0; i < sample.length; i++) sample[i] = values[Math.floor((i * rows) / sample.length) * columns + column];
  const median = selectInPlace(sample, sample.length >> 1);
  const tiesAreHigh = median === extent(sample)[1];
  return (row) => {
    const value = values[row * columns + column];
    return value > median || (tiesAreHigh && value === median) ? 1 : 0;
  };
}

/** The p-value of a runs test, against high values following high ones. As a likelihood ratio, it bears rare values. */
function runsPValue(data: Matrix, column: number): number {
  const isHigh = highValueTest(data, column);
  const counts = new Float64Array(4);
  for (let row = 1, previous = isHigh(0); row < data.rows; row++) {
    const current = isHigh(row);
    counts[2 * previous + current]++;
    previous = current;
  }
  if (counts[0] * counts[3] <= counts[1] * counts[2]) return 1;
  let deviance = 0;
  counts.forEach((count, cell) => {
    const expected = ((count + counts[cell ^ 1]) * (count + counts[cell ^ 2])) / (data.rows - 1);
    if (count > 0) deviance += 2 * count * Math.log(count / expected);
  });
  return chiSquaredTail(deviance, 1) / 2;
}

/** For `shuffle=false`: warns if, in any group or block, neighbouring rows are more alike than chance allows. */
export function warnIfOrdered(
  input: Samples | Blocks,
  { warn, design }: Pick<Context, "warn"> & Partial<Pick<RunContext, "design">>,
  remedy: string | Offer = { options: { shuffle: true } },
): void {
  // The rows of a subject, and neighbours in a series, are expected to be alike.
  if (design?.structure?.roles.some((role) => role !== "strata")) return;
  const parts =
    input.kind === "blocks" ? input.blocks : input.groups.map(({ data }) => ({ columns: input.columns, data }));
  const checks = parts.flatMap(({ columns, data }) =>
    columns.map((name, column) => ({ name, pValue: runsPValue(data, column) })),
  );
  const plainest = checks.reduce((best, check) => (check.pValue < best.pValue ? check : best));
  if (plainest.pValue * checks.length > FALSE_WARNINGS) return;
  const cause =
    `The rows are not in random order: neighbouring rows have similar values of ${quoted(plainest.name)}. ` +
    "That can fake or hide a finding. If the file was sorted,";
  warnWithRemedy(
    warn,
    joinMessages(
      remedied(cause, typeof remedy === "string" ? `set ${remedy}` : remedy),
      "If the values drift or depend on earlier ones, the rows are not independent, and the result cannot be trusted.",
    ),
  );
}
