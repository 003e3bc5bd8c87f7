// The sums of one tile by pair of items, where an item is a set of rows that a design moves as a whole.
import { loadPair, pitch, SIDE } from "./layout";

const columnSums = memory.data(<i32>SIDE * 8, 16);

/**
 * `rowItems` and `columnItems` hold each row's item, in four bytes. `totals` is a square of items x items. The tile's
 * unused entries must be 0. T is a float, or i32, whose sums are exact.
 */
export function addItemSums<T>(
  tile: usize,
  rows: usize,
  columns: usize,
  rowItems: usize,
  columnItems: usize,
  items: usize,
  totals: usize,
): void {
  // An item's rows mostly follow one another, and are added up before their columns are told apart.
  for (let row: usize = 0; row < rows;) {
    const item = load<i32>(rowItems + row * 4);
    memory.fill(columnSums, 0, SIDE * 8);
    do {
      const entries = tile + row * pitch<T>();
      for (let j: usize = 0; j < columns; j += 2) {
        const at = columnSums + j * 8;
        v128.store(at, f64x2.add(v128.load(at), loadPair<T>(entries + j * sizeof<T>())));
      }
    } while (++row < rows && load<i32>(rowItems + row * 4) == item);
    const own = totals + <usize>item * items * 8;
    for (let j: usize = 0; j < columns; j++) {
      const total = own + <usize>load<i32>(columnItems + j * 4) * 8;
      store<f64>(total, load<f64>(total) + load<f64>(columnSums + j * 8));
    }
  }
}
