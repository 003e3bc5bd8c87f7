/** The distinct values of two samples, upwards, with how many of each sample lie at or below each. */
export interface Runs {
  readonly upToX: Int32Array;
  readonly upToY: Int32Array;
}

/** Both lists must be sorted. */
export function mergeRuns(x: Float64Array, y: Float64Array): Runs {
  const [upToX, upToY] = [new Int32Array(x.length + y.length), new Int32Array(x.length + y.length)];
  let runs = 0;
  for (let i = 0, j = 0; i < x.length || j < y.length; runs++) {
    const nextX = i < x.length ? x[i] : Infinity;
    const nextY = j < y.length ? y[j] : Infinity;
    // The step takes no branch, which would be mispredicted half of the time. Only ties go on from there.
    i += Number(nextX <= nextY);
    j += Number(nextY <= nextX);
    while (i < x.length && i > 0 && x[i] === x[i - 1] && x[i] <= nextY) i++;
    while (j < y.length && j > 0 && y[j] === y[j - 1] && y[j] <= nextX) j++;
    upToX[runs] = i;
    upToY[runs] = j;
  }
  return { upToX: upToX.subarray(0, runs), upToY: upToY.subarray(0, runs) };
}
