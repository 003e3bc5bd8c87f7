import {
  binned,
  type Diagnostic,
  evenlySpaced,
  extent,
  formatCount,
  formatNumber,
  mean,
  normalQuantile,
} from "nullbench/plugin";

const MOST_VERTICES = 300;

/** The mean of the first so many values, and its standard error, by Welford's update. */
function runningMeans(values: Float64Array, counts: readonly number[]) {
  const [lowest, highest] = extent(values);
  let [count, average, squares] = [0, 0, 0];
  return counts.map((wanted) => {
    for (; count < wanted; count++) {
      const gap = values[count] - average;
      average += gap / (count + 1);
      // In units of the range, so that the squares stay finite.
      squares += ((gap / (highest - lowest)) ** 2 * count) / (count + 1);
    }
    return { average, error: (highest - lowest) * Math.sqrt(squares / (count - 1) / count) };
  });
}

export function runningMeanChart(values: Float64Array, alpha: number): Diagnostic {
  // The band over the very first blocks is so wide that it would flatten the rest.
  const first = Math.max(2, Math.floor(values.length / 20));
  const x = evenlySpaced(first, values.length, Math.min(MOST_VERTICES, values.length - first + 1)).map(Math.round);
  const path = runningMeans(values, x);
  const edge = (side: number) => path.map(({ average, error }) => average - side * normalQuantile(alpha / 2) * error);
  const name = "Estimate so far";
  return {
    kind: "lines",
    title: "The estimate as blocks are added",
    caption:
      `The mean of the blocks' values, with its ${formatNumber(100 * (1 - alpha))}% confidence band. If the groups differ, it ` +
      "settles above 0. Only the right end is the test: on the way, the band may leave 0 by chance.",
    x: { label: "Blocks" },
    y: { label: "Squared MMD" },
    lines: [{ name, x, y: path.map(({ average }) => average) }],
    bands: [{ name, x, low: edge(-1), high: edge(1) }],
    rules: [{ axis: "y", value: 0, label: "No difference" }],
  };
}

export function valueHistogram(values: Float64Array): Diagnostic {
  return {
    kind: "histogram",
    title: "The blocks' values",
    caption:
      `Each of the ${formatCount(values.length)} blocks estimates the squared MMD, very noisily; the test asks whether their ` +
      "mean is above 0. If they are few and lopsided, the p-value is rough.",
    x: { label: "Squared MMD in one block" },
    y: { label: "Blocks" },
    ...binned([{ name: "Blocks", values }]),
    rules: [{ axis: "x", value: mean(values), label: "Mean" }],
  };
}
