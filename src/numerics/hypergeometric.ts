// Draws of the number of successes among `taken` things, dealt without replacement from a population.
import type { Random } from "./random.js";

export interface Hypergeometric {
  readonly population: number;
  readonly successes: number;
  readonly taken: number;
}

// Up to this standard deviation a table of the law is short. Past it, every count is large enough for Stirling's series.
const MOST_TABULATED_SPREAD = 40;
const LONGEST_TABLE = 1024;
// Counts less likely than this, beside the mode, are never drawn.
const NEGLIGIBLE = 1e-13;
const REACH_IN_SPREADS = 8;

const cumulative = new Float64Array(LONGEST_TABLE);
const values = new Float64Array(LONGEST_TABLE);
const guide = new Int32Array(4 * LONGEST_TABLE);

/** Adds `valueOf` an independent draw to each of the `totals`. Its time does not grow with the population. */
export function addHypergeometric(
  totals: Float64Array,
  law: Hypergeometric,
  valueOf: (count: number) => number,
  random: Random,
): void {
  const { population, successes, taken } = law;
  const share = successes / population;
  const spread = Math.sqrt((taken * share * (1 - share) * (population - taken)) / Math.max(1, population - 1));
  const [fewest, most] = [Math.max(0, taken - (population - successes)), Math.min(taken, successes)];
  const mode = Math.min(most, Math.max(fewest, Math.floor(((taken + 1) * (successes + 1)) / (population + 2))));
  if (spread <= MOST_TABULATED_SPREAD) addByInversion(totals, tabulate(law, mode, valueOf), random);
  else for (let i = 0; i < totals.length; i++) totals[i] += valueOf(drawByRejection(law, mode, spread, random));
}

/** Fills `cumulative` and `values`, and returns how many entries they have. */
function tabulate({ population, successes, taken }: Hypergeometric, mode: number, valueOf: (count: number) => number) {
  // P(count + 1) / P(count). It is 0 at the top of the range, and infinite just under its bottom.
  const ratio = (count: number) =>
    ((successes - count) * (taken - count)) / ((count + 1) * (population - successes - taken + count + 1));
  let [count, chance] = [mode, 1];
  while (chance / ratio(count - 1) > NEGLIGIBLE) chance /= ratio(--count);
  let [size, total] = [0, 0];
  for (; count <= mode || chance > NEGLIGIBLE; chance *= ratio(count++)) {
    cumulative[size] = total += chance;
    values[size++] = valueOf(count);
  }
  for (let i = 0; i < size; i++) cumulative[i] /= total;
  return size;
}

function addByInversion(totals: Float64Array, size: number, random: Random): void {
  // The guide says where to start searching in each slice of [0, 1), so that a draw seldom takes a step.
  const slices = 4 * size;
  for (let slice = 0, entry = 0; slice < slices; slice++) {
    while (cumulative[entry] < slice / slices) entry++;
    guide[slice] = entry;
  }
  for (let i = 0; i < totals.length; i++) {
    const level = (random.bits() + 0.5) / 2 ** 32 + 0.5;
    let entry = guide[(level * slices) | 0];
    while (cumulative[entry] < level) entry++;
    totals[i] += values[entry];
  }
}

/** ln((count + step)! / count!) less step × ln(count), which would drown the rest in rounding. */
function logFactorialStep(count: number, step: number): number {
  return (count + step + 0.5) * Math.log1p(step / count) - step + (1 / (count + step) - 1 / count) / 12;
}

function drawByRejection(
  { population, successes, taken }: Hypergeometric,
  mode: number,
  spread: number,
  random: Random,
) {
  // The 2 x 2 table at the mode. A step adds to `mode` and `neither`, and takes from the other two.
  const [successesLeft, failuresTaken] = [successes - mode, taken - mode];
  const neither = population - successes - failuresTaken;
  const slope = Math.log((successesLeft / mode) * (failuresTaken / neither));
  const reach = Math.ceil(REACH_IN_SPREADS * spread);
  for (;;) {
    const step = random.integer(2 * reach + 1) - reach;
    const rising = logFactorialStep(mode, step) + logFactorialStep(neither, step);
    const falling = logFactorialStep(successesLeft, -step) + logFactorialStep(failuresTaken, -step);
    if (random.uniform() < Math.exp(step * slope - rising - falling)) return mode + step;
  }
}
