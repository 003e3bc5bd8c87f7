import { extent } from "nullbench/plugin";

// Up to this many values, insertion beats the built-in sort.
const FEW = 48;

function insertionSort(values: Float64Array): void {
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    let place = i;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/**
 * Makes a function that sorts up to `most` finite numbers, for use in a loop over resamples. It deals them into as many
 * even buckets, which is several times faster than the built-in sort. Each call overwrites the last one's result.
 */
export function bucketSorter(most: number): (values: Float64Array) => Float64Array {
  const [allSorted, allCursors] = [new Float64Array(most), new Int32Array(most + 1)];
  return (values) => {
    const { length } = values;
    const [sorted, cursors] = [allSorted.subarray(0, length), allCursors.subarray(0, length + 1)];
    const [low, high] = extent(values);
    const scale = (length - 1) / (high - low);
    if (!Number.isFinite(scale) || scale === 0) {
      sorted.set(values);
      return sorted.sort();
    }
    cursors.fill(0);
    for (let i = 0; i < length; i++) cursors[(((values[i] - low) * scale) | 0) + 1]++;
    for (let bucket = 0; bucket < length; bucket++) cursors[bucket + 1] += cursors[bucket];
    for (let i = 0; i < length; i++) sorted[cursors[((values[i] - low) * scale) | 0]++] = values[i];
    for (let bucket = 0, start = 0; bucket < length; start = cursors[bucket++])
      if (cursors[bucket] - start > FEW) sorted.subarray(start, cursors[bucket]).sort();
    insertionSort(sorted);
    return sorted;
  };
}
