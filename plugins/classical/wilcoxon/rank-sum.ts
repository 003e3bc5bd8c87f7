import { midRanks } from "nullbench/plugin";
import { radixSorted } from "nullbench/unstable";
import { chooseCalibration, exactIf } from "../laws/calibration.js";
import type { Alternative } from "../laws/sides.js";
import type { Variable } from "../layout/variable.js";
import { mergeRuns, type Runs } from "../ordering/runs.js";
import { exactPValue, lowerQuantile, smallestPValue, subsetSumLaw, type SumLaw, untiedRanks } from "./exact.js";
import { correctedPValue, FEW, type Form, type Judge, normalDepth, type Settings, warnIfUnreachable } from "./form.js";
import { differenceBlock, PairSums } from "./pair-sums.js";

/** U, and the sum of t³ - t over the sets of ties. */
function countWins({ upToX, upToY }: Runs) {
  let [wins, ties] = [0, 0];
  for (let run = 0, x = 0, y = 0; run < upToX.length; x = upToX[run], y = upToY[run++]) {
    const tied = upToX[run] - x + upToY[run] - y;
    wins += ((upToX[run] - x) * (y + upToY[run])) / 2;
    ties += tied * (tied * tied - 1);
  }
  return { wins, ties };
}

/** The smaller group's rank sum is the quicker to count, and says the same. */
function exactly({ values, sizes: [m, n] }: Variable, wins: number, alternative: Alternative, judge: Judge): number {
  const taken = Math.min(m, n);
  const law = subsetSumLaw(midRanks(values), taken);
  const mirrored = { less: "greater", greater: "less", "two-sided": "two-sided" } as const;
  const [own, side] = m <= n ? [wins, alternative] : [m * n - wins, mirrored[alternative]];
  const centre = (taken * (m + n + 1)) / 2;
  warnIfUnreachable(smallestPValue(law, centre, side), judge);
  return exactPValue(law, own + (taken * (taken + 1)) / 2, centre, side);
}

export function rankSum(variable: Variable, { alternative, calibration: asked }: Settings, judge: Judge): Form {
  const [x, y] = variable.groups.map((group) => radixSorted(group));
  const [pairs, all, taken] = [x.length * y.length, x.length + y.length, Math.min(x.length, y.length)];
  const isFew = x.length < FEW && y.length < FEW;
  const calibration = chooseCalibration(asked, exactIf(isFew), "The rank-sum test without strata");
  const { wins, ties } = countWins(mergeRuns(x, y));
  const variance = (tied: number) => (pairs / 12) * (all + 1 - tied / (all * (all - 1)));
  let untied: SumLaw | undefined;
  return {
    statistic: wins,
    pValue:
      calibration === "exact"
        ? exactly(variable, wins, alternative, judge)
        : correctedPValue(wins - pairs / 2, variance(ties), alternative),
    calibration,
    shifts: new PairSums([differenceBlock(x, y)]),
    depth: (tail) =>
      isFew
        ? lowerQuantile((untied ??= subsetSumLaw(untiedRanks(all), taken)), tail) - (taken * (taken + 1)) / 2
        : normalDepth(pairs, variance(0), tail),
    probabilityOfSuperiority: wins / pairs,
  };
}
