// A screen is decided by p-values far smaller than a limit law was ever checked at. So the same rows are tested again with
// the null hypothesis made true, and if small p-values come too often there, that tail takes the law's place.
import { binomialTail } from "../../numerics/distributions.js";
import { mean } from "../../numerics/vectors.js";

const SHUFFLES_FOR_A_ROW = 4;
const FEWEST_RUNS = 500;
const AMPLE = { runs: 4000, seconds: 10 };

const CHECKED_LEVELS = [1e-2, 1e-3, 1e-4, 1e-5];
const DOUBT = 0.01;
const TAIL_RUNS = 40;

// Down to here a p-value is the test's own business, and it warns where its law is in doubt.
const FAR = 1e-3;

/** How often to shuffle each of so many rows, when a run takes so long. It is 0 if the screen does not reach far. */
export function shufflesForEach(rows: number, seconds: number, alpha: number): number {
  if (alpha / rows > FAR) return 0;
  const wanted = Math.min(AMPLE.runs, AMPLE.seconds / seconds, (TAIL_RUNS * rows) / alpha);
  const shuffles = Math.max(SHUFFLES_FOR_A_ROW, Math.ceil(wanted / rows));
  return shuffles * rows < FEWEST_RUNS ? 0 : shuffles;
}

export interface TailCorrection {
  /** The level at which the excess was plainest, and how many times too often it was reached. */
  readonly level: number;
  readonly excess: number;
  /** How often a p-value this small comes by chance. It is never below the p-value. */
  readonly calibrate: (pValue: number) => number;
}

/** From p-values under the null hypothesis. Nothing, if small ones are no more common than they should be. */
export function tailCorrection(nullPValues: readonly number[]): TailCorrection | undefined {
  const sorted = Float64Array.from(nullPValues).sort();
  const runs = sorted.length;
  const countUpTo = (level: number) => {
    let [low, high] = [0, runs];
    while (low < high) {
      const middle = (low + high) >>> 1;
      [low, high] = sorted[middle] <= level ? [middle + 1, high] : [low, middle];
    }
    return low;
  };
  const checks = CHECKED_LEVELS.map((level) => ({ level, chance: binomialTail(countUpTo(level), runs, level) }));
  const { level, chance } = checks.reduce((plainest, check) => (check.chance < plainest.chance ? check : plainest));
  if (runs <= TAIL_RUNS || chance > DOUBT) return undefined;

  // Beyond the runs, a power law, whose exponent is Hill's estimate moved one standard error to the safe side.
  const edge = sorted[TAIL_RUNS];
  const slack =
    mean(sorted.subarray(0, TAIL_RUNS).map((pValue) => Math.log(edge / pValue))) * (1 + 1 / Math.sqrt(TAIL_RUNS));
  const beyond = (pValue: number) =>
    (TAIL_RUNS / runs) * Math.exp(Math.log(Math.min(1, pValue / edge)) / Math.max(1, slack));
  return {
    level,
    excess: countUpTo(level) / runs / level,
    calibrate: (pValue) => Math.max(pValue, countUpTo(pValue) / runs, beyond(pValue)),
  };
}
