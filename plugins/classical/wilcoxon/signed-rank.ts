import { dot, sum } from "nullbench/plugin";
import { radixOrder, radixSorted } from "nullbench/unstable";
import { chooseCalibration, exactIf } from "../laws/calibration.js";
import { differencesOf } from "../layout/differences.js";
import { exactPValue, lowerQuantile, signedSumLaw, smallestPValue, untiedRanks } from "./exact.js";
import { correctedPValue, FEW, type Form, type Judge, normalDepth, type Settings, warnIfUnreachable } from "./form.js";
import { PairSums } from "./pair-sums.js";

// In floating point 1.3 - 1.1 is not 2.4 - 2.2. A difference may be off by this share of its larger term.
const SLACK = 2 ** -50;

/** The midranks of the sizes of the differences that are not 0, each with its sign. Neighbours tie within their slack. */
function signedRanks(differences: Float64Array, slacks: Float64Array): Float64Array {
  const sizes = differences.map(Math.abs);
  const order = radixOrder(sizes).filter((at) => sizes[at] > 0);
  const tie = (lower: number, higher: number) => sizes[higher] - sizes[lower] <= slacks[lower] + slacks[higher];
  const ranks = new Float64Array(order.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && tie(order[end - 1], order[end])) end++;
    for (let at = start; at < end; at++) ranks[at] = (Math.sign(differences[order[at]]) * (start + 1 + end)) / 2;
  }
  return ranks;
}

export function signedRank(
  terms: readonly Float64Array[],
  { alternative, calibration: asked }: Settings,
  judge: Judge,
): Form {
  const slacks = terms[0].map((value, at) => SLACK * Math.max(Math.abs(value), Math.abs(terms[1][at])));
  const differences = differencesOf(terms).map((value, at) => (Math.abs(value) <= slacks[at] ? 0 : value));
  const signed = signedRanks(differences, slacks);
  const [ranks, positive] = [signed.map(Math.abs), signed.filter((rank) => rank > 0)];
  const [statistic, centre] = [sum(positive), sum(ranks) / 2];
  const calibration = chooseCalibration(asked, exactIf(ranks.length < FEW), "The signed-rank test");
  const law = calibration === "exact" || ranks.length === 0 ? signedSumLaw(ranks) : undefined;
  if (law) warnIfUnreachable(smallestPValue(law, centre, alternative), judge);

  const count = differences.length;
  const [halves, zeros] = [radixSorted(differences).map((value) => value / 2), count - ranks.length];
  const shifts = new PairSums([{ a: halves, b: halves, weight: 1, triangular: true }]);
  return {
    statistic,
    pValue: law
      ? exactPValue(law, statistic, centre, alternative)
      : correctedPValue(statistic - centre, dot(ranks, ranks) / 4, alternative),
    calibration,
    shifts,
    depth: (tail) =>
      count < FEW
        ? lowerQuantile(signedSumLaw(untiedRanks(count)), tail)
        : normalDepth(shifts.total, (shifts.total * (2 * count + 1)) / 12, tail),
    probabilityOfSuperiority: (positive.length + zeros / 2) / count,
    zeros,
  };
}
