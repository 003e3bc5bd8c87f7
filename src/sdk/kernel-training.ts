// Starting a deep kernel, and training it for power.
import type { Context, Cost } from "../contract/define.js";
import { Adam } from "../numerics/adam.js";
import { type CellBounds, type Loss, searchBox } from "../numerics/learning/box-search.js";
import { type DeepKernel, type Factor, parametersOf, type View, viewOf } from "../numerics/learning/deep-kernel.js";
import { MOST_KEPT_ROWS } from "../numerics/learning/factor-pass.js";
import { identityNetwork, type NeuralNetwork, parameterCount, randomNetwork } from "../numerics/learning/network.js";
import { PowerCriterion } from "../numerics/learning/power-criterion.js";
import { trainingScales } from "../numerics/learning/z-scores.js";
import { type Matrix, sliceRows, takeRows } from "../numerics/matrix.js";
import { medianDistance } from "../numerics/pairs/distances.js";
import type { Random } from "../numerics/random.js";
import { withMachine } from "../numerics/tiles/machine.js";
import { centredFrame } from "../numerics/tiles/panels.js";
import { mean, sum } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { formatNumber } from "../wording.js";

/** One Gaussian factor of a deep kernel. */
export interface FactorPlan {
  /**
   * What it sees: the outputs of this network for a row's z-scores, or without one the row as it is. `linear` is a
   * square matrix that starts as the identity. With `residual`, the z-scores are added to as many outputs.
   */
  readonly network?:
    | "linear"
    | {
        readonly hidden: readonly number[];
        readonly outputs: number | "residual";
        readonly activation: NeuralNetwork["activation"];
      };
  /** Where its bandwidth starts. Default: the median distance between the training rows, as it sees them. */
  readonly bandwidth?: number | "median";
}

function widthsOf(network: NonNullable<FactorPlan["network"]>, columns: number): number[] {
  if (network === "linear") return [columns, columns];
  return [columns, ...network.hidden, network.outputs === "residual" ? columns : network.outputs];
}

function startView({ network }: FactorPlan, points: Matrix, random: Random): View {
  const scales = trainingScales(points);
  if (!network) return { scales: { ...scales, means: centredFrame(points).centre } };
  if (network === "linear") return { scales, network: identityNetwork(points.columns) };
  const started = randomNetwork(widthsOf(network, points.columns), network.activation, random);
  return { scales, network: started, residual: network.outputs === "residual" };
}

/** The untrained kernel outer · ((1 - γ) inner + γ), with γ = 1/2, or `outer` alone, for these training rows. */
export function startDeepKernel(
  plans: readonly [outer: FactorPlan, inner?: FactorPlan],
  points: Matrix,
  { random, threads }: Pick<Context, "random" | "threads">,
): DeepKernel {
  const medianOf = (view: View) => {
    const { value, ofPositive } = medianDistance(viewOf(view, points), { threads });
    if (value > 0 && !ofPositive) return value;
    throw new Refusal(
      "Most pairs of training rows look identical to the kernel, so their median distance is 0 and no bandwidth " +
        "can start from it. Choose columns that vary more, or a test with a fixed kernel, which bears ties.",
    );
  };
  const factors = plans.flatMap((plan, index): Factor[] => {
    if (!plan) return [];
    const view = startView(plan, points, random.fork("kernel").fork(index));
    const initialBandwidth = typeof plan.bandwidth === "number" ? plan.bandwidth : medianOf(view);
    return [{ ...view, initialBandwidth, stretch: new Float64Array(1) }];
  });
  return { factors, mixingLogit: new Float64Array(1) };
}

export interface KernelTraining {
  readonly steps: number;
  readonly learningRate: number;
  /** The most rows of each group in one step. */
  readonly batchSize: number;
  /** λ, which is added to the variance in J. */
  readonly regularization: number;
  /** To train on the least favourable Y within `bounds` of each batch's, and on that itself with `benignWeight`. */
  readonly adversary?: CellBounds & { readonly searchSteps: number; readonly benignWeight: number };
}

