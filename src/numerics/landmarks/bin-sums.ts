// One pass over all rows, which sums their features by bin.
import { createMatrix, type Matrix, rowOf, unshared } from "../matrix.js";
import { defineTask, shareCount, shareOf, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { packPanels, panelCount, SIDE } from "../tiles/panels.js";
import type { Packing } from "../tiles/precision.js";
import { Tile } from "../tiles/tile.js";
import { addScaled } from "../vectors.js";
import { type Basis, whiten } from "./basis.js";

/** The rows of bin b are `members[starts[b]]` up to `members[starts[b + 1]]`. No bin is empty. */
export interface RowBins {
  readonly members: Int32Array;
  readonly starts: Int32Array;
}

interface Pass {
  readonly points: Matrix;
  readonly packing: Packing;
  /** They all have the same anchors. */
  readonly bases: readonly Basis[];
  readonly bins: RowBins;
}

const sharesOf = ({ points }: Pass) => shareCount(points.rows, 4 * SIDE);

/** A share is so many rows, wherever the bins end, since one bin may hold most of them. */
function sumShare(pass: Pass, from: number, to: number) {
  const { points, packing, bases, bins } = pass;
  const { frame, precision } = packing;
  const { anchors } = bases[0];
  const firstBin = bins.starts.findLastIndex((start) => start <= from);
  const edges = [
    0,
    ...bins.starts.filter((start) => start > from && start < to).map((start) => start - from),
    to - from,
  ];
  return withMachine((machine) => {
    const addRows = machine.loops[`addRows${precision}`];
    const rows = packPanels(points, frame, precision, bins.members.subarray(from, to));
    const tile = new Tile(machine, rows, packPanels(anchors, frame, precision));
    const sums = bases.map(() => edges.slice(1).map(() => machine.floats(panelCount(anchors.rows) * SIDE)));
    for (let panel = 0, first = 0; panel < panelCount(rows.rows); panel++) {
      while (edges[first + 1] <= panel * SIDE) first++;
      for (let anchorPanel = 0; anchorPanel < panelCount(anchors.rows); anchorPanel++) {
        const { firstRow, firstColumn, rows: height, columns } = tile.moveTo(panel, anchorPanel);
        bases.forEach(({ kernel }, index) => {
          const values = tile.evaluate(kernel);
          for (let bin = first; edges[bin] < firstRow + height; bin++) {
            const start = Math.max(0, edges[bin] - firstRow);
            const end = Math.min(height, edges[bin + 1] - firstRow);
            addRows(values, start, end, columns, sums[index][bin].byteOffset + 8 * firstColumn);
          }
        });
      }
    }
    const features = bases.map((basis, index) => whiten(basis, sums[index], (bin) => edges[bin + 1] - edges[bin]));
    return { firstBin, features };
  });
}

const binShare = defineTask(
  "landmarks/bin-sums",
  (pass: Pass) => (item) => unshared(() => sumShare(pass, ...shareOf(item, sharesOf(pass), pass.points.rows))),
);

/** For each basis, a matrix whose rows are the bins' sums of features. */
export function sumsByBin(pass: Pass, threads: Threads): Matrix[] {
  const sums = pass.bases.map(({ factor }) => createMatrix(pass.bins.starts.length - 1, factor.rows));
  const batch = { data: pass, items: sharesOf(pass), stage: "Comparing the rows with the landmarks" };
  threads.forEach(binShare, batch, ({ firstBin, features }) =>
    features.forEach((own, index) => own.forEach((sum, bin) => addScaled(rowOf(sums[index], firstBin + bin), sum, 1))),
  );
  return sums;
}
