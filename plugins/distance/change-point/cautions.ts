// What looks like a change and is none, and what the search could not have found.
import {
  columnOf,
  counted,
  createMatrix,
  formatNumber,
  type Matrix,
  quoted,
  range,
  type RunContext,
  takeColumns,
  warnWithRemedy,
} from "nullbench/plugin";
import {
  isSeries,
  isStructured,
  memoryOf,
  rowsInOrder,
  type Sequence,
  signsOfDependence,
  warnOfShortRuns,
} from "nullbench/unstable";
import { type Described, shiftsOf, type Timeline } from "./timeline.js";

const MOST_SURVEYED_COLUMNS = 20;
const FEW_RUNS = { runs: 12, alpha: 0.01 };
const STAIRCASE = { steps: 3, shift: 0.5 };

/** The rows in file order, each less the means of its segment. */
function residualsOf({ data }: Timeline, segments: readonly Described[], order: Int32Array): Matrix {
  const { rows, columns, values } = data;
  const residuals = createMatrix(rows, columns);
  for (const { start, end, means } of segments) {
    for (let place = start; place < end; place++) {
      for (let k = 0; k < columns; k++)
        residuals.values[order[place] * columns + k] = values[place * columns + k] - means[k];
    }
  }
  return residuals;
}

/** Whether it goes one way from each row to the next, as a clock or a counter does. */
function isSorted(values: Float64Array): boolean {
  const way = Math.sign(values[1] - values[0]);
  return way !== 0 && values.every((value, row) => row === 0 || Math.sign(value - values[row - 1]) === way);
}

function warnOfFileOrder(input: Sequence, segments: readonly Described[], { warn }: RunContext): void {
  const { pooled, columns, likelyTime } = input;
  const sorted = columns.find((_, column) => isSorted(columnOf(pooled, column)));
  if (sorted !== undefined) {
    const cause = `The rows are sorted by ${quoted(sorted)}, so it is bound to change along them. If it gives their order,`;
    warnWithRemedy(warn, cause, { roles: { series: sorted } });
    return;
  }
  const surveyed = takeColumns(pooled, Array.from(range(Math.min(columns.length, MOST_SURVEYED_COLUMNS))));
  const sizes = segments.map(({ start, end }) => end - start);
  if (signsOfDependence(surveyed, sizes, []).length === 0) return;
  warnWithRemedy(
    warn,
    "Neighbouring rows are alike, beyond any change that was found. That passes for change, so the p-value may be far too small.",
    likelyTime ? { roles: { series: likelyTime } } : "use --series with the column that orders them",
  );
}

function warnOfStaircase(timeline: Timeline, segments: readonly Described[], { warn }: RunContext): void {
  const shifts = shiftsOf(timeline, segments);
  if (shifts.length < STAIRCASE.steps) return;
  const climbing = timeline.columns.find((_, column) =>
    [1, -1].some((way) => shifts.every((shift) => way * shift[column] > STAIRCASE.shift)),
  );
  if (climbing === undefined) return;
  warn(
    `${quoted(climbing)} moves the same way at all ${shifts.length} changes. A steady trend is reported as such a staircase, ` +
      "whose places mean nothing. If the chart shows a trend, test that with correlation.",
  );
}

export function warnOfLookalikes(
  input: Sequence,
  timeline: Timeline,
  segments: readonly Described[],
  context: RunContext,
): void {
  const { design, alpha, warn } = context;
  if (isStructured(design) && isSeries(design)) {
    warnOfShortRuns(design, memoryOf(design, residualsOf(timeline, segments, rowsInOrder(design))), warn);
    const runs = design.structure.subjects;
    if (runs <= FEW_RUNS.runs && alpha < FEW_RUNS.alpha) {
      warn(
        `The series has only ${counted(runs, "run")}, so even a huge change can give a p-value of ${FEW_RUNS.alpha} or more, which is ` +
          `above the alpha of ${formatNumber(alpha)}. A longer series is needed.`,
      );
    }
  } else warnOfFileOrder(input, segments, context);
  warnOfStaircase(timeline, segments, context);
}
