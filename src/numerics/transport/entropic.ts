// Entropic optimal transport: the plan is P_ij = u_i exp(-λ M_ij) v_j, with u and v found by rescaling (Sinkhorn).
import { createMatrix, type Matrix } from "../matrix.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { extent } from "../vectors.js";

/** A solve gives up after so many rounds of rescaling. */
export const MOST_SINKHORN_ROUNDS = 10_000;

// The total error of the plan's margins at which a solve has converged, and at which a stage on the way to λ has.
const [TOLERANCE, STAGE_TOLERANCE] = [1e-9, 1e-4];
const STAGE_ROUNDS = 200;
// Up to this λ·M, neither exp(-λM) nor the scalings leave the range of a float.
const MOST_EXPONENT = 200;
const MOST_SCALING = 1e100;
const ROUNDS_PER_ESTIMATE = 6;
const MOST_RELAXATION = 1.97;
// The symmetric problem's errors shrink by 1 - ω(1 + λ) in a round, with λ from 0 to 1. Each ω removes some of them.
const SYMMETRIC_STEPS = [0.5, 0.75, 0.6, 0.9];

/** What all solves on parts of one cost matrix share. It is plain data, so a task can receive it. */
export interface EntropicCosts {
  readonly costs: Matrix;
  /** λ: the larger, the closer to exact transport. */
  readonly sharpness: number;
  /** exp(-λM) */
  readonly weights: Matrix;
  readonly largestCost: number;
}

export interface EntropicTransport {
  /** Σ P_ij M_ij, without the entropy. */
  readonly cost: number;
  /** Whether the plan's margins came within 1e-9 in total. */
  readonly converged: boolean;
}

/** `costs` must be finite and not negative. */
export function entropicCosts(costs: Matrix, sharpness: number): EntropicCosts {
  const { rows, columns, values } = costs;
  const weights = createMatrix(rows, columns, (i, j) => Math.exp(-sharpness * values[i * columns + j]));
  return { costs, sharpness, weights, largestCost: extent(values)[1] };
}

/**
 * The factor for a scaling whose margin is `ratio` times what it should be. With a `relaxation` of 1 it is 1 / ratio.
 * Up to 2 it overshoots, which is far quicker, but never so far that the dual objective falls: so it still converges.
 */
function correction(ratio: number, relaxation: number): number {
  return ratio < 1 ? 1 + relaxation * (1 / ratio - 1) : 1 / (1 + relaxation * (ratio - 1));
}

/** Young's best relaxation, from the `rate` at which the error fell in each round under the present one. */
function betterRelaxation(relaxation: number, rate: number): number {
  if (!(rate < 1) || rate <= (relaxation - 1) ** 0.7) return relaxation;
  const plainRate = (rate + relaxation - 1) ** 2 / (rate * relaxation ** 2);
  return Math.min(MOST_RELAXATION, 2 / (1 + Math.sqrt(Math.max(0, 1 - plainRate))));
}

/** A plan in the making, in the machine's memory. */
class Scaling {
  readonly weights: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  private readonly arriving: Float64Array;

  constructor(
    private readonly machine: Machine,
    private readonly rows: number,
    private readonly columns: number,
  ) {
    this.weights = machine.floatsAt(machine.uncleared(8 * rows * columns).byteOffset, rows * columns);
    this.u = machine.floats(rows).fill(1);
    this.v = machine.floats(columns).fill(1);
    this.arriving = machine.floats(columns);
  }

  /** Rescales rows and columns in turn. `rebuild` is called when a scaling nears the end of a float's range. */
  balance(tolerance: number, rounds: number, rebuild?: () => void): boolean {
    let [relaxation, earlierError] = [1, NaN];
    for (let round = 0; round < rounds; round++) {
      const error = this.rescale(relaxation);
      if (error < tolerance) return true;
      if (round % ROUNDS_PER_ESTIMATE !== 1) continue;
      relaxation = betterRelaxation(relaxation, (error / earlierError) ** (1 / ROUNDS_PER_ESTIMATE));
      earlierError = error;
      if (rebuild && Math.max(extent(this.u)[1], extent(this.v)[1]) > MOST_SCALING) rebuild();
    }
    return false;
  }

