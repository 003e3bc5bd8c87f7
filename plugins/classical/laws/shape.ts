import { mean, standardDeviation } from "nullbench/plugin";

export function shapeOf(values: Float64Array) {
  const [centre, deviation] = [mean(values), standardDeviation(values, values.length)];
  const moment = (power: number) => mean(values.map((value) => ((value - centre) / deviation) ** power));
  return { skewness: moment(3), excessKurtosis: moment(4) - 3 };
}
