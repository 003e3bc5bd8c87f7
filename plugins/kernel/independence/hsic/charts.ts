import { type Blocks, listed, type Resampled, type Scatter, thinningNote, thinRows } from "nullbench/plugin";
import { coordinatesIn, isEuclidean } from "nullbench/unstable";
import type { KernelBlock } from "../dependence/measure.js";

export function shareScatter(
  input: Blocks,
  blocks: readonly KernelBlock[],
  sharesAt: (rows: Int32Array) => Float64Array,
): Scatter {
  const rows = thinRows(input.rows);
  const shares = sharesAt(rows);
  const [x, y] = blocks.map((block) => {
    const {
      coordinates: [{ axis, values }],
      note,
    } = coordinatesIn(block, block, rows, 1);
    const label = `${isEuclidean(block) ? "First component" : axis.label} of ${listed(block.columns, "and", 3)}`;
    return { values, note, axis: block.columns.length === 1 && isEuclidean(block) ? axis : { label } };
  });
  return {
    kind: "scatter",
    title: "Where the dependence lies",
    caption:
      "Each point is a row. Its share is positive where this combination of values is more common than it would be if the " +
      `blocks were unrelated.${x.note || y.note}${thinningNote(rows.length, input.rows)}`,
    x: x.axis,
    y: y.axis,
    color: { label: "Share of HSIC", scheme: "diverging" },
    points: Array.from(rows, (row, i) => ({
      x: x.values[i],
      y: y.values[i],
      value: shares[i],
      row: input.origin(row),
    })),
  };
}

export function shrinkageScatter(plain: Resampled, shrunk: Resampled): Scatter {
  const points = Array.from(thinRows(plain.nullDraws.length), (draw) => ({
    x: plain.nullDraws[draw],
    y: shrunk.nullDraws[draw],
  }));
  const farthest = Math.max(plain.statistic, ...points.map(({ x }) => x));
  return {
    kind: "scatter",
    title: "What shrinkage does",
    caption:
      "Each point is a permutation. Shrinkage pulls small values down the most, which can set the observed one further apart.",
    x: { label: "Plain HSIC" },
    y: { label: "Shrunk HSIC" },
    points: [...points, { x: plain.statistic, y: shrunk.statistic, label: "Observed", marked: true }],
    lines: [{ name: "No shrinkage", x: [0, farthest], y: [0, farthest], style: "reference" }],
  };
}