  /** One round, which reads each row of the weights from memory once. Returns the error of the margins that it met. */
  private rescale(relaxation: number): number {
    const { rows, columns, u, v, arriving } = this;
    const { clear, dotVectors, addScaledVector } = this.machine.loops;
    const [first, atV, atArriving] = [this.weights.byteOffset, v.byteOffset, arriving.byteOffset];
    let error = 0;
    clear(atArriving, 8 * columns);
    for (let i = 0; i < rows; i++) {
      const row = first + 8 * i * columns;
      const ratio = rows * u[i] * dotVectors(row, atV, columns);
      error += Math.abs(ratio - 1) / rows;
      u[i] *= correction(ratio, relaxation);
      addScaledVector(atArriving, row, u[i], columns);
    }
    for (let j = 0; j < columns; j++) {
      const ratio = columns * v[j] * arriving[j];
      error += Math.abs(ratio - 1) / columns;
      v[j] *= correction(ratio, relaxation);
    }
    return error;
  }

  /** For symmetric weights with a diagonal of 1, of which only the part below it is held. Only v is used. */
  balanceSymmetric(): boolean {
    const { rows, v, arriving, weights } = this;
    for (let round = 0; round < MOST_SINKHORN_ROUNDS; round++) {
      this.machine.loops.multiplySymmetric(weights.byteOffset, rows, v.byteOffset, arriving.byteOffset);
      const step = SYMMETRIC_STEPS[round % SYMMETRIC_STEPS.length];
      let error = 0;
      for (let i = 0; i < rows; i++) {
        const ratio = rows * v[i] * arriving[i];
        error += Math.abs(ratio - 1) / rows;
        v[i] *= step === 0.5 ? 1 / Math.sqrt(ratio) : 1 / (1 + step * (ratio - 1));
      }
      if (error < TOLERANCE) return true;
    }
    return false;
  }
}

/**
 * Where exp(-λM) would underflow, the scalings' logarithms are taken off the costs instead. And λ is raised in stages,
 * since mass that must cross a wide gap would otherwise need about as many rounds as the gap is wide.
 */
function balanceInLogarithms(scaling: Scaling, reduced: Float64Array, sharpness: number): boolean {
  const { u, v, weights } = scaling;
  let current = Math.min(sharpness, MOST_EXPONENT / 4 / extent(reduced)[1]);
  const rebuild = (next = current) => {
    const [rowShifts, columnShifts] = [u, v].map((side) => side.map((scale) => Math.log(scale) / current));
    for (let i = 0, at = 0; i < u.length; i++) {
      for (let j = 0; j < v.length; j++, at++) {
        reduced[at] -= rowShifts[i] + columnShifts[j];
        const exponent = next * reduced[at];
        weights[at] = exponent > 2 * MOST_EXPONENT ? 0 : Math.exp(-exponent);
      }
    }
    u.fill(1);
    v.fill(1);
    current = next;
  };
  rebuild();
  while (current < sharpness) {
    scaling.balance(STAGE_TOLERANCE, STAGE_ROUNDS, rebuild);
    rebuild(Math.min(sharpness, 4 * current));
  }
  return scaling.balance(TOLERANCE, MOST_SINKHORN_ROUNDS, rebuild);
}

