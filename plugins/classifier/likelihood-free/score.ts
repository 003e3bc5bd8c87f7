// Builds the score f from the simulated rows alone. It is high for a row that looks like signal.
import {
  bandwidthOf,
  type Context,
  type Diagnostic,
  factorBandwidth,
  type FactorPlan,
  type Matrix,
  type RunContext,
  type ShuffledGroups,
  startDeepKernel,
  trainDeepKernel,
} from "nullbench/plugin";
import { fitClassifier, logitsOf } from "../learning/classifier.js";
import { learningCurves } from "../learning/learning-curve.js";
import { trainingChart } from "./charts.js";
import { classifies, type Settings, trainingOf } from "./options.js";
import type { Parts } from "./parts.js";
import { deltaWitness, fixedWitness, learnedWitness, type Witness } from "./witnesses.js";

const REGULARIZATION = 1e-8;

export interface Score extends Pick<Witness, "at">, Partial<Pick<Witness, "referenceMeans">> {
  readonly bandwidth?: number;
  readonly learningCharts?: () => Diagnostic[];
}

/** The factors of a learned kernel. That with the paper's bandwidth h comes last. */
export function plansOf({ witness, hidden, features }: Settings, bandwidth?: number): [FactorPlan, FactorPlan?] {
  if (witness === "mmd-o") return [{ bandwidth }];
  const onFeatures: FactorPlan = { network: { hidden, outputs: features, activation: "relu" } }; // φ
  if (witness === "mmd-g") return [onFeatures];
  return [{ network: { hidden, outputs: "residual", activation: "relu" } }, onFeatures];
}

function classifierScore({ points, groups }: ShuffledGroups, settings: Settings, context: Context): Score {
  const labels = new Uint8Array(points.rows).fill(1, groups[0].rows.length);
  const classifier = fitClassifier(points, labels, trainingOf(settings), context);
  return { at: (rows) => logitsOf(classifier, rows), learningCharts: () => learningCurves(classifier) };
}

function kernelScore(
  { training, reference }: Parts,
  columns: readonly string[],
  settings: Settings,
  context: RunContext,
): Score {
  const { witness, bandwidth } = settings;
  const name = witness === "kernel" ? settings.kernel : "gaussian";
  if (name === "delta") return deltaWitness(reference.groups[0].points, reference.groups[1].points);

  const seesColumns = witness === "kernel" || witness === "mmd-o";
  const { points, rescale } = seesColumns
    ? context.geometry.space({ columns, data: training.points })
    : { points: training.points, rescale: (rows: Matrix) => rows };
  const groupsOf = ({ groups }: ShuffledGroups) => groups.map((group) => rescale(group.points));
  const inOwnUnits = (scaled: Witness): Witness => ({ ...scaled, at: (rows) => scaled.at(rescale(rows)) });
  const [x, y] = groupsOf(reference);
  const fixed = seesColumns
    ? context.geometry.kernelOn(points, { kernel: name, bandwidth }, "the training rows")
    : undefined;
  if (fixed && witness === "kernel")
    return { ...inOwnUnits(fixedWitness(fixed, x, y, context.threads)), bandwidth: bandwidthOf(fixed) };

  const kernel = startDeepKernel(plansOf(settings, fixed && bandwidthOf(fixed)), points, context);
  const schedule = { ...trainingOf(settings), regularization: REGULARIZATION };
  const history = trainDeepKernel(kernel, groupsOf(training), schedule, context);
  return {
    ...inOwnUnits(learnedWitness(kernel, x, y, context.threads)),
    bandwidth: factorBandwidth(kernel.factors.at(-1)!),
    learningCharts: () => (history.length > 1 ? [trainingChart(history)] : []),
  };
}

export function buildScore(parts: Parts, columns: readonly string[], settings: Settings, context: RunContext): Score {
  if (classifies(settings)) return classifierScore(parts.training, settings, context);
  return kernelScore(parts, columns, settings, context);
}
