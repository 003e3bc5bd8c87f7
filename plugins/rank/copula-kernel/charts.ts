import {
  type Blocks,
  createMatrix,
  type Design,
  type Field,
  midRanks,
  type Scatter,
  thinningNote,
  thinRows,
  toNested,
} from "nullbench/plugin";
import { cubeBandwidth } from "../copulas/bandwidths.js";
import { measurePairs } from "../copulas/charts.js";
import { inOrderOfFirst, RankDependence } from "../copulas/rank-kernel.js";

const ROWS_FOR_PAIRS = 400;
const CELLS = 30;

/** The ranks' density, smoothed, over that of the uniform grid smoothed in the same way, less 1. */
function excessDensity(across: Int32Array, up: Int32Array, bandwidth: number): Field {
  const n = across.length;
  const rows = thinRows(n, 5000);
  const weightsOf = (ranks: Int32Array) =>
    Array.from({ length: CELLS }, (_, cell) => {
      const weights = Float64Array.from(rows, (row) =>
        Math.exp(-0.5 * (((ranks[row] + 1) / n - (cell + 0.5) / CELLS) / bandwidth) ** 2),
      );
      const total = weights.reduce((sum, weight) => sum + weight);
      return weights.map((weight) => weight / total);
    });
  const [columns, lines] = [weightsOf(across), weightsOf(up)];
  const excess = createMatrix(
    CELLS,
    CELLS,
    (i, j) => rows.length * lines[i].reduce((sum, weight, row) => sum + weight * columns[j][row], 0) - 1,
  );
  return { x: [0, 1], y: [0, 1], values: toNested(excess) };
}

/** The strongest pair's ranks, and for more than two columns a map of all pairs. `ranks` are from 0. */
export function pairCharts(input: Blocks, ranks: readonly Int32Array[], design: Design) {
  const some = thinRows(input.rows, ROWS_FOR_PAIRS);
  const ranksAmong = (rows: Int32Array, column: number) =>
    Int32Array.from(midRanks(rows.map((row) => ranks[column][row])), (rank) => rank - 1);
  const measure = new RankDependence(some.length, 2, [cubeBandwidth(2)]);
  const { strongest, map } = measurePairs(
    input.blocks,
    { design, rows: some },
    (a, b, partners) => measure.dependence(inOrderOfFirst([ranksAmong(some, a), ranksAmong(partners, b)]))[0],
  );

  const [across, up] = [ranks[strongest.first], ranks[strongest.second]];
  const [x, y] = [strongest.first, strongest.second].map((column) => ({
    label: `Rank of ${input.blocks[column].columns[0]}, from 0 to 1`,
  }));
  const shown = thinRows(input.rows);
  const scatter: Scatter = {
    kind: "scatter",
    title: ranks.length > 2 ? "The ranks of the most related pair" : "Where the ranks gather",
    caption: `Independent ranks would fill the square evenly. The colour shows where rows are more, or less, common than that.${thinningNote(shown.length, input.rows)}`,
    x,
    y,
    points: Array.from(shown, (row) => ({
      x: (across[row] + 1) / input.rows,
      y: (up[row] + 1) / input.rows,
      row: input.origin(row),
    })),
    field: excessDensity(across, up, cubeBandwidth(2) / 4),
    color: { label: "Density above even", scheme: "diverging" },
  };
  return [scatter, ...map("Dependence", thinningNote(some.length, input.rows))];
}
