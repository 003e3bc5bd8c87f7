import { mean, normalQuantilePlot, type Scatter, standardDeviation } from "nullbench/plugin";

/** `what` names the values, such as "residuals". */
export function quantilePlot(values: Float64Array, what: string): Scatter {
  const [centre, deviation] = [mean(values), standardDeviation(values)];
  const plot = normalQuantilePlot([{ name: what, values: values.map((value) => (value - centre) / deviation) }], {
    title: "Normal quantile plot",
    caption: `The sorted ${what} against those of a normal law. Normal data follow the line; a bow shows skew, and ends that leave it show heavy tails or outliers.`,
    label: `The ${what}, in standard deviations`,
  });
  return { ...plot, x: { label: "Normal quantile" }, lines: plot.lines?.map((line) => ({ ...line, name: "Normal" })) };
}
