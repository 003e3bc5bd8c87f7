// The KSD between the model and a shifted copy of it: KSD² = E[Δ(X)·Δ(X′) k(X, X′)], where Δ(x) = s(x + shift) − s(x).
import {
  clamp,
  columnOf,
  createMatrix,
  kernelBetween,
  type Matrix,
  quantile,
  Random,
  rowOf,
  type SteinKernel,
  takeRows,
  thinRows,
} from "nullbench/plugin";
import { samplerOf } from "../../reference-model/models/sampling.js";
import { scoreWriter } from "../../reference-model/models/scores.js";
import type { ModelledSample } from "../../reference-model/resolve.js";
import { fromLine, placeOnLine, toLine, valueAt } from "../../reference-model/support.js";
import { somePairs } from "../margin/pairs.js";
import { liesApart, type Yardstick } from "../margin/yardstick.js";

const NORMAL_MIDDLE_HALF = 1.349;

// On the line, a factor of e to this power stands for a shift onto the edge of a bounded law.
const FARTHEST_STEP = 50;

export const referenceRowsFor = (columns: number) => clamp(Math.floor(20_000 / columns), 10, 1000);

/** On the line. A formula has no sampler and an rbm's is slow, so there the data stand in for the model's own rows. */
function referenceRows({ recipe: { model, rows, columns }, data }: ModelledSample): Matrix {
  const count = referenceRowsFor(columns);
  if (model.family === "expression" || model.family === "rbm") return takeRows(data.pooled, thinRows(rows, count));
  return samplerOf(model, columns)(count, Random.fromSeed(0));
}

const quantilesOf = (rows: Matrix, level: number) =>
  new Float64Array(rows.columns).map((_, k) => quantile(columnOf(rows, k), level));

function spreadsOf(rows: Matrix): Float64Array {
  const [low, high] = [quantilesOf(rows, 0.25), quantilesOf(rows, 0.75)];
  return high.map((value, k) => (value - low[k]) / NORMAL_MIDDLE_HALF);
}

/** A bounded law cannot be shifted as it is. It is shifted on the line, so far that its median moves by the shift. */
export function ksdYardstick(sample: ModelledSample, kernel: SteinKernel): Yardstick {
  const { model, support, columns } = sample.recipe;
  const rows = referenceRows(sample);
  const scales = sample.scales?.deviations ?? new Float64Array(columns).fill(1);
  const seen = createMatrix(rows.rows, columns, (i, k) =>
    scales[k] > 0 ? rows.values[i * columns + k] / scales[k] : 0,
  );
  const pairs = somePairs(rows.rows).map(({ first, second, weight }) => ({
    from: first * columns,
    to: second * columns,
    weight: weight * kernelBetween(kernel, rowOf(seen, first), rowOf(seen, second)),
  }));
  const writeScores = scoreWriter(model);
  const [moved, atMoved, atRows] = [0, 1, 2].map(() => createMatrix(rows.rows, columns));
  const scores = writeScores(rows, atRows).values;
  const medians = quantilesOf(rows, 0.5);
  const spreads = spreadsOf(fromLine(support, rows));

  function distanceOnLine(column: number, step: number): number {
    moved.values.set(rows.values);
    for (let at = column; at < moved.values.length; at += columns) moved.values[at] += step;
    const changes = writeScores(moved, atMoved).values;
    for (let at = 0; at < changes.length; at++) changes[at] = (changes[at] - scores[at]) * scales[at % columns];
    let squared = 0;
    for (const { from, to, weight } of pairs)
      for (let k = 0; k < columns; k++) squared += weight * changes[from + k] * changes[to + k];
    // Rows that leave a formula's support would never pass.
    return Number.isNaN(squared) ? Infinity : Math.sqrt(Math.max(0, squared));
  }

  function stepOf(column: number, shift: number): number {
    if (!support) return shift;
    const place = placeOnLine(support, column, valueAt(support, column, medians[column]) + shift);
    return clamp(place - medians[column], -FARTHEST_STEP, FARTHEST_STEP);
  }

  const ofData = quantilesOf(toLine(support, sample.data.pooled), 0.5);
  const onLine = support ? spreadsOf(rows) : spreads;
  return {
    columns: sample.data.columns,
    units: spreads.map((spread, k) => (scales[k] > 0 ? spread || kernel.bandwidth * scales[k] : 0)),
    spreads,
    isApart: liesApart(
      ofData.map((median, k) => median - medians[k]),
      onLine,
      onLine,
    ),
    distanceAt: (column, shift) =>
      Math.min(...[shift, -shift].map((signed) => distanceOnLine(column, stepOf(column, signed)))),
  };
}
