import { unshared } from "./matrix.js";
import { Random, type StreamKey } from "./random.js";
import { defineTask, mapTask, shareCount, shareOf, type Threads } from "./threads.js";

/** A statistic, and its values under resampling. */
export interface Resampled {
  readonly statistic: number;
  readonly nullDraws: Float64Array;
}

/** From one value for each draw, of which the first is the observed one. */
export function observedAndNull(values: Float64Array): Resampled {
  return { statistic: values[0], nullDraws: values.subarray(1) };
}

const toleranceOf = ({ statistic }: Resampled, given?: number) => given ?? 1e-11 * Math.abs(statistic);

/** Makes a function that says whether a draw is at least as extreme as the statistic. */
export function countsAsExtreme(resampled: Resampled, tolerance?: number): (draw: number) => boolean {
  const least = resampled.statistic - toleranceOf(resampled, tolerance);
  return (draw) => draw >= least;
}

/**
 * (1 + #{T_b ≥ T}) / (1 + B). A draw within `tolerance` of the statistic counts as a tie, since rounding must not
 * drop one. The default suits a statistic that was not found by subtracting much larger numbers.
 */
export function resamplingPValue(resampled: Resampled, tolerance?: number): number {
  const { statistic, nullDraws } = resampled;
  if (Number.isNaN(statistic + toleranceOf(resampled, tolerance)) || nullDraws.some(Number.isNaN)) return NaN;
  const isExtreme = countsAsExtreme(resampled, tolerance);
  let atLeast = 0;
  for (const draw of nullDraws) if (isExtreme(draw)) atLeast++;
  return (1 + atLeast) / (1 + nullDraws.length);
}

/** How many ways there are to deal rows into groups of these sizes, if groups of one size are not told apart. */
export function distinctDeals(sizes: readonly number[]): number {
  let deals = 1;
  let dealt = 0;
  sizes.forEach((size, group) => {
    for (let row = 1; row <= size && deals < Infinity; row++) deals *= ++dealt / row;
    deals /= sizes.slice(0, group + 1).filter((other) => other === size).length;
  });
  return Math.round(deals);
}

/** How many resamples to draw, from which stream, and on which threads. */
export interface ResamplingSettings {
  readonly resamples: number;
  readonly random: Random;
  readonly threads: Threads;
}

/**
 * Makes a function that draws something many times, over all threads. `prepare` runs once on each thread; what it returns
 * makes one draw, numbered from 1, from that draw's own random stream. As with `defineTask`, call this at the top level
 * of a module.
 */
export function defineDraws<Data, Value>(
  name: string,
  prepare: (data: Data) => (random: Random, draw: number) => Value,
): (data: Data, settings: ResamplingSettings) => Value[] {
  const task = defineTask(name, ({ data, key, resamples }: { data: Data; key: StreamKey; resamples: number }) => {
    const drawOnce = prepare(data);
    const random = new Random(key);
    return (item) => {
      const [start, end] = shareOf(item, shareCount(resamples, 1), resamples);
      return unshared(() =>
        Array.from({ length: end - start }, (_, i) => drawOnce(random.fork(1 + start + i), 1 + start + i)),
      );
    };
  });
  return (data, { resamples, random, threads }) => {
    const batch = { data: { data, key: random.key, resamples }, items: shareCount(resamples, 1), stage: "Resampling" };
    return mapTask(threads, task, batch).flat();
  };
}

/** `defineDraws` for a statistic that is one number. */
export function defineResampler<Data>(
  name: string,
  prepare: (data: Data) => (random: Random, draw: number) => number,
): (data: Data, settings: ResamplingSettings) => Float64Array {
  const draw = defineDraws(name, prepare);
  return (data, settings) => Float64Array.from(draw(data, settings));
}
