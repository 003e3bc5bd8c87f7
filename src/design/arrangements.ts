// From a draw's number to the rows as that draw arranges them, in the form that a statistic needs.
import { Random, range } from "../numerics/random.js";
import { defineDraws } from "../numerics/resampling.js";
import type { Threads } from "../numerics/threads.js";
import { blockMoves } from "./block-moves.js";
import { drawSubset } from "./combinations.js";
import { groupLabels, isStructured, rowsIn, type StructuredDesign } from "./design.js";
import type { Draws } from "./draws.js";
import { GroupMoves } from "./group-moves.js";
import { partitionBy, setsOf } from "./partition.js";
import { unitsOf } from "./units.js";

/**
 * One draw. Ask it for one of its forms, once; the answer may be overwritten by the next draw. Under a design the
 * groups' numbers of rows can differ from draw to draw, so take them from the answer.
 */
export interface Arrangement {
  /** From 1, or 0 for the data as observed. */
  readonly draw: number;
  /** This draw's own stream, for any further chance that the statistic needs. */
  readonly random: Random;
  /** Each row's group. */
  labels(): Uint16Array;
  /** Each group's rows, in random order. */
  groups(): Int32Array[];
  /**
   * The rows of two groups, each list upwards. It is the quickest form. For values that were sorted, give the row of
   * each as `order`, and get their places in the sorted list.
   */
  sides(order?: Int32Array): readonly [Int32Array, Int32Array];
  /** For each block after the first, the row that goes with each row of the first. */
  partners(): Int32Array[];
}

type Forms = (draw: number, random: Random) => Omit<Arrangement, "draw" | "random">;

/** Makes a function that lists the places where `inY` is 0, and those where it is 1. */
function sideLister(rows: number) {
  const [x, y] = [new Int32Array(rows + 1), new Int32Array(rows + 1)];
  return (inY: Uint16Array) => {
    let sizeY = 0;
    // Each row is written to both lists and kept in one, since a branch here would be mispredicted half of the time.
    for (let row = 0; row < rows; row++) {
      x[row - sizeY] = y[sizeY] = row;
      sizeY += inY[row];
    }
    return [x.subarray(0, rows - sizeY), y.subarray(0, sizeY)] as const;
  };
}

/** Makes a function that deals independent rows at random into two lists, which the next call overwrites. */
export function sideDealer(sizeX: number, sizeY: number): (random: Random) => readonly [Int32Array, Int32Array] {
  const rows = sizeX + sizeY;
  const bits = new Int32Array(Math.ceil(rows / 32));
  const [x, y] = [new Int32Array(sizeX + 1), new Int32Array(sizeY + 1)];
  const dealt = [x.subarray(0, sizeX), y.subarray(0, sizeY)] as const;
  return (random) => {
    drawSubset(bits.fill(0), rows, sizeX, random);
    for (let row = 0, inX = 0; row < rows; row++) {
      x[inX] = y[row - inX] = row;
      inX += (bits[row >> 5] >>> row) & 1;
    }
    return dealt;
  };
}

function cutInto(rows: Int32Array, sizes: readonly number[]): Int32Array[] {
  let end = 0;
  return sizes.map((size) => rows.subarray(end, (end += size)));
}

// Each form uses the stream in its own way, and released seeds depend on every one of them.
function independentForms({ design }: Draws): Forms {
  const { sizes, blocks } = design;
  const rows = rowsIn(design);
  const observed = groupLabels(sizes);
  let deal: ReturnType<typeof sideDealer> | undefined;
  return (draw, random) => {
    const order = () => (draw > 0 ? random.permutation(rows) : range(rows));
    return {
      labels: () => (draw > 0 ? random.shuffle(observed.slice()) : observed),
      groups: () => cutInto(order(), sizes),
      sides: (sorted) =>
        draw > 0
          ? (deal ??= sideDealer(sizes[0], sizes[1]))(random)
          : sideLister(rows)(sorted ? Uint16Array.from(sorted, (row) => observed[row]) : observed),
      partners: () => Array.from({ length: blocks - 1 }, order),
    };
  };
}

