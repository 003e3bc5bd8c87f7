// The transport cost between mapped rows, as observed and with their labels permuted. The map is never refitted.
import {
  createMatrix,
  definePermuted,
  type Draws,
  entropicCosts,
  type EntropicCosts,
  entropicTransport,
  type Matrix,
  range,
  type Resampled,
  sortOrder,
  type Threads,
} from "nullbench/plugin";
import { exactTransport } from "../solvers/exact.js";
import { lineTransport, valuePicker } from "../solvers/line.js";
import { fillCosts } from "./plan.js";
import type { Outputs } from "./space.js";
import type { Projector } from "./train.js";

export type Transport = "exact" | "sinkhorn";

type Solver =
  | { readonly kind: "line"; readonly sorted: Float64Array; readonly sortedRows: Int32Array }
  | { readonly kind: "exact"; readonly costs: Matrix }
  | { readonly kind: "sinkhorn"; readonly smoothed: EntropicCosts };

/** Makes a function that gives the cost between two lists of rows. On a line, they are ranks, and go upwards. */
function solving(solver: Solver): (x: Int32Array, y: Int32Array) => { cost: number; converged: boolean } {
  if (solver.kind === "sinkhorn") return (x, y) => entropicTransport(solver.smoothed, x, y);
  if (solver.kind === "exact") return (x, y) => ({ cost: exactTransport(solver.costs, x, y), converged: true });
  const [distance, valuesAt] = [lineTransport(solver.sorted.length, 2), valuePicker(solver.sorted)];
  return (x, y) => ({ cost: distance(...valuesAt(x, y)) ** 2, converged: true });
}

const permute = definePermuted("kpw/permute", (solver: Solver) => {
  const solve = solving(solver);
  return (arrangement) => solve(...arrangement.sides(solver.kind === "line" ? solver.sortedRows : undefined));
});

function solverFor(mapped: Outputs, transport: Transport, smoothing: number): Solver {
  if (transport === "exact" && mapped.length === 1)
    return { kind: "line", sorted: mapped[0].toSorted(), sortedRows: sortOrder(mapped[0]) };
  const rows = mapped[0].length;
  const costs = fillCosts(createMatrix(rows, rows), mapped, 0);
  return transport === "exact"
    ? { kind: "exact", costs }
    : { kind: "sinkhorn", smoothed: entropicCosts(costs, 1 / smoothing) };
}

function solveObserved(solver: Solver, rows: number, sizeX: number) {
  const order = solver.kind === "line" ? solver.sortedRows : range(rows);
  return solving(solver)(
    range(rows).filter((at) => order[at] < sizeX),
    range(rows).filter((at) => order[at] >= sizeX),
  );
}

/** The exact transport cost between the first `sizeX` mapped rows and the others. */
export function exactCost(mapped: Outputs, sizeX: number): number {
  return solveObserved(solverFor(mapped, "exact", 0), mapped[0].length, sizeX).cost;
}

export interface Comparison extends Resampled {
  /** How far apart rounding can put two equal costs. */
  readonly tolerance: number;
  /** In how many splits Sinkhorn's rescaling gave up. */
  readonly unfinished: number;
}

export function compareMapped(
  mapped: Outputs,
  { smoothing, costScale }: Projector,
  transport: Transport,
  draws: Draws,
  threads: Threads,
): Comparison {
  const solver = solverFor(mapped, transport, smoothing);
  const own = solveObserved(solver, mapped[0].length, draws.design.sizes[0]);
  const permuted = permute(solver, draws, threads);
  return {
    statistic: own.cost,
    nullDraws: Float64Array.from(permuted, ({ cost }) => cost),
    tolerance: 1e-8 * own.cost + 1e-20 * costScale,
    unfinished: [own, ...permuted].filter(({ converged }) => !converged).length,
  };
}
