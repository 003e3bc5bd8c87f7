// Each row's squared distance from the centre of its group. It can be negative where the distance is not Euclidean.
import {
  addScaled,
  columnOf,
  dot,
  extent,
  fromColumns,
  type Group,
  kernelProduct,
  type Matrix,
  mean,
  quantile,
  range,
  rowOf,
  sliceRows,
  type Space,
  type Threads,
} from "nullbench/plugin";
import { principalAxes } from "nullbench/unstable";

const rowsOf = (matrix: Matrix, { start, data }: Group) => sliceRows(matrix, start, start + data.rows);

// A difference of two terms that is this much smaller than they are is what rounding left of 0.
const ROUNDING = 1e-12;

const difference = (plus: number, minus: number) => (Math.abs(plus - minus) <= ROUNDING * minus ? 0 : plus - minus);

/** z² = Σ_j d_ij²/n - Σ_j Σ_l d_jl²/(2n²), which needs no coordinates. */
export function squaresFromCentroids(space: Space, groups: readonly Group[], threads: Threads): Float64Array[] {
  return groups.map((group) => {
    const weights = new Float64Array(group.data.rows).fill(1 / group.data.rows);
    const [means] = kernelProduct(space.distance({ exponent: 2 }), rowsOf(space.points, group), [weights], { threads });
    const half = mean(means) / 2;
    return means.map((own) => difference(own, half));
  });
}

function squaresFrom(points: Matrix, centre: Float64Array): Float64Array {
  return Float64Array.from(range(points.rows), (row) =>
    rowOf(points, row).reduce((total, value, axis) => total + (value - centre[axis]) ** 2, 0),
  );
}

/** Weiszfeld's step, with Vardi and Zhang's change for a centre that stands on some rows. It is 0 at the median. */
function stepFrom(points: Matrix, centre: Float64Array, near: number): Float64Array {
  const pull = new Float64Array(points.columns);
  let [weights, under] = [0, 0];
  squaresFrom(points, centre).forEach((square, row) => {
    const distance = Math.sqrt(square);
    if (distance <= near) return void under++;
    addScaled(pull, rowOf(points, row), 1 / distance);
    weights += 1 / distance;
  });
  addScaled(pull, centre, -weights);
  const strength = Math.sqrt(dot(pull, pull));
  return pull.map((part) => (strength > under ? ((1 - under / strength) * part) / weights : 0));
}

const MOST_STEPS = 5000;

/** The point with the least sum of distances to the rows. Like vegan, it starts from each axis's own median. */
function spatialMedian(points: Matrix): Float64Array {
  const centre = Float64Array.from(range(points.columns), (axis) => quantile(columnOf(points, axis), 0.5));
  const near = ROUNDING * Math.sqrt(mean(squaresFrom(points, centre)));
  const isSettled = (step: Float64Array) => Math.sqrt(dot(step, step)) <= near;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const step = stepFrom(points, centre, near);
    if (isSettled(step)) break;
    addScaled(centre, step);
    if (steps % 20 < 19) continue;
    // The steps only creep towards a median that is itself a row.
    const squares = squaresFrom(points, centre);
    const nearest = rowOf(points, squares.indexOf(extent(squares)[0]));
    if (isSettled(stepFrom(points, nearest, near))) return nearest;
  }
  return centre;
}

/** The median is found apart on the positive and on the negative axes, and the second square is taken off the first. */
export function squaresFromMedians({ points, metric }: Space, groups: readonly Group[]): Float64Array[] {
  const axes = principalAxes(points, metric);
  const sides = [1, -1].map((sign) =>
    fromColumns(axes.filter(({ eigenvalue }) => sign * eigenvalue > 0).map(({ scores }) => scores)),
  );
  return groups.map((group) => {
    const [positive, negative] = sides.map((side) => {
      if (side.columns === 0) return new Float64Array(group.data.rows);
      const own = rowsOf(side, group);
      return squaresFrom(own, spatialMedian(own));
    });
    return positive.map((square, row) => difference(square, negative[row]));
  });
}
