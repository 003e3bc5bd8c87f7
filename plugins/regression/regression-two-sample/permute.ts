// One set of refits on permuted labels serves the global test and all the local ones.
import {
  addScaled,
  type Context,
  defineTask,
  type Draws,
  permutationsOf,
  shareCount,
  shareOf,
  sum,
} from "nullbench/plugin";
import { arranger } from "nullbench/unstable";
import type { Layout } from "./layout.js";
import { type Fit, fitAll, type Regressor } from "./regressors.js";

/** Two statistics closer than this are a tie. */
export const TIE = 1e-12;
// The kernel smoother evaluates its kernel once for so many labellings, or up to twice as many.
const DRAWS_AT_A_TIME = 32;

type Targets = Pick<Layout, "share" | "judged" | "places">;

/** T: the mean of (m - π)² over the judged rows. */
export function globalStatistic(fitted: Float64Array, { share, judged }: Pick<Layout, "share" | "judged">): number {
  let total = 0;
  for (let row = 0; row < judged; row++) total += (fitted[row] - share) ** 2;
  return total / judged;
}

interface Refits extends Targets {
  readonly regressor: Regressor;
  readonly observed: Float64Array;
  readonly draws: Draws;
  readonly items: number;
}

const refitShare = defineTask("regression-two-sample/refits", (refits: Refits) => {
  const { regressor, judged, places, observed, draws } = refits;
  const arrange = arranger(draws);
  const observedGaps = Float64Array.from(places, (place) => Math.abs(observed[place] - refits.share));
  return (item) => {
    const [start, end] = shareOf(item, refits.items, draws.count);
    const statistics: number[] = [];
    const atLeast = new Int32Array(places.length);
    for (let first = start; first < end; first += 2 * DRAWS_AT_A_TIME) {
      const batch = Array.from({ length: Math.min(2 * DRAWS_AT_A_TIME, end - first) }, (_, i) =>
        arrange(1 + first + i),
      );
      const labellings = batch.map((arrangement) => new Float64Array(arrangement.labels()));
      const randoms = batch.map(({ random }) => random);
      fitAll(regressor, labellings, randoms).forEach((fitted, index) => {
        // Subjects differ in their numbers of rows, so each draw has its own π.
        const share = sum(labellings[index]) / labellings[index].length;
        statistics.push(globalStatistic(fitted, { share, judged }));
        for (let point = 0; point < places.length; point++)
          if (Math.abs(fitted[places[point]] - share) >= observedGaps[point] - TIE) atLeast[point]++;
      });
    }
    return { start, statistics, atLeast };
  };
});

export interface Permuted {
  readonly draws: Draws;
  readonly nullDraws: Float64Array;
  readonly localPValues: Float64Array;
}

export function permuteLabels(
  { regressor, fitted }: Fit,
  { design, share, judged, places }: Layout,
  resamples: number,
  { random, threads }: Context,
): Permuted {
  const draws = permutationsOf(design, resamples, random.fork("permutations"));
  const items = shareCount(draws.count, regressor.name === "forest" ? 1 : DRAWS_AT_A_TIME);
  const data = { regressor, observed: fitted, share, judged, places, draws, items };
  const nullDraws = new Float64Array(draws.count);
  const counts = new Float64Array(places.length);
  threads.forEach(refitShare, { data, items, stage: "Refitting" }, ({ start, statistics, atLeast }) => {
    nullDraws.set(statistics, start);
    addScaled(counts, atLeast);
  });
  return { draws, nullDraws, localPValues: counts.map((count) => (1 + count) / (1 + draws.count)) };
}
