// A 2 x 2 table given its margins: the law of its first cell, for any odds ratio.
import { type Context, type Effect, sum } from "nullbench/plugin";
import { rootOf } from "nullbench/unstable";
import { type Alternative, sidedInterval, sidedPValue, type Sides } from "../laws/sides.js";
import { type Counts, oddsRatio, ZERO_CELL } from "./table.js";

// R's allowance, so that tables which are equally likely count as such.
const AS_LIKELY = 1 + 1e-7;

/** The chances of the first cell, by its excess over the observed one. Those below `floor` times the largest are left out. */
function cellLaw([[a, b], [c, d]]: Counts, odds: number, floor: number) {
  // The chance of one more, over that of this excess.
  const ratio = (excess: number) => (odds * (b - excess) * (c - excess)) / ((a + excess + 1) * (d + excess + 1));
  const [least, most] = [-Math.min(a, d), Math.min(b, c)];
  let [mode, high] = [least, most];
  while (mode < high) {
    const middle = Math.floor((mode + high) / 2);
    if (ratio(middle) > 1) mode = middle + 1;
    else high = middle;
  }
  const weights = [1];
  for (let at = mode; at > least && weights[weights.length - 1] > floor; at--)
    weights.push(weights[weights.length - 1] / ratio(at - 1));
  const first = mode - weights.length + 1;
  weights.reverse();
  for (let at = mode; at < most && weights[weights.length - 1] > floor; at++)
    weights.push(weights[weights.length - 1] * ratio(at));
  const total = sum(weights);
  return {
    observed: weights[0 - first] ?? 0,
    meanOf: (value: (excess: number, weight: number) => number | boolean) =>
      weights.reduce((mean, weight, at) => mean + weight * Number(value(first + at, weight)), 0) / total,
  };
}

export function fisherPValue(counts: Counts, alternative: Alternative): number {
  const { observed, meanOf } = cellLaw(counts, 1, 1e-305);
  return sidedPValue(alternative, {
    less: meanOf((excess) => excess <= 0),
    greater: meanOf((excess) => excess >= 0),
    twoSided: meanOf((_, weight) => weight <= observed * AS_LIKELY),
  });
}

/** The conditional maximum-likelihood odds ratio, with Cornfield's exact interval. */
export function exactOddsRatio(counts: Counts, sides: Sides, { warn }: Pick<Context, "warn">): Effect {
  const cells = counts.flat();
  const [a, b, c, d] = cells.map((count) => count + 0.5);
  const [plain, error] = [(a * d) / (b * c), Math.sqrt(1 / a + 1 / b + 1 / c + 1 / d)];
  const solve = (falling: (law: ReturnType<typeof cellLaw>) => number) =>
    Math.exp(rootOf((log) => falling(cellLaw(counts, Math.exp(log), 1e-16 * sides.alpha)), Math.log(plain), error));
  const interval = sidedInterval(sides, (side, tail) => {
    if (side < 0) return cells[0] * cells[3] === 0 ? 0 : solve(({ meanOf }) => tail - meanOf((excess) => excess >= 0));
    return cells[1] * cells[2] === 0 ? null : solve(({ meanOf }) => meanOf((excess) => excess <= 0) - tail);
  });
  if (cells.includes(0)) warn(ZERO_CELL);
  return oddsRatio(
    "Odds ratio",
    cells.includes(0) ? plain : solve(({ meanOf }) => -meanOf((excess) => excess)),
    interval,
  );
}