/** Makes a function that gives each item's group in a draw. */
export function itemGrouper(design: StructuredDesign, { enumerated, skipped = 0 }: Draws) {
  const moves = new GroupMoves(design);
  return (draw: number, random: Random) =>
    draw === 0 ? moves.listed(0) : enumerated ? moves.listed(skipped + draw) : moves.drawn(random);
}

function blockPartners(design: StructuredDesign, { enumerated, skipped = 0 }: Draws) {
  const moves = blockMoves(design);
  return (draw: number, random: Random) => {
    let index = draw === 0 ? 0 : skipped + draw;
    return Array.from({ length: design.blocks - 1 }, () => {
      if (draw > 0 && !enumerated) return moves.drawn(random);
      const own = index % moves.count;
      index = Math.floor(index / moves.count);
      return moves.listed(own);
    });
  };
}

function structuredForms(design: StructuredDesign, draws: Draws): Forms {
  const { itemOfRow } = unitsOf(design);
  const rows = itemOfRow.length;
  const groupItems = itemGrouper(design, draws);
  const partnersIn = design.blocks > 1 ? blockPartners(design, draws) : () => [];
  const [labels, listSides] = [new Uint16Array(rows), sideLister(rows)];
  return (draw, random) => {
    const label = (order?: Int32Array) => {
      const groups = groupItems(draw, random);
      if (order) for (let place = 0; place < rows; place++) labels[place] = groups[itemOfRow[order[place]]];
      else for (let row = 0; row < rows; row++) labels[row] = groups[itemOfRow[row]];
      return labels;
    };
    return {
      labels: () => label().slice(),
      groups: () =>
        setsOf(partitionBy({ codes: Int32Array.from(label()), count: design.sizes.length })).map((own) =>
          draw > 0 ? random.shuffle(own) : own,
        ),
      sides: (order) => listSides(label(order)),
      partners: () => partnersIn(draw, random),
    };
  };
}

/**
 * Makes a function that gives any of the draws by its number, in any order. Make it once on each thread. `firstFork` is
 * the stream of draw 1, for a test whose released seeds count from 0.
 */
export function arranger(draws: Draws, firstFork = 1): (draw: number) => Arrangement {
  const { design } = draws;
  const formsOf = isStructured(design) ? structuredForms(design, draws) : independentForms(draws);
  const streams = new Random(draws.key);
  return (draw) => {
    const random = streams.fork(draw - 1 + firstFork);
    return { draw, random, ...formsOf(draw, random) };
  };
}

/**
 * Makes a function that finds something for each of a design's draws, over all threads. `prepare` runs once on each
 * thread, and what it returns once for each draw. As with `defineTask`, call this at the top level of a module.
 */
export function definePermuted<Data, Value>(
  name: string,
  prepare: (data: Data) => (arrangement: Arrangement) => Value,
): (data: Data, draws: Draws, threads: Threads) => Value[] {
  const each = defineDraws(name, ({ data, draws }: { data: Data; draws: Draws }) => {
    const [valueOf, arrange] = [prepare(data), arranger(draws)];
    return (_, draw) => valueOf(arrange(draw));
  });
  return (data, draws, threads) =>
    each({ data, draws }, { resamples: draws.count, random: new Random(draws.key), threads });
}

/** `definePermuted` for a statistic that is one number. Return NaN for an arrangement in which it does not exist. */
export function definePermutedStatistic<Data>(
  name: string,
  prepare: (data: Data) => (arrangement: Arrangement) => number,
): (data: Data, draws: Draws, threads: Threads) => Float64Array {
  const each = definePermuted(name, prepare);
  return (data, draws, threads) => Float64Array.from(each(data, draws, threads));
}