/** Solves on parts of one cost matrix, which it holds in the machine's memory. */
export class EntropicSolver {
  private readonly costs: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly machine: Machine,
    private readonly problem: EntropicCosts,
  ) {
    [this.costs, this.weights] = [problem.costs, problem.weights].map(({ values }) => {
      const held = machine.floatsAt(machine.uncleared(values.byteLength).byteOffset, values.length);
      held.set(values);
      return held;
    });
  }

  /** The block of these rows and columns. If it `isSymmetric`, only the part below the diagonal is touched. */
  private blockOf(from: Int32Array, to: Int32Array, isSymmetric: boolean) {
    const { machine } = this;
    const offsets = machine.integers(to.length);
    for (let j = 0; j < to.length; j++) offsets[j] = 8 * to[j];
    const rowOf = (matrix: Float64Array, i: number) => matrix.byteOffset + 8 * from[i] * this.problem.costs.columns;
    const lengthOf = (i: number) => (isSymmetric ? i : to.length);
    return {
      gather(matrix: Float64Array, { byteOffset }: Float64Array) {
        for (let i = 0; i < from.length; i++)
          machine.loops.gatherEntries(
            rowOf(matrix, i),
            offsets.byteOffset,
            lengthOf(i),
            byteOffset + 8 * i * to.length,
          );
      },
      costUnder: (weights: Float64Array, u: Float64Array, v: Float64Array) => {
        let total = 0;
        for (let i = 0; i < from.length; i++) {
          const own = weights.byteOffset + 8 * i * to.length;
          total +=
            u[i] *
            machine.loops.sumGatheredProducts(rowOf(this.costs, i), offsets.byteOffset, lengthOf(i), own, v.byteOffset);
        }
        return total;
      },
    };
  }

  /** As `entropicTransport`. */
  between(from: Int32Array, to: Int32Array, plan?: Matrix): EntropicTransport {
    const { machine, problem } = this;
    return machine.scoped(() => {
      const [scaling, block] = [new Scaling(machine, from.length, to.length), this.blockOf(from, to, false)];
      const { weights, u, v } = scaling;
      const underflows = problem.sharpness * problem.largestCost > MOST_EXPONENT;
      const gathered = underflows ? machine.floats(weights.length) : weights;
      block.gather(underflows ? this.costs : this.weights, gathered);
      const converged = underflows
        ? balanceInLogarithms(scaling, gathered, problem.sharpness)
        : scaling.balance(TOLERANCE, MOST_SINKHORN_ROUNDS);
      plan?.values.set(weights.map((weight, at) => u[Math.floor(at / to.length)] * weight * v[at % to.length]));
      return { cost: block.costUnder(weights, u, v), converged };
    });
  }

  /** As `entropicSelfTransport`. */
  within(rows: Int32Array): EntropicTransport {
    return this.machine.scoped(() => {
      const [scaling, block] = [new Scaling(this.machine, rows.length, rows.length), this.blockOf(rows, rows, true)];
      // The diagonal's weights are 1, so it does no harm if others have underflowed.
      block.gather(this.weights, scaling.weights);
      const converged = scaling.balanceSymmetric();
      return { cost: 2 * block.costUnder(scaling.weights, scaling.v, scaling.v), converged };
    });
  }
}

/** For many solves. The solver lasts until `work` returns. */
export const withEntropicSolver = <Value>(costs: EntropicCosts, work: (solver: EntropicSolver) => Value): Value =>
  withMachine((machine) => work(new EntropicSolver(machine, costs)));

/**
 * Moves equal masses on the rows `from` of the costs to equal masses on their columns `to`. A `plan` of that shape is
 * overwritten with the masses, which sum to 1.
 */
export function entropicTransport(
  costs: EntropicCosts,
  from: Int32Array,
  to: Int32Array,
  plan?: Matrix,
): EntropicTransport {
  return withEntropicSolver(costs, (solver) => solver.between(from, to, plan));
}

/** From some rows to themselves, under symmetric costs that are 0 on the diagonal. It takes a dozen or so rounds. */
export function entropicSelfTransport(costs: EntropicCosts, rows: Int32Array): EntropicTransport {
  return withEntropicSolver(costs, (solver) => solver.within(rows));
}

/** What one solve of either kind takes, if it needs so many rounds. */
export function entropicTransportCost(sizeX: number, sizeY: number, rounds: number) {
  return { operations: sizeX * (sizeY + 30) * (100 + 12 * rounds), bytesPerThread: 16 * sizeX * sizeY };
}
