// The divisive search: test the best candidate of all segments, split there, and test again.
import {
  type Draws,
  formatCount,
  type Kernel,
  type Matrix,
  range,
  type Resampled,
  resamplingPValue,
  type RunContext,
  sliceRows,
  sum,
} from "nullbench/plugin";
import {
  defineReordered,
  type Pieces,
  pieceScanner,
  type RowScan,
  runSizes,
  scanRows,
  type Segment,
} from "nullbench/unstable";

export interface Method {
  readonly distance: Kernel;
  readonly minSize: number;
  /** If runs change places, and not single rows: about how many rows each has. */
  readonly runLength?: number;
  readonly draws: Draws;
}

/** `statistic` is the largest Q among the candidates that the draws have too, or -Infinity if there is none. */
export interface Scanned extends Segment, RowScan, Resampled {}

export interface Round extends Resampled {
  /** The segment that gave the statistic. */
  readonly leader: Scanned;
  readonly tolerance: number;
}

export interface Change {
  /** The first row of Y, counted from 0 among the ordered rows. */
  readonly place: number;
  readonly step: number;
  readonly statistic: number;
  readonly pValue: number;
}

const reorderedScores = defineReordered("change-point/reorder", (data: { pieces: Pieces; minSize: number }) =>
  pieceScanner(data.pieces, data.minSize),
);

export function scanSegment(points: Matrix, segment: Segment, method: Method, context: RunContext): Scanned {
  const { start, end } = segment;
  const { distance, minSize, runLength, draws } = method;
  const runs = runLength === undefined ? undefined : runSizes(end - start, runLength);
  const stage = `Scanning rows ${formatCount(start + 1)} to ${formatCount(end)}`;
  const progress = (fraction: number) => context.progress(stage, fraction);
  const { pieces, ...scan } = scanRows(sliceRows(points, start, end), distance, { minSize, runs, progress });
  const count = pieces.points.rows;
  return {
    ...segment,
    ...scan,
    statistic: runs ? pieceScanner(pieces, minSize)(range(count)) : scan.best.score,
    nullDraws: reorderedScores({ pieces, minSize }, { ...segment, pieces: count }, draws, context.threads),
  };
}

/** The largest Q in any segment, as observed and in each draw. Nothing, if no segment has a candidate. */
export function roundOf(segments: readonly Scanned[]): Round | undefined {
  if (segments.every(({ statistic }) => statistic === -Infinity)) return undefined;
  const tolerance = sum(segments.map((segment) => segment.tolerance));
  const leader = segments.reduce((best, own) => (own.statistic > best.statistic + tolerance ? own : best));
  const nullDraws = leader.nullDraws.map((_, draw) => {
    const largest = Math.max(...segments.map((segment) => segment.nullDraws[draw]));
    // Runs of unequal sizes can leave a draw without a candidate, which then counts as at least as extreme.
    return largest === -Infinity ? Infinity : largest;
  });
  return { leader, statistic: leader.statistic, nullDraws, tolerance };
}

/** The changes, by place. A segment that is not split keeps its draws, so a round pays only for its two new ones. */
export function findChanges(
  points: Matrix,
  whole: Scanned,
  method: Method & { readonly maxChanges: number },
  context: RunContext,
): Change[] {
  const changes: Change[] = [];
  let segments = [whole];
  for (let round = roundOf(segments); round; round = roundOf(segments)) {
    const { leader, statistic } = round;
    const pValue = resamplingPValue(round, round.tolerance);
    if (!(pValue <= context.alpha)) break;
    const place = leader.start + leader.best.a;
    if (changes.push({ place, step: changes.length + 1, statistic, pValue }) === method.maxChanges) break;
    const parts = [
      { start: leader.start, end: place },
      { start: place, end: leader.end },
    ]
      .filter(({ start, end }) => end - start >= 2 * method.minSize)
      .map((part) => scanSegment(points, part, method, context));
    segments = segments.flatMap((segment) => (segment === leader ? parts : [segment]));
  }
  return changes.sort((a, b) => a.place - b.place);
}
