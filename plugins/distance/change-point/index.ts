import {
  addCosts,
  counted,
  defineTest,
  formatCount,
  type Kernel,
  listed,
  listedInQuotes,
  nullHistogram,
  options,
  permutationPValue,
  Refusal,
  remedied,
  requireVariation,
  takeRows,
} from "nullbench/plugin";
import { changeScanCost, reorderingsOf, rowsInOrder, sequenceInput } from "nullbench/unstable";
import { about } from "./about.js";
import { warnOfLookalikes } from "./cautions.js";
import { changeCharts, columnCharts, scoreChart } from "./charts.js";
import { type Change, findChanges, type Method, roundOf, type Scanned, scanSegment } from "./search.js";
import { segmentsBetween, type Timeline, timelineOf } from "./timeline.js";

const MOST_RUNS = 500;
// Halving a segment halves the pairs, so all later rounds together cost about as much as the first.
const ROUNDS_OF_WORK = 2;

/** Independent rows may change places in runs as well, which is far quicker when they are many. */
const runLengthForSpeed = (rows: number, maxSingleRows: number) =>
  rows > maxSingleRows ? Math.ceil(rows / Math.min(MOST_RUNS, maxSingleRows)) : undefined;

function firstRound(whole: Scanned, { minSize, runLength }: Method) {
  if (!Number.isFinite(whole.tolerance))
    throw new Refusal(remedied("The distances are too large to add up.", { options: { standardize: true } }));
  const round = roundOf([whole]);
  if (round) return round;
  throw new Refusal(
    remedied(
      `No run of about ${counted(runLength!, "row")} ends where it leaves ${minSize} rows on each side.`,
      { options: { minSize: Math.max(2, Math.floor((whole.end - 2 * runLength!) / 2)) }, or: "less" },
      "add rows",
    ),
  );
}

function describeChanges(changes: readonly Change[], { inWords }: Timeline, maxChanges: number): string | undefined {
  if (changes.length === 0) return undefined;
  const places = listed(
    changes.map(({ place }) => inWords(place)),
    "and",
    10,
  );
  const found =
    changes.length === 1
      ? `The estimated change is at ${places}.`
      : `The ${changes.length} estimated changes are at ${places}.`;
  return changes.length < maxChanges ? found : `${found} The search stopped at its limit, so there may be more.`;
}

export default defineTest({
  ...about,
  input: sequenceInput({ minRows: 4 }),
  designs: {
    takes: ["series"],
    instead: "Test each subject or stratum on its own, with --where. If the place is known, use energy with --cut.",
  },
  options: {
    minSize: options.integer({
      default: 10,
      min: 2,
      label: "Fewest rows between changes",
      help: "The fewest rows on each side of a change. A shorter spell cannot be told apart.",
    }),
    maxChanges: options.integer({
      default: 10,
      min: 1,
      label: "Most changes to find",
      help: "The search stops once it has found so many.",
    }),
    exponent: options.number({
      default: 1,
      above: 0,
      max: 2,
      label: "Power of the distances",
      help: "How much large distances count against small ones. Below 1 suits heavy tails; 2 compares only the means.",
    }),
    resamples: options.resamples(),
    maxSingleRows: options.integer({
      default: 4000,
      min: 20,
      label: "Most rows to permute singly",
      help: `Beyond so many rows, runs of them are permuted, which is far quicker. There are then at most ${MOST_RUNS} runs, and a change is still placed to the row. A series has its own runs.`,
    }),
    standardize: options.standardize(),
  },
  advice: ({ roles, rows }) =>
    roles.series && rows >= 50
      ? { score: 0.75, reason: "Finds whether the series changed in centre, spread or shape, and when." }
      : undefined,

  cost(size, { exponent, resamples, maxSingleRows, maxChanges }) {
    const distance: Kernel = { name: "distance", exponent, offset: 0 };
    const runLength = runLengthForSpeed(size.rows, maxSingleRows);
    const runs = size.wholes ?? (runLength && Math.ceil(size.rows / runLength));
    const first = changeScanCost(size, distance, resamples, runs);
    return addCosts(first, {
      operations: (Math.min(maxChanges, ROUNDS_OF_WORK) - 1) * first.operations,
      bytes: 32 * size.rows * size.columns + 16 * resamples * Math.min(maxChanges, size.rows),
      advice: "Average neighbouring rows, or use fewer resamples or a lower maxSingleRows.",
    });
  },

  run(input, settings, context) {
    const { minSize, maxChanges, maxSingleRows, exponent, resamples } = settings;
    const { design, geometry } = context;
    const { rows } = input.pooled;
    if (rows < 2 * minSize) {
      throw new Refusal(
        remedied(
          `A change needs ${minSize} rows on each side, and there are only ${counted(rows, "usable row")}.`,
          { options: { minSize: Math.floor(rows / 2) }, or: "less" },
          "add rows",
        ),
      );
    }
    requireVariation(input.pooled, input.columns);
    const points = takeRows(geometry.space(input).points, rowsInOrder(design));
    const forSpeed = design.structure ? undefined : runLengthForSpeed(rows, maxSingleRows);
    const runLength = design.structure?.series?.runs?.length ?? forSpeed;
    const draws = reorderingsOf(design, resamples, context.random);
    const method = { distance: geometry.distance({ exponent }), minSize, maxChanges, runLength, draws };

    const whole = scanSegment(points, { start: 0, end: rows }, method, context);
    const first = firstRound(whole, method);
    const pValue = permutationPValue(first, draws, context, first.tolerance);
    const changes = findChanges(points, whole, method, context);

    const timeline = timelineOf(input, design);
    const segments = segmentsBetween(
      timeline,
      changes.map(({ place }) => place),
    );
    warnOfLookalikes(input, timeline, segments, context);
    const { a, b, score, between } = whole.best;
    const subject = `the ${exponent === 2 ? "mean" : "distribution"} of ${listedInQuotes(input.columns, "and", 3)}`;
    return {
      statistic: first.statistic,
      pValue,
      draws,
      method: `${about.method} at least ${formatCount(minSize)} rows apart${forSpeed ? `, permuting runs of about ${formatCount(forSpeed)} rows` : ""}`,
      fullClaim: `${subject} changed along ${input.times ? "the series" : "the rows"}`,
      finding: describeChanges(changes, timeline, maxChanges),
      effect: {
        name: "Energy coefficient",
        // E/(2 · mean distance between X and Y), since E = Q (a + b)/(ab).
        value: between > 0 ? Math.min(1, (score * (a + b)) / (2 * between)) : 0,
        help: "The size of the likeliest change, from about 0 to 1. Its place was chosen to make it large.",
      },
      details: {
        best: timeline.detail(a),
        changes: changes.map(({ place, ...round }) => ({ ...timeline.detail(place), ...round })),
        segments: segments.map(({ start, end, means, deviations }) => ({
          n: end - start,
          means,
          standardDeviations: deviations,
        })),
        resamples,
        runLength: forSpeed,
      },
      diagnostics: () => [
        ...columnCharts(timeline, segments),
        ...changeCharts(timeline, segments, changes),
        scoreChart(timeline, first, context.alpha, runLength !== undefined),
        nullHistogram(first, "Largest Q"),
      ],
    };
  },
});
