// When rows move as a few wholes, the matrix of all pairs is added up by item once, and a draw costs only items².
import type { Machine } from "../tiles/machine.js";
import type { Tile } from "../tiles/tile.js";
import { isInX, type Splits } from "./splits.js";

type Items = NonNullable<Splits["items"]>;

// Every share of the pass returns a square of items.
const MOST_ITEMS = 256;
const FEWEST_ROWS_FOR_AN_ITEM = 16;

export const sumsByItem = (rows: number, items = rows): boolean =>
  items <= MOST_ITEMS && rows >= FEWEST_ROWS_FOR_AN_ITEM * items;

/** The items of these splits, if it pays to add up by them. */
export const fewItemsOf = ({ rows, items }: Splits): Items | undefined =>
  sumsByItem(rows, items?.count) ? items : undefined;

/** Makes a function that adds a tile to the square of the items. */
export function itemAdder(machine: Machine, { of, count }: Items, type: 32 | 64 | "Integer") {
  const labels = machine.integers(of.length);
  labels.set(of);
  return {
    totals: count * count,
    moveTo() {},
    add({ rows, columns, firstRow, firstColumn }: Tile, address: number, square: Float64Array) {
      const [ofRows, ofColumns] = [firstRow, firstColumn].map((first) => labels.byteOffset + 4 * first);
      machine.loops[`addItemSums${type}`](address, rows, columns, ofRows, ofColumns, count, square.byteOffset);
    },
    read: (square: Float64Array) => square.slice(),
  };
}

/** For each draw, the total of the square `byItem` over the pairs of items that are both on the marked side. */
export function sumOverMarkedItems(splits: Splits, { of, count }: Items, byItem: Float64Array) {
  const rowOfItem = new Int32Array(count);
  of.forEach((item, row) => (rowOfItem[item] = row));
  return new Float64Array(splits.draws).map((_, draw) => {
    const marked = Array.from(rowOfItem.keys()).filter(
      (item) => isInX(splits, draw, rowOfItem[item]) === (splits.marked === "x"),
    );
    let total = 0;
    for (const a of marked) for (const b of marked) total += byItem[a * count + b];
    return total;
  });
}
