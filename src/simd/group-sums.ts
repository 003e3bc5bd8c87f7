// The sums of one 64-bit tile by pair of groups, for many ways of dealing the rows into any number of groups.
import { pitch, SIDE } from "./layout";

const columnSums = memory.data(16 * 8, 16);


@inline
function addPair(sum: v128, at: usize, pair: usize): v128 {
  return f64x2.add(sum, v128.load(at + 16 * pair));
}

/**
 * `rowOrders` holds, for each draw, the panel's rows sorted by group (a byte each); `rowLabels` and `columnLabels` hold
 * each row's group (two bytes each). `totals` holds a square of groups x groups for each draw. The tile's unused entries
 * must be 0.
 */
export function addGroupSums(
  tile: usize,
  rows: usize,
  columns: usize,
  rowOrders: usize,
  rowLabels: usize,
  columnLabels: usize,
  draws: usize,
  groups: usize,
  totals: usize,
): void {
  // A strip of 16 columns stays in the first-level cache while all the draws pass over it.
  for (let column: usize = 0; column < columns; column += 16) {
    const strip = tile + column * 8;
    const width = min<usize>(16, columns - column);
    for (let draw: usize = 0; draw < draws; draw++) {
      const labels = rowLabels + draw * SIDE * 2;
      const stripLabels = columnLabels + (draw * SIDE + column) * 2;
      for (let next = rowOrders + draw * SIDE, end = next + rows; next < end;) {
        let row = <usize>load<u8>(next);
        const group = <usize>load<u16>(labels + row * 2);
        let s0 = f64x2.splat(0),
          s1 = s0,
          s2 = s0,
          s3 = s0,
          s4 = s0,
          s5 = s0,
          s6 = s0,
          s7 = s0;
        do {
          const at = strip + row * pitch<f64>();
          s0 = addPair(s0, at, 0);
          s1 = addPair(s1, at, 1);
          s2 = addPair(s2, at, 2);
          s3 = addPair(s3, at, 3);
          s4 = addPair(s4, at, 4);
          s5 = addPair(s5, at, 5);
          s6 = addPair(s6, at, 6);
          s7 = addPair(s7, at, 7);
          if (++next == end) break;
          row = <usize>load<u8>(next);
        } while (<usize>load<u16>(labels + row * 2) == group);
        v128.store(columnSums, s0);
        v128.store(columnSums, s1, 16);
        v128.store(columnSums, s2, 32);
        v128.store(columnSums, s3, 48);
        v128.store(columnSums, s4, 64);
        v128.store(columnSums, s5, 80);
        v128.store(columnSums, s6, 96);
        v128.store(columnSums, s7, 112);
        const groupTotals = totals + (draw * groups + group) * groups * 8;
        for (let j: usize = 0; j < width; j++) {
          const total = groupTotals + <usize>load<u16>(stripLabels + j * 2) * 8;
          store<f64>(total, load<f64>(total) + load<f64>(columnSums + j * 8));
        }
      }
    }
  }
}
