import {
  centredKernelMatrix,
  clamp,
  dot,
  type HeatMap,
  type Kernel,
  type Matrix,
  rowsAreIdentical,
  standardizeColumns,
  takeColumns,
  takeRows,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import type { KernelBlock } from "./measure.js";

// The map compares every pair of rows for every pair of columns, and must stay cheap beside the test.
const MOST_ROWS = 250;
const MOST_COLUMNS = 16;

export interface ColumnPairSettings {
  /** The kernel for one standardized column. */
  readonly kernelFor: (column: Matrix) => Kernel;
  /** The measure's name. */
  readonly label: string;
  /** From the cosine between two centred kernel matrices to the measure. Default: the cosine itself. */
  readonly transform?: (cosine: number) => number;
}

/** The dependence of each column of one block on each of the other. Nothing, if each block is a single column, or one has none. */
export function columnPairMap(
  [first, second]: readonly KernelBlock[],
  { kernelFor, label, transform = (cosine) => cosine }: ColumnPairSettings,
): HeatMap[] {
  if (first.columns.length + second.columns.length === 2 || first.distanceName === "ready-made") return [];
  const rows = thinRows(first.data.rows, MOST_ROWS);
  const [down, across] = [first, second].map(({ columns, data }) => {
    const shown = standardizeColumns(takeRows(data, rows));
    return columns.slice(0, MOST_COLUMNS).map((name, index) => {
      const column = takeColumns(shown, [index]);
      const entries = rowsAreIdentical(column) ? undefined : centredKernelMatrix(kernelFor(column), column).values;
      return { name, entries, length: entries ? Math.sqrt(dot(entries, entries)) : 0 };
    });
  });
  const cut = Math.max(first.columns.length, second.columns.length) > MOST_COLUMNS;
  return [
    {
      kind: "heatmap",
      title: "Which columns are related",
      caption:
        "Each pair of single columns on its own, standardized: 0 is no relation and 1 a perfect one. This describes; it does not test." +
        (cut ? ` Only the first ${MOST_COLUMNS} columns of a block are shown.` : "") +
        thinningNote(rows.length, first.data.rows),
      x: { label: "Second block", names: across.map(({ name }) => name) },
      y: { label: "First block", names: down.map(({ name }) => name) },
      values: down.map((a) =>
        across.map((b) =>
          a.entries && b.entries ? transform(clamp(dot(a.entries, b.entries) / a.length / b.length, 0, 1)) : null,
        ),
      ),
      color: { label, scheme: "sequential" },
    },
  ];
}