/** What one step climbs on a batch, and its gradients. */
function objectiveOn(criterion: PowerCriterion, x: Matrix, y: Matrix, { adversary }: KernelTraining) {
  const benign = criterion.at(x, y);
  if (!adversary || adversary.benignWeight === 1) return { value: benign, gradients: criterion.parameterGradients() };
  const { benignWeight, searchSteps } = adversary;
  const benignGradients = benignWeight > 0 ? criterion.parameterGradients() : undefined;

  let latest = { rows: y, value: benign };
  const loss: Loss = (rows) => {
    if (rows !== latest.rows) latest = { rows, value: criterion.atOther(rows) };
    return { value: latest.value, gradient: () => criterion.gradientInY() };
  };
  const worst = loss(searchBox(loss, y, adversary, searchSteps).best).value;
  const blend = (onBenign: number, onWorst: number) => benignWeight * onBenign + (1 - benignWeight) * onWorst;
  const gradients = criterion
    .parameterGradients()
    .map((gradient, part) => gradient.map((slope, at) => blend(benignGradients?.[part][at] ?? 0, slope)));
  return { value: blend(benign, worst), gradients };
}

const LARGEST_STRETCH = 100;
const LARGEST_WEIGHT = 1e6;

function checkTraining(
  kernel: DeepKernel,
  history: readonly number[],
  pairs: number,
  rate: number,
  warn: Context["warn"],
) {
  const advice = `Set learningRate well below ${formatNumber(rate)}.`;
  const isBounded =
    kernel.factors.every(({ stretch }) => Math.abs(stretch[0]) < LARGEST_STRETCH) &&
    parametersOf(kernel).every((part) => part.every((value) => Math.abs(value) < LARGEST_WEIGHT));
  if (!isBounded) throw new Refusal(`The kernel's training diverged: its parameters grew without bound. ${advice}`);
  if (history.length === 0) return;
  // From one batch to the next, J varies by about 1/√pairs.
  const late = mean(history.slice(Math.floor(0.9 * history.length)));
  if (late >= history[0] - Math.max(Math.abs(history[0]) / 2, 3 / Math.sqrt(pairs))) return;
  warn(
    `The kernel's training diverged: it ended far worse than it began. That costs power, but raises no false alarms. ${advice}`,
  );
}

/** Moves the kernel up the criterion J by Adam, in place. Returns the objective that each step started from. */
export function trainDeepKernel(
  kernel: DeepKernel,
  [x, y]: readonly Matrix[],
  settings: KernelTraining,
  { random, warn, progress }: Pick<Context, "random" | "warn" | "progress">,
): number[] {
  const pairs = Math.min(x.rows, y.rows, settings.batchSize);
  const fits = pairs === Math.min(x.rows, y.rows);
  const batches = random.fork("batches");
  const batchOf = (rows: Matrix) =>
    fits ? sliceRows(rows, 0, pairs) : takeRows(rows, batches.sample(rows.rows, pairs));
  const optimisers = parametersOf(kernel).map((part) => new Adam(part, settings.learningRate));
  const history: number[] = [];
  withMachine((machine) => {
    const criterion = new PowerCriterion(machine, kernel, pairs, settings.regularization);
    for (let step = 0; step < settings.steps; step++) {
      progress("Training the kernel", step / settings.steps);
      const { value, gradients } = objectiveOn(criterion, batchOf(x), batchOf(y), settings);
      gradients.forEach((gradient, part) => optimisers[part].ascend(gradient));
      history.push(value);
    }
  });
  checkTraining(kernel, history, pairs, settings.learningRate, warn);
  return history;
}

/** What so many evaluations of J with its gradient take, on `pairs` rows of each group. A step of training is one. */
export function powerCriterionCost(
  plans: readonly (FactorPlan | undefined)[],
  { pairs, columns }: { readonly pairs: number; readonly columns: number },
  evaluations: number,
): Cost {
  const rows = 2 * pairs;
  let [operations, bytes] = [0, 0];
  for (const { network } of plans.filter((plan) => plan !== undefined)) {
    const widths = network ? widthsOf(network, columns) : [columns];
    operations +=
      (rows * rows * (10 * widths.at(-1)! + 60)) / 2 + rows * (12 * parameterCount(widths) + 200 * sum(widths));
    bytes += 4 * Math.min(rows, MOST_KEPT_ROWS) ** 2 + 64 * (rows * sum(widths) + parameterCount(widths));
  }
  return { operations: evaluations * operations, bytes };
}
