// Statistics of the bins' sums of features, as observed and in each draw. A draw costs nothing for each row.
import { SET_ROWS } from "../numerics/landmarks/set-products.js";
import type { Matrix } from "../numerics/matrix.js";
import { defineTask, mapTask, shareCount, shareOf, type Task, type Threads } from "../numerics/threads.js";
import { type Machine, withMachine } from "../numerics/tiles/machine.js";
import { type Arrangement, arranger } from "./arrangements.js";
import type { Draws } from "./draws.js";

// Each share first copies the bins to the loops' memory.
const sharesOf = ({ count }: Draws) => shareCount(count + 1, 128);

/** Makes a task whose values are those of a share of the draws. */
function defineBinDraws<Data extends { readonly draws: Draws }, Value>(
  name: string,
  prepare: (data: Data, machine: Machine) => (arrangement: Arrangement) => Value,
): (data: Data, threads: Threads) => Value[] {
  const task: Task<Data, Value[]> = defineTask(name, (data: Data) => {
    const arrange = arranger(data.draws);
    return (item) =>
      withMachine((machine) => {
        const [start, end] = shareOf(item, sharesOf(data.draws), data.draws.count + 1);
        const valueOf = prepare(data, machine);
        return Array.from({ length: end - start }, (_, at) => valueOf(arrange(start + at)));
      });
  });
  return (data, threads) => mapTask(threads, task, { data, items: sharesOf(data.draws), stage: "Resampling" }).flat();
}

function copyTo(machine: Machine, { values }: Matrix): number {
  const { byteOffset } = machine.uncleared(values.byteLength);
  machine.floatsAt(byteOffset, values.length).set(values);
  return byteOffset;
}

/** `pairwise` weighs a pair of groups by n_a n_b / (n_a + n_b), and `dispersion` by n_a n_b / 2N. */
export type Weighting = "pairwise" | "dispersion";

export interface BinSums {
  /** For each kernel, the bins' sums of features. They add up to 0. */
  readonly sums: readonly Matrix[];
  readonly rowsOfBin: Int32Array;
  readonly weighting: Weighting;
}

export interface DealtBins {
  /** For each kernel: the squared distances between the groups' mean features, weighted and summed over the pairs. */
  readonly totals: number[];
  /** The groups' rows. */
  readonly sizes: number[];
}

export const dealBins = defineBinDraws(
  "landmarks/deal",
  ({ sums, rowsOfBin, weighting, draws }: BinSums & { draws: Draws }, machine) => {
    const { addScaledVector, dotVectors, clear } = machine.loops;
    const { columns } = sums[0];
    const binsIn = draws.design.sizes;
    const addresses = sums.map((own) => copyTo(machine, own));
    const first = machine.floats(binsIn.length * columns).byteOffset;
    const totalOf = (group: number) => first + 8 * group * columns;
    // This group's total follows from the others'.
    const largest = binsIn.indexOf(Math.max(...binsIn));
    const rows = rowsOfBin.reduce((all, own) => all + own, 0);

    function weightedGaps(bins: number, labels: Uint16Array, sizes: readonly number[]): number {
      clear(first, 8 * sizes.length * columns);
      for (let bin = 0; bin < labels.length; bin++)
        if (labels[bin] !== largest) addScaledVector(totalOf(labels[bin]), bins + 8 * bin * columns, 1, columns);
      for (let group = 0; group < sizes.length; group++)
        if (group !== largest) addScaledVector(totalOf(largest), totalOf(group), -1, columns);
      const product = (a: number, b: number) => dotVectors(totalOf(a), totalOf(b), columns) / (sizes[a] * sizes[b]);
      const squares = sizes.map((_, group) => product(group, group));
      let total = 0;
      for (let a = 0; a < sizes.length; a++) {
        for (let b = 0; b < a; b++) {
          const weight = (sizes[a] * sizes[b]) / (weighting === "pairwise" ? sizes[a] + sizes[b] : 2 * rows);
          total += weight * Math.max(0, squares[a] + squares[b] - 2 * product(a, b));
        }
      }
      return total;
    }
    return (arrangement): DealtBins => {
      const labels = arrangement.labels();
      const sizes = binsIn.map(() => 0);
      labels.forEach((group, bin) => (sizes[group] += rowsOfBin[bin]));
      return { totals: addresses.map((bins) => weightedGaps(bins, labels, sizes)), sizes };
    };
  },
);

/** The squared length of the bins' cross-products added up, where a draw picks one of the 16 pairings for each bin. */
export const pairSets = defineBinDraws(
  "landmarks/pairings",
  ({ products }: { products: Matrix; draws: Draws }, machine) => {
    const { addScaledVector, dotVectors, clear } = machine.loops;
    const { rows, columns } = products;
    const [first, total] = [copyTo(machine, products), machine.floats(columns).byteOffset];
    return ({ draw, random }) => {
      clear(total, 8 * columns);
      for (let row = 0; row < rows; row += SET_ROWS) {
        const pairing = draw === 0 ? 0 : random.integer(SET_ROWS);
        addScaledVector(total, first + 8 * (row + pairing) * columns, 1, columns);
      }
      return dotVectors(total, total, columns);
    };
  },
);
