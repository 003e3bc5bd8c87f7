// Exact order statistics of all the distances between rows, in memory far smaller than their number.
import { distanceFromSum, liesOnALine, type Metric } from "../kernels.js";
import type { Matrix } from "../matrix.js";
import { Random } from "../random.js";
import { defineTask, shareCount, shareOf, type Threads } from "../threads.js";
import { panelsThatKeep } from "../tiles/kept.js";
import { withMachine } from "../tiles/machine.js";
import { packPanels, panelCount, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking, type PrecisionChoice } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled, selectInPlace } from "../vectors.js";
import { medianDistanceOnLine } from "./line-distances.js";
import { countedDistances } from "./repeated-distances.js";
import { repeatedRowsOf } from "./repeated-rows.js";

type Bracket = readonly [low: number, high: number];

interface Tally {
  /** How many are below the bracket, at its low end, and at its high end. */
  readonly counts: Float64Array;
  readonly inside: Float64Array;
}

interface Scan {
  readonly panels: Panels;
  readonly metric: Metric;
  readonly brackets: readonly Bracket[];
  /** Only the pairs within each panel. */
  readonly diagonalOnly: boolean;
}

const EVERYTHING: Bracket = [-Infinity, Infinity];

// Up to this many rows it is quicker to collect every distance than to bracket first.
const FEW_ROWS = 2 * SIDE;

// A bracket's half-width, in standard errors of the sampled quantile. A miss only costs another pass.
const FIRST_WIDTH = 5;

function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (all.set(part, offset), offset + part.length), 0);
  return all;
}

const diagonalShares = (rows: number) => shareCount(panelCount(rows), 4);

function* diagonalShare(tile: Tile, rows: number, item: number): Generator<Tile> {
  const [start, end] = shareOf(item, diagonalShares(rows), panelCount(rows));
  for (let panel = start; panel < end; panel++) yield tile.moveTo(panel, panel);
}

const tallyShare = defineTask(
  "distances/tally",
  ({ panels, metric, brackets, diagonalOnly }: Scan) =>
    (item) =>
      withMachine((machine): Tally[] => {
        const collect = machine.loops[`collectBetween${panels.precision}`];
        const found = machine.floats(SIDE * SIDE);
        const tallies = brackets.map((bracket) => ({
          bracket,
          counts: machine.floats(3),
          parts: [] as Float64Array[],
        }));
        const window = new Tile(machine, panels);
        for (const tile of diagonalOnly ? diagonalShare(window, panels.rows, item) : window.triangleShare(item)) {
          const address = tile.fillUnused(tile.measure(metric), NaN);
          for (const { bracket, counts, parts } of tallies) {
            parts.push(
              found.slice(
                0,
                collect(address, tile.rows, tile.columns, ...bracket, counts.byteOffset, found.byteOffset),
              ),
            );
          }
        }
        return tallies.map(({ counts, parts }) => ({ counts: counts.slice(), inside: joined(parts) }));
      }),
);

/** The value at `rank`, if the bracket caught it. */
function pick(
  rank: number,
  [low, high]: Bracket,
  { counts: [below, atLow, atHigh], inside }: Tally,
): number | undefined {
  const rankInside = rank - below - atLow;
  if (rank < below || rankInside >= inside.length + atHigh) return undefined;
  if (rankInside < 0) return low;
  return rankInside < inside.length ? selectInPlace(inside, rankInside) : high;
}

export interface DistanceSettings {
  readonly threads: Threads;
  /** Default: Euclidean. */
  readonly metric?: Metric;
  /** Default: `auto`, which is right to about seven digits on large data. */
  readonly precision?: PrecisionChoice;
  /** `splitSums` will follow on the same rows, so the distances are kept for it where that pays. */
  readonly keeps?: boolean;
}

/** The distances between the rows of a matrix, over the pairs i < j. Each question costs a pass over them. */
export class PairDistances {
  readonly count: number;
  private readonly counted?: ReturnType<typeof countedDistances>;
  private readonly panels: Panels;
  private readonly keeping?: Panels;
  private readonly metric: Metric;
  private readonly threads: Threads;
  private sample?: Float64Array;

  constructor(points: Matrix, { threads, metric = "euclidean", precision = "auto", keeps }: DistanceSettings) {
    this.count = (points.rows * (points.rows - 1)) / 2;
    this.metric = metric;
    this.threads = threads;
    const repeated = repeatedRowsOf(points);
    this.counted = repeated && countedDistances(repeated, metric);
    const packing = choosePacking(points, [], precision, [metric]);
    // Once the rows are shuffled, the pairs within each panel are a fair sample. The answers do not depend on it.
    const order = points.rows > FEW_ROWS ? Random.fromSeed(0).permutation(points.rows) : undefined;
    this.panels = packPanels(points, packing.frame, packing.precision, order);
    this.keeping = keeps && !repeated ? panelsThatKeep(points, packing, metric) : undefined;
  }

