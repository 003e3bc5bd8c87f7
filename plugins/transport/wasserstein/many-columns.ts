// transport and smoothed. The costs between all pooled rows are found once, and each permutation solves on a part of them.
import {
  type Context,
  createMatrix,
  definePermutedStatistic,
  defineTask,
  type Draws,
  entropicCosts,
  type EntropicCosts,
  extent,
  formatCount,
  formatNumber,
  type Kernel,
  kernelMatrix,
  mapTask,
  type Matrix,
  MOST_SINKHORN_ROUNDS,
  nullHistogram,
  permutationPValue,
  permutationsOf,
  quantile,
  range,
  Refusal,
  remedied,
  type RunContext,
  shareCount,
  shareOf,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import { arranger, type EntropicSolver, withEntropicSolver } from "nullbench/unstable";
import { exactTransport } from "../solvers/exact.js";
import { type Comparison, distanceRounding, type Resolved } from "./method.js";
import { movementCharts } from "./movement-charts.js";

const SLOW_ROWS = 300;

interface Problem {
  readonly samples: TwoSamples;
  readonly points: Matrix;
  readonly sizes: readonly number[];
  /** The rows of X and of Y. */
  readonly observed: readonly [Int32Array, Int32Array];
  /** (distance / unit)^order between the pooled rows. The unit is a typical distance, which keeps the powers in range. */
  readonly costs: Matrix;
  readonly unit: number;
  /** How far rounding can have moved a distance. */
  readonly rounding: number;
}

/** The median over the pairs i < j or, if that is 0, the median of the positive ones. */
function typicalEntry({ rows, values }: Matrix): number {
  const entries = new Float64Array((rows * (rows - 1)) / 2);
  for (let i = 1; i < rows; i++) entries.set(values.subarray(i * rows, i * rows + i), (i * (i - 1)) / 2);
  const median = quantile(entries, 0.5);
  if (median > 0) return median;
  const positive = entries.filter((entry) => entry > 0);
  return quantile(positive, 0.5);
}

function poseProblem(samples: TwoSamples, points: Matrix, distance: Kernel, order: number): Problem {
  const costs = kernelMatrix(distance, points);
  const { values } = costs;
  const unit = typicalEntry(costs);
  // Distances a thousand times below the typical one must survive the power too.
  if (!(Math.max(1000, extent(values)[1] / unit) ** order <= 1e300)) {
    throw new Refusal(
      `With order=${order}, the powers of the distances are too far apart to compute. Lower the order.`,
    );
  }
  for (let at = 0; at < values.length; at++) values[at] = (values[at] / unit) ** order;
  const sizes = samples.groups.map(({ data }) => data.rows);
  const observed = [range(sizes[0]), range(points.rows).subarray(sizes[0])] as const;
  return { samples, points, sizes, observed, costs, unit, rounding: distanceRounding(samples.pooled, points) };
}

const permuteExact = definePermutedStatistic(
  "wasserstein/exact",
  (costs: Matrix) => (arrangement) => exactTransport(costs, ...arrangement.sides()),
);

function compareExactly(problem: Problem, { order }: Resolved, draws: Draws, context: Context): Comparison {
  const { samples, points, costs, sizes, unit } = problem;
  if (points.rows > SLOW_ROWS) {
    warnWithRemedy(
      context.warn,
      `method=transport is slow above ${SLOW_ROWS} rows, as each permutation solves a transport problem exactly.`,
      points.columns === 1
        ? { words: "method=quantile gives the same distance at once", offers: [{ options: { method: "quantile" } }] }
        : { words: "method=smoothed is faster", offers: [{ options: { method: "smoothed" } }] },
    );
  }
  const distanceOf = (cost: number) => unit * cost ** (1 / order);
  const plan = createMatrix(sizes[0], sizes[1]);
  const statistic = distanceOf(exactTransport(costs, ...problem.observed, plan));
  const nullDraws = permuteExact(costs, draws, context.threads).map(distanceOf);
  const tolerance = 1e-11 * statistic + 2 * problem.rounding;
  return {
    statistic,
    pValue: permutationPValue({ statistic, nullDraws }, draws, context, tolerance),
    charts: () => [
      ...movementCharts(samples, points, plan),
      nullHistogram({ statistic, nullDraws }, "Wasserstein distance"),
    ],
  };
}

/** 2 S(X, Y) - S(X, X) - S(Y, Y), and its three terms. */
function divergence(solver: EntropicSolver, x: Int32Array, y: Int32Array, plan?: Matrix) {
  const solves = [solver.between(x, y, plan), solver.within(x), solver.within(y)];
  const terms = solves.map(({ cost }) => cost);
  return { value: 2 * terms[0] - terms[1] - terms[2], terms, converged: solves.every(({ converged }) => converged) };
}

// Each share copies the costs once.
const sharesOf = ({ count }: Draws) => shareCount(count, 16);

const smoothedShare = defineTask(
  "wasserstein/smoothed",
  ({ smoothed, draws }: { smoothed: EntropicCosts; draws: Draws }) => {
    const arrange = arranger(draws);
    return (item) => {
      const [start, end] = shareOf(item, sharesOf(draws), draws.count);
      return withEntropicSolver(smoothed, (solver) =>
        Array.from({ length: end - start }, (_, index) => divergence(solver, ...arrange(1 + start + index).sides())),
      );
    };
  },
);

function compareSmoothed(problem: Problem, { order, lambda }: Resolved, draws: Draws, context: Context): Comparison {
  const { samples, points, costs, sizes, unit } = problem;
  const costUnit = unit ** order;
  const typicalCost = typicalEntry(costs);
  const smoothed = entropicCosts(costs, lambda / typicalCost);
  if (!(costUnit > 1e-290 && costUnit * smoothed.largestCost < 1e300)) {
    throw new Refusal(
      remedied(
        `In these units, a distance of ${formatNumber(unit)} to the power ${order} is out of range.`,
        { options: { standardize: true } },
        "lower the order",
      ),
    );
  }
  const plan = createMatrix(sizes[0], sizes[1]);
  const observed = withEntropicSolver(smoothed, (solver) => divergence(solver, ...problem.observed, plan));
  const permuted = mapTask(context.threads, smoothedShare, {
    data: { smoothed, draws },
    items: sharesOf(draws),
    stage: "Resampling",
  }).flat();
  const unfinished = [observed, ...permuted].filter(({ converged }) => !converged).length;
  if (unfinished > 0) {
    warnWithRemedy(
      context.warn,
      `The smoothed transport had not converged after ${formatCount(MOST_SINKHORN_ROUNDS)} rounds in ${formatCount(unfinished)} of the ` +
        `${formatCount(1 + draws.count)} splits of the rows${observed.converged ? "" : ", among them the observed one"}, so their statistics are approximate. ` +
        "All splits are treated alike, so the p-value stays valid.",
      "lower lambda",
      { options: { method: "transport" } },
    );
  }

  const [costXY, costXX, costYY] = observed.terms.map((cost) => costUnit * cost);
  const statistic = costUnit * observed.value;
  const resampled = { statistic, nullDraws: Float64Array.from(permuted, ({ value }) => costUnit * value) };
  const tolerance = (2 * costXY + costXX + costYY) * (1e-8 + (order * problem.rounding) / unit);
  return {
    statistic,
    pValue: permutationPValue(resampled, draws, context, tolerance),
    details: { costXY, costXX, costYY, costScale: costUnit * typicalCost },
    charts: () => [...movementCharts(samples, points, plan), nullHistogram(resampled, "Smoothed transport cost")],
  };
}

export function compareByPlan(
  samples: TwoSamples,
  points: Matrix,
  settings: Resolved,
  context: RunContext,
): Comparison {
  const compare = settings.method === "transport" ? compareExactly : compareSmoothed;
  const problem = poseProblem(samples, points, context.geometry.distance(), settings.order);
  const draws = permutationsOf(context.design, settings.resamples, context.random);
  return { ...compare(problem, settings, draws, context), draws };
}
