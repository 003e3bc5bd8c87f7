import {
  bandwidthOf,
  centreColumns,
  columnScales,
  type KernelOptions,
  type Matrix,
  mmdEffect,
  nullHistogram,
  observedAndNull,
  type Outcome,
  permutationPValue,
  type RunContext,
  type Samples,
  type Space,
  witnessChart,
} from "nullbench/plugin";
import { groupPairs, permuteByLandmarks, typicalSampledRows } from "nullbench/unstable";
import { concludeSeveral } from "./several-groups.js";

export function compareByLandmarks(
  samples: Samples,
  scaled: Space,
  settings: KernelOptions & { readonly landmarks: number; readonly resamples: number },
  context: RunContext,
): Outcome {
  const scales = settings.kernel === "linear" ? columnScales(scaled.points) : undefined;
  const placed = (rows: Matrix) => (scales ? centreColumns(rows, scales) : rows);
  const kernelsOn = (survey: Matrix) => [scaled.kernelOn(survey, settings)];
  const found = permuteByLandmarks(samples, { ...settings, points: placed(scaled.points), kernelsOn }, context);
  const { draws, details, kernels } = found;
  const [permuted] = kernels;
  const { kernel } = permuted;
  const weights = groupPairs(context.design.sizes).map(({ weight }) => weight);
  if (samples.groups.length > 2)
    return concludeSeveral(samples, { scaled, kernel }, { ...permuted, weights, draws, details }, found, context);

  const [x, y] = samples.groups;
  const two = { ...samples, x, y };
  const resampled = observedAndNull(permuted.totals.map((total) => total / weights[0]));
  const witness = (at: Matrix) => permuted.witness(placed(at));
  return {
    statistic: resampled.statistic,
    pValue: permutationPValue(permuted, draws, context, permuted.tolerance),
    draws,
    claim: scales && "the means differ",
    effect: mmdEffect(kernel, resampled.statistic),
    details: { nX: x.data.rows, nY: y.data.rows, bandwidth: bandwidthOf(kernel), resamples: draws.count, ...details },
    diagnostics: () => [
      witnessChart(two, scaled, witness),
      nullHistogram(resampled, "Squared MMD"),
      ...typicalSampledRows(two, scaled.points, witness),
    ],
  };
}