  /** How many are 0. */
  zeros(): number {
    return this.counted?.zeros ?? this.tally([[0, 0]])[0].counts[1];
  }

  /** The distances that would stand at these places, from 0, if all were sorted. Ask for all you need at once. */
  atRanks(ranks: readonly number[]): number[] {
    if (!ranks.every((rank) => Number.isInteger(rank) && rank >= 0 && rank < this.count)) {
      throw new RangeError(`The ranks ${ranks.join(", ")} are not all among ${this.count} distances.`);
    }
    if (this.counted) return ranks.map((rank) => this.counted!.atRank(rank));
    const found = new Map<number, number>();
    for (let width = FIRST_WIDTH; ranks.some((rank) => !found.has(rank)); width *= 4) {
      const wanted = ranks.filter((rank) => !found.has(rank));
      const distinct = new Map<string, { bracket: Bracket; ranks: number[] }>();
      for (const rank of wanted) {
        // The two middle ranks of a median share one bracket.
        const bracket = this.bracket(wanted.includes(rank - 1) ? rank - 1 : rank, width);
        distinct.set(bracket.join(), { bracket, ranks: [...(distinct.get(bracket.join())?.ranks ?? []), rank] });
      }
      const searches = [...distinct.values()];
      this.tally(searches.map(({ bracket }) => bracket)).forEach((tally, index) => {
        for (const rank of searches[index].ranks) {
          const value = pick(rank, searches[index].bracket, tally);
          if (value !== undefined) found.set(rank, value);
        }
      });
    }
    const { unit } = this.panels;
    return ranks.map((rank) => unit * distanceFromSum(this.metric, found.get(rank)!));
  }

  /** The median of all but the `skipped` smallest; for an even count, the mean of the middle two. */
  median(skipped = 0): number {
    const middle = skipped + (this.count - skipped - 1) / 2;
    const [lower, upper] = this.atRanks([Math.floor(middle), Math.ceil(middle)]);
    return (lower + upper) / 2;
  }

  private bracket(rank: number, width: number): Bracket {
    if (this.panels.rows <= FEW_ROWS) return EVERYTHING;
    const sample = (this.sample ??= this.tally([EVERYTHING], true)[0].inside);
    const share = rank / this.count;
    const margin = width * (Math.sqrt(sample.length * share * (1 - share)) + 1);
    const [low, high] = [Math.floor(share * sample.length - margin), Math.ceil(share * sample.length + margin)];
    return [
      low < 0 ? -Infinity : selectInPlace(sample, low),
      high >= sample.length ? Infinity : selectInPlace(sample, high),
    ];
  }

  private tally(brackets: readonly Bracket[], diagonalOnly = false): Tally[] {
    const [{ metric }, panels] = [this, diagonalOnly ? this.panels : (this.keeping ?? this.panels)];
    const items = diagonalOnly ? diagonalShares(panels.rows) : triangleShares(panels.rows);
    const totals = brackets.map(() => ({ counts: new Float64Array(3), parts: [] as Float64Array[] }));
    const stage = diagonalOnly ? "Sampling distances" : "Ranking distances";
    this.threads.forEach(tallyShare, { data: { panels, metric, brackets, diagonalOnly }, items, stage }, (tallies) =>
      tallies.forEach(({ counts, inside }, index) => {
        addScaled(totals[index].counts, counts);
        totals[index].parts.push(inside);
      }),
    );
    return totals.map(({ counts, parts }) => ({ counts, inside: joined(parts) }));
  }
}

export interface MedianDistance {
  /** 0 only when all rows are identical. */
  readonly value: number;
  /** Whether most distances were 0, so that `value` is the median of the others. */
  readonly ofPositive: boolean;
}

/** The median heuristic: the median distance between rows or, if that is 0, the median of the positive ones. */
export function medianDistance(points: Matrix, settings: DistanceSettings): MedianDistance {
  if (liesOnALine(points.columns, settings.metric)) return medianDistanceOnLine(points.values);
  const distances = new PairDistances(points, settings);
  const value = distances.median();
  if (value > 0) return { value, ofPositive: false };
  const zeros = distances.zeros();
  return { value: zeros < distances.count ? distances.median(zeros) : 0, ofPositive: true };
}

/** What `medianDistance` takes. Its memory is the sample and one bracket's contents, each in parts and joined. */
export function medianDistanceCost({ rows, columns, distinct }: { rows: number; columns: number; distinct?: number }) {
  if (distinct)
    return { operations: 1000 * (rows + distinct ** 2), bytes: 8 * rows * (columns + 2) + 16 * distinct ** 2 };
  if (columns === 1) return { operations: 6000 * rows, bytes: 8 * rows };
  const sampled = (rows * SIDE) / 2;
  const bracketed = (FIRST_WIDTH * rows * rows) / 2 / Math.sqrt(sampled);
  return { operations: (rows * rows * (columns + 10)) / 2, bytes: 8 * rows * columns + 16 * (sampled + bracketed) };
}
