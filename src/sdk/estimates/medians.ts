// The difference of two medians. Each gets Woodruff's (1952) interval, from the uncertainty of the share of rows below it,
// and the two are combined as in Zou and Donner (2008), "Construction of confidence limits about effect measures".
import { studentCriticalValue } from "../../numerics/distributions.js";
import { radixSorted } from "../../numerics/radix-sort.js";
import { clamp, extent, sortOrder } from "../../numerics/vectors.js";
import { type Compared, type Measured, openIfInfinite } from "./means.js";

type Quantiles = (share: number) => number;

/** Each value stands at the middle of its weight, with straight lines between them. Beyond 0 and 1 there is no limit. */
function quantilesOf(values: Float64Array, weights: Float64Array): Quantiles {
  const [lightest, heaviest] = extent(weights);
  const order = lightest === heaviest ? undefined : sortOrder(values).filter((row) => weights[row] > 0);
  const sorted = order ? Float64Array.from(order, (row) => values[row]) : radixSorted(values);
  const weightAt = (place: number) => weights[order ? order[place] : 0];
  return (share) => {
    if (!(share >= 0 && share <= 1)) return share < 0 ? -Infinity : Infinity;
    let position = weightAt(0) / 2;
    for (let place = 1; place < sorted.length; place++) {
      const step = (weightAt(place - 1) + weightAt(place)) / 2;
      if (position + step > share) {
        // The weights' rounding must not move a median off the value that it is.
        const along = Math.max(0, Math.round((1e6 * (share - position)) / step) / 1e6);
        return along === 1 ? sorted[place] : sorted[place - 1] + along * (sorted[place] - sorted[place - 1]);
      }
      position += step;
    }
    return sorted[sorted.length - 1];
  };
}

/** Which side of the median each row is on, scaled to the spread of a fair coin, which ties would otherwise lessen. */
function markSides(sides: Float64Array, values: Float64Array, weights: Float64Array, median: number): void {
  let total = 0;
  let squares = 0;
  for (let row = 0; row < values.length; row++) {
    const side = Number(values[row] > median) - Number(values[row] < median);
    sides[row] = side;
    total += side * weights[row];
    squares += weights[row] * side * side;
  }
  const variance = squares - total ** 2;
  const divisor = variance > 1e-12 ? 2 * Math.sqrt(variance) : 1;
  for (let row = 0; row < sides.length; row++) sides[row] /= divisor;
}

export function differenceOfMedians({ values, sizes, comparison, alpha }: Compared): Measured {
  const split = (all: Float64Array) => [all.subarray(0, sizes[0]), all.subarray(sizes[0])];
  const [groups, weights, sides] = [split(values), split(comparison.weights), new Float64Array(values.length)];
  const quantiles = groups.map((own, group) => quantilesOf(own, weights[group]));
  const [x, y] = quantiles.map((at) => at(0.5));
  split(sides).forEach((own, group) => markSides(own, groups[group], weights[group], [x, y][group]));

  const errors = [comparison.uncertainty(sides, [1, 0]), comparison.uncertainty(sides, [0, 1])];
  const [errorX, errorY] = errors.map(({ standardError }) => standardError);
  const together = comparison.uncertainty(sides, [1, -1]);
  const found = (errorX ** 2 + errorY ** 2 - together.standardError ** 2) / (2 * errorX * errorY) || 0;
  // A few pairs may all fall on the same sides by chance, which would leave an interval of no width.
  const correlation = clamp(found, -1, 1) * Math.max(0, 1 - 1 / together.df);
  // Where each row is a subject, the spread of its side is that of a coin, and needs no estimating.
  const t = studentCriticalValue(alpha / 2, comparison.hasClusters ? errors[0].df + errors[1].df : Infinity);

  const reach = (group: number, direction: number) =>
    Math.abs(quantiles[group](0.5 + direction * t * errors[group].standardError) - [x, y][group]);
  const combined = (a: number, b: number) => Math.sqrt(a * a + b * b - 2 * correlation * a * b);
  const ends = [x - y - combined(reach(0, -1), reach(1, 1)), x - y + combined(reach(0, 1), reach(1, -1))];
  return { name: "Difference of medians", value: x - y, interval: openIfInfinite(ends), groups: [x, y] };
}
