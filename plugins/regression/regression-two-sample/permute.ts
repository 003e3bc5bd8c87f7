// One set of refits on permuted labels serves the global test and all the local ones.
import { addScaled, type Context, defineTask, Random, shareCount, shareOf, type StreamKey } from "nullbench/plugin";
import type { Layout } from "./layout.js";
import { type Fit, fitAll, type Regressor } from "./regressors.js";

/** Two statistics closer than this are a tie. */
export const TIE = 1e-12;
// The kernel smoother evaluates its kernel once for so many labellings, or up to twice as many.
const DRAWS_AT_A_TIME = 32;

type Targets = Pick<Layout, "labels" | "share" | "judged" | "places">;

/** T: the mean of (m - π)² over the judged rows. */
export function globalStatistic(fitted: Float64Array, { share, judged }: Targets): number {
  let total = 0;
  for (let row = 0; row < judged; row++) total += (fitted[row] - share) ** 2;
  return total / judged;
}

interface Refits extends Targets {
  readonly regressor: Regressor;
  readonly observed: Float64Array;
  readonly resamples: number;
  readonly items: number;
  readonly key: StreamKey;
}

const refitShare = defineTask("regression-two-sample/refits", (refits: Refits) => (item) => {
  const { regressor, labels, share, places, observed } = refits;
  const [start, end] = shareOf(item, refits.items, refits.resamples);
  const random = new Random(refits.key);
  const statistics: number[] = [];
  const atLeast = new Int32Array(places.length);
  for (let first = start; first < end; first += 2 * DRAWS_AT_A_TIME) {
    const randoms = Array.from({ length: Math.min(2 * DRAWS_AT_A_TIME, end - first) }, (_, i) =>
      random.fork(1 + first + i),
    );
    const labellings = randoms.map((own) => own.shuffle(labels.slice()));
    for (const fitted of fitAll(regressor, labellings, randoms)) {
      statistics.push(globalStatistic(fitted, refits));
      for (let point = 0; point < places.length; point++) {
        const place = places[point];
        if (Math.abs(fitted[place] - share) >= Math.abs(observed[place] - share) - TIE) atLeast[point]++;
      }
    }
  }
  return { start, statistics, atLeast };
});

export interface Permuted {
  readonly nullDraws: Float64Array;
  readonly localPValues: Float64Array;
}

export function permuteLabels(
  { regressor, fitted }: Fit,
  { labels, share, judged, places }: Targets,
  resamples: number,
  { random, threads }: Context,
): Permuted {
  const items = shareCount(resamples, regressor.name === "forest" ? 1 : DRAWS_AT_A_TIME);
  const { key } = random.fork("permutations");
  const data = { regressor, observed: fitted, labels, share, judged, places, resamples, items, key };
  const nullDraws = new Float64Array(resamples);
  const counts = new Float64Array(places.length);
  threads.forEach(refitShare, { data, items, stage: "Refitting" }, ({ start, statistics, atLeast }) => {
    nullDraws.set(statistics, start);
    addScaled(counts, atLeast);
  });
  return { nullDraws, localPValues: counts.map((count) => (1 + count) / (1 + resamples)) };
}
