// Which rows two versions of a table have in common. Rows of a few ratings are also equal by chance, and those do not count.
import { radixOrder } from "../numerics/radix-sort.js";
import { range } from "../numerics/random.js";
import { labelsOf } from "./labels.js";
import type { Column, Table } from "./table.js";

// Matches count as the same records once they are so many times what chance would give.
const BEYOND_CHANCE = 4;
const FEWEST_IN_PLACE = 20;

/** A table, and the columns that say whether two rows are equal. */
export interface Version {
  readonly table: Table;
  readonly columns: readonly Column[];
}

const mixed = (hash: number, word: number, factor: number) => {
  const product = Math.imul(hash ^ word, factor);
  return product ^ (product >>> 15);
};

function hashOfText(text: string, factor: number): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mixed(hash, text.charCodeAt(at), factor);
  return hash;
}

const FACTORS = [0x85ebca6b, 0xc2b2ae35];

/** Two words for each cell. A number counts by its value, so 1.50 is 1.5, and all missing cells are alike. */
function wordsOfCells(table: Table, column: Column): Int32Array {
  if (column.values && !column.fault) {
    const values = column.values.map((value) => value + 0);
    for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) values[row] = Infinity;
    return new Int32Array(values.buffer);
  }
  const { levels, codes } = labelsOf(table, column);
  const [first, second] = FACTORS.map((factor) => levels.map((label) => hashOfText(label, factor)));
  const words = new Int32Array(new Float64Array(codes.length).fill(Infinity).buffer);
  codes.forEach((code, row) => code >= 0 && words.set([first[code], second[code]], 2 * row));
  return words;
}

/** A whole number of 52 bits for each row, the same for equal rows. */
export function rowKeys({ table, columns }: Version): Float64Array {
  const [high, low] = [new Int32Array(table.rows), new Int32Array(table.rows).fill(1)];
  for (const column of columns) {
    const words = wordsOfCells(table, column);
    for (let row = 0; row < table.rows; row++) {
      high[row] = mixed(mixed(high[row], words[2 * row], FACTORS[0]), words[2 * row + 1], FACTORS[1]);
      low[row] = mixed(mixed(low[row], words[2 * row + 1], FACTORS[0]) + high[row], words[2 * row], FACTORS[1]);
    }
  }
  return new Float64Array(table.rows).map((_, row) => (high[row] >>> 12) * 2 ** 32 + (low[row] >>> 0));
}

/** For each version, each row's partner in the other, or -1. A key that repeats is matched in the rows' order. */
export function matchKeys(keys: readonly Float64Array[]) {
  const orders = keys.map(radixOrder);
  const partners = keys.map(({ length }) => new Int32Array(length).fill(-1));
  let matches = 0;
  for (let i = 0, j = 0; i < orders[0].length && j < orders[1].length;) {
    const [a, b] = [orders[0][i], orders[1][j]];
    if (keys[0][a] <= keys[1][b]) i++;
    if (keys[0][a] >= keys[1][b]) j++;
    if (keys[0][a] !== keys[1][b]) continue;
    [partners[0][a], partners[1][b]] = [b, a];
    matches++;
  }
  // How often two rows of one version are equal.
  let [equalPairs, pairs] = [0, 0];
  orders.forEach((order, version) => {
    pairs += (order.length * (order.length - 1)) / 2;
    for (let at = 1, run = 0; at < order.length; at++)
      equalPairs += run = keys[version][order[at]] === keys[version][order[at - 1]] ? run + 1 : 0;
  });
  return { partners, matches, chanceOfEqual: equalPairs / Math.max(1, pairs) };
}

/** Rows that repeat too often to be told apart are the same only if they also stand in the same places, from the top or the end. */
function matchInPlace([old, current]: readonly Float64Array[], chanceOfEqual: number): Int32Array[] | undefined {
  const count = Math.min(old.length, current.length);
  // In a sorted file a row is like its neighbours, and so like the row in its place in any other such file.
  const neighbours = old.filter((key, row) => key === old[row - 1]).length / old.length;
  const least = Math.max(FEWEST_IN_PLACE, (count * (1 + Math.max(chanceOfEqual, neighbours))) / 2);
  const partners = [old, current].map(({ length }) => new Int32Array(length).fill(-1));
  const link = (a: number, b: number) => ([partners[0][a], partners[1][b]] = [b, a]);
  let [top, end] = [0, 0];
  while (top < count && old[top] === current[top]) top++;
  while (top + end < count && old.at(-1 - end) === current.at(-1 - end)) end++;
  if (old.length !== current.length && top + end >= least) {
    for (let row = 0; row < top; row++) link(row, row);
    for (let back = 1; back <= end; back++) link(old.length - back, current.length - back);
    return partners;
  }
  const inPlace = range(count).filter((row) => old[row] === current[row]);
  inPlace.forEach((row) => link(row, row));
  return inPlace.length >= least ? partners : undefined;
}

/** For each of two versions, which of its rows the other holds too. Nothing, if they share no more than chance would. */
export function sharedRows(versions: readonly Version[]): Uint8Array[] | undefined {
  if (versions[0].columns.length === 0) return undefined;
  const keys = versions.map(rowKeys);
  const { partners, matches, chanceOfEqual } = matchKeys(keys);
  const isWhole = keys.every(({ length }) => length === matches);
  const isReal = isWhole || matches > BEYOND_CHANCE * chanceOfEqual * keys[0].length * keys[1].length;
  const found = isReal ? partners : matches > 0 ? matchInPlace(keys, chanceOfEqual) : undefined;
  return found?.map((own) => Uint8Array.from(own, (partner) => Number(partner >= 0)));
}
