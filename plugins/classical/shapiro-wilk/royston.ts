// Royston's approximations to the weights and the law of W (1995, algorithm AS R94).
import { clamp, dot, mean, normalQuantile, normalTail, standardDeviation } from "nullbench/plugin";
import { radixSorted } from "nullbench/unstable";

const polynomial = (x: number, coefficients: readonly number[]) =>
  coefficients.reduceRight((total, next) => total * x + next, 0);

const OUTERMOST = [
  [0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
  [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
];

function weightsFor(n: number): Float64Array {
  if (n === 3) return Float64Array.of(-Math.SQRT1_2, 0, Math.SQRT1_2);
  const scores = Float64Array.from({ length: n }, (_, at) => normalQuantile((at + 5 / 8) / (n + 1 / 4)));
  const length = Math.sqrt(dot(scores, scores));
  const ends = OUTERMOST.slice(0, n > 5 ? 2 : 1).map(
    (terms, at) => -scores[at] / length + polynomial(1 / Math.sqrt(n), terms),
  );
  const inner = scores.subarray(ends.length, n - ends.length);
  const scale = Math.sqrt((1 - 2 * dot(ends, ends)) / dot(inner, inner));
  return Float64Array.from([...ends.map((end) => -end), ...inner.map((score) => scale * score), ...ends.toReversed()]);
}

/** `shortfall` is 1 - W. */
function pValueOf(shortfall: number, n: number): number {
  if (n === 3) return clamp((6 / Math.PI) * Math.asin(Math.sqrt(1 - shortfall)) - 2, 0, 1);
  const [y, centre, logSpread] =
    n <= 11
      ? [
          -Math.log(Math.max(0, 0.459 * n - 2.273 - Math.log(shortfall))),
          polynomial(n, [0.544, -0.39978, 0.025054, -0.0006714]),
          polynomial(n, [1.3822, -0.77857, 0.062767, -0.0020322]),
        ]
      : [
          Math.log(shortfall),
          polynomial(Math.log(n), [-1.5861, -0.31082, -0.083751, 0.0038915]),
          polynomial(Math.log(n), [-0.4803, -0.082676, 0.0030302]),
        ];
  return normalTail((y - centre) / Math.exp(logSpread));
}

export function shapiroWilk(values: Float64Array): { statistic: number; pValue: number } {
  const [centre, length] = [mean(values), standardDeviation(values, 1)];
  const unit = radixSorted(values).map((value) => (value - centre) / length);
  const weights = weightsFor(values.length);
  const correlation = dot(weights, unit);
  // From what the weights leave unexplained, since W is often too near 1 to subtract.
  const rest = unit.map((value, at) => value - correlation * weights[at]);
  const shortfall = dot(rest, rest);
  return { statistic: 1 - shortfall, pValue: pValueOf(shortfall, values.length) };
}
