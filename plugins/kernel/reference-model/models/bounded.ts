// The gamma law after a logarithm, and the beta law after a logit. At the place y both have the score a - b·g(y), where
// g is the way back: the exponential, or the sigmoid.
import { columnOf, type Matrix, mean, type Random, sigmoid } from "nullbench/plugin";
import type { Distribution } from "./distribution.js";
import { FlatShape } from "./shape.js";

/** With a scale of 1, by Marsaglia and Tsang's method (2000). */
export function drawGamma(shape: number, random: Random): number {
  if (shape < 1) return drawGamma(shape + 1, random) * (1 - random.uniform()) ** (1 / shape);
  const mode = shape - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const cube = (1 + normal / Math.sqrt(9 * mode)) ** 3;
    if (cube > 0 && Math.log(random.uniform()) < normal ** 2 / 2 + mode * (1 - cube + Math.log(cube)))
      return mode * cube;
  }
}

/** Its logarithm, which stays finite where a small shape makes the draw itself round to 0. */
export const drawLogGamma = (shape: number, random: Random): number =>
  Math.log(drawGamma(shape + 1, random)) + Math.log(1 - random.uniform()) / shape;

/**
 * Stein's identity gives a = b·mean(g) and b = 1 / cov(g, y). These estimates need no search, and come close to those of
 * maximum likelihood.
 */
function steinMoments(points: Matrix, wayBack: (place: number) => number) {
  const [a, b] = [0, 1].map(() => new Float64Array(points.columns));
  for (let k = 0; k < points.columns; k++) {
    const places = columnOf(points, k);
    const values = places.map(wayBack);
    const [centre, level] = [mean(places), mean(values)];
    b[k] = 1 / mean(values.map((value, i) => (value - level) * (places[i] - centre)));
    a[k] = b[k] * level;
    if (!(b[k] > 0 && b[k] < Infinity) || places.every((place) => place === places[0])) throw new FlatShape();
  }
  return { a, b };
}

/** `points` are on the line. */
export function fitBounded(family: "exponential" | "gamma" | "beta", points: Matrix): Distribution {
  if (family === "exponential") {
    const shape = new Float64Array(points.columns).fill(1);
    return { family: "log-gamma", shape, rate: shape.map((_, k) => 1 / mean(columnOf(points, k).map(Math.exp))) };
  }
  const { a, b } = steinMoments(points, family === "gamma" ? Math.exp : sigmoid);
  if (family === "gamma") return { family: "log-gamma", shape: a, rate: b };
  return { family: "logit-beta", shape1: a, shape2: b.map((total, k) => total - a[k]) };
}
