// The median distance within one column, from its sorted values and without visiting the pairs.

/** How many pairs are at most `limit` apart, and the distances next to the limit on either side. */
function survey(sorted: Float64Array, limit: number) {
  let [count, below, above, first] = [0, 0, Infinity, 0];
  for (let last = 1; last < sorted.length; last++) {
    while (sorted[last] - sorted[first] > limit) first++;
    count += last - first;
    if (sorted[last] - sorted[first] > below) below = sorted[last] - sorted[first];
    if (first > 0 && sorted[last] - sorted[first - 1] < above) above = sorted[last] - sorted[first - 1];
  }
  return { count, below, above };
}

/** The median of all but the `skipped` smallest distances, by bisection between distances that occur. */
function medianPast(sorted: Float64Array, skipped: number): number {
  const middle = skipped + ((sorted.length * (sorted.length - 1)) / 2 - skipped - 1) / 2;
  let [low, high] = [0, sorted[sorted.length - 1] - sorted[0]];
  while (low < high) {
    const halfway = low + (high - low) / 2;
    const { count, below, above } = survey(sorted, halfway < high ? halfway : low);
    if (count > Math.floor(middle)) high = below;
    else low = above;
  }
  const { count, above } = survey(sorted, low);
  return count > Math.ceil(middle) ? low : (low + above) / 2;
}

/** As `medianDistance`, for the values of one column. */
export function medianDistanceOnLine(values: Float64Array): { value: number; ofPositive: boolean } {
  const sorted = values.slice().sort();
  if (sorted[0] === sorted[sorted.length - 1]) return { value: 0, ofPositive: true };
  const value = medianPast(sorted, 0);
  return value > 0
    ? { value, ofPositive: false }
    : { value: medianPast(sorted, survey(sorted, 0).count), ofPositive: true };
}
