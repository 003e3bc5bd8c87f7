// The one source of a test's null draws: how many there are, from which stream, and whether they are all that exist.
import { Random, type StreamKey } from "../numerics/random.js";
import { blockMoves } from "./block-moves.js";
import { countOrders, MOST_ARRANGEMENTS } from "./combinations.js";
import { type Design, isStructured, type StructuredDesign } from "./design.js";
import { GroupMoves } from "./group-moves.js";

/** The null draws of a design, as plain data. They are numbered from 1, and draw 0 is the data as observed. */
export interface Draws {
  readonly design: Design;
  /** How many there are: `resamples`, or one less than the design's arrangements if all of those are taken. */
  readonly count: number;
  /** Whether each arrangement is taken once, so that no chance enters the p-value. */
  readonly enumerated: boolean;
  /** Draw b takes its chance from this stream, forked by b. */
  readonly key: StreamKey;
  /** In a batch of enumerated draws: how many come before it. */
  readonly skipped?: number;
}

/** How many arrangements a design has, the observed one included. A lone sample has a sign for each subject. */
export function countArrangements(design: StructuredDesign): number {
  const { blocks, sizes, structure } = design;
  if (structure.deals) return countOrders(structure.deals);
  if (design.ordered) return countOrders([new Array<number>(structure.subjects).fill(1)]);
  if (blocks > 1) return Math.min(MOST_ARRANGEMENTS, powerOf(blockMoves(design).count, blocks - 1));
  return sizes.length > 1 ? new GroupMoves(design).count : Math.min(MOST_ARRANGEMENTS, 2 ** structure.subjects);
}

// Products of whole numbers are exact below 2^53, which ** does not promise.
const powerOf = (base: number, exponent: number): number => (exponent === 0 ? 1 : base * powerOf(base, exponent - 1));

/**
 * The permutations that a design allows: `resamples` random ones or, if the user gave a design that has no more
 * arrangements than that, each of them once.
 */
export function permutationsOf(design: Design, resamples: number, { key }: Random): Draws {
  const others = isStructured(design) ? countArrangements(design) - 1 : Infinity;
  return { design, count: Math.min(resamples, others), enumerated: others <= resamples, key };
}

/** The draws in batches of `size`, for a test that cannot hold them all. Each batch has the observed data as its draw 0. */
export function batchOfDraws(draws: Draws, batch: number, size: number): Draws {
  const skipped = batch * size;
  return {
    ...draws,
    count: Math.min(size, draws.count - skipped),
    key: new Random(draws.key).fork(batch).key,
    skipped,
  };
}
