// The weights w of the observed groups and of the resamples. Every resample gets the same starts and the same steps.
import { definePermutedStatistic, extent, mean, type Random } from "nullbench/plugin";
import type { Ball } from "./ball.js";
import { type BoxSearch, climb } from "./search.js";

type Rows = Pick<Ball, "distinct" | "placeOf">;

/** For each distinct row, its share of the rows `x` less its share of the rows `y`. */
export function groupWeights({ distinct, placeOf }: Rows, x: Int32Array, y: Int32Array): Float64Array {
  const [inX, inY] = [x, y].map((rows) => {
    const counts = new Float64Array(distinct.rows);
    for (const row of rows) counts[placeOf[row]]++;
    return counts;
  });
  return inX.map((count, place) => count / x.length - inY[place] / y.length);
}

/** Weights under which Δ is a draw of its limiting Gaussian process. */
function gaussianWeights({ distinct, placeOf }: Rows, [sizeX, sizeY]: readonly number[], random: Random): Float64Array {
  const draws = Float64Array.from(placeOf, () => random.normal());
  const [centre, spread] = [mean(draws), Math.sqrt((1 / sizeX + 1 / sizeY) / draws.length)];
  const weights = new Float64Array(distinct.rows);
  draws.forEach((draw, row) => (weights[placeOf[row]] += spread * (draw - centre)));
  return weights;
}

interface Calibration extends BoxSearch, Rows {
  readonly sizes: readonly number[];
  readonly calibration: "permutation" | "asymptotic";
}

export const resampleSearch = definePermutedStatistic("prelu-ipm/search", (data: Calibration) => (arrangement) => {
  const weights =
    data.calibration === "permutation"
      ? groupWeights(data, ...arrangement.sides())
      : gaussianWeights(data, data.sizes, arrangement.random);
  return Math.max(...climb(data, weights).map(({ gaps }) => extent(gaps)[1]));
});
