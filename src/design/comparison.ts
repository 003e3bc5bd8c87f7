// The means of two groups as their design has them compared, and how uncertain a combination of the two is.
// A subject's rows in one group count as one value, and groups are compared within strata.
import { range } from "../numerics/random.js";
import { sum } from "../numerics/vectors.js";
import { type Design, groupLabels, isStructured } from "./design.js";
import { tallyOf } from "./partition.js";
import { unitsOf } from "./units.js";

export interface Uncertainty {
  /** Infinite if the design has too few independent units to tell. */
  readonly standardError: number;
  /** Satterthwaite's degrees of freedom. */
  readonly df: number;
  /** Of the estimate, not of the rows. */
  readonly skewness: number;
  /** The degrees of freedom that the observed tails suggest. They are few if a few units hold most of the variance. */
  readonly tailDf: number;
}

export interface Comparison {
  /** Each row's weight in its group's mean. It is 0 in a stratum that lacks the other group. */
  readonly weights: Float64Array;
  /** Whether some subject has several rows in one group. */
  readonly hasClusters: boolean;
  means(values: Float64Array): [number, number];
  /** Of `factors[0]` times the first mean plus `factors[1]` times the second. */
  uncertainty(values: Float64Array, factors: readonly [number, number]): Uncertainty;
}

/** An item is one subject's rows in one group, and a cell is one group in one stratum: 2 stratum + group. */
function layoutOf(design: Design) {
  if (!isStructured(design)) {
    const rows = range(sum(design.sizes));
    const cellOfItem = Int32Array.from(groupLabels(design.sizes));
    return { itemOfRow: rows, subjectOfItem: rows, cellOfItem, subjects: rows.length, strata: 1 };
  }
  const { itemOfRow, subjectOfItem, groupOfItem, stratumOfSubject } = unitsOf(design);
  const cellOfItem = subjectOfItem.map((subject, item) => 2 * stratumOfSubject[subject] + groupOfItem[item]);
  return { itemOfRow, subjectOfItem, cellOfItem, subjects: design.structure.subjects, strata: design.structure.strata };
}

/** Adds up independent contributions to an estimate's error, in classes that each have a variance of their own. */
class ErrorSums {
  private readonly squares: Float64Array;
  private readonly counts: Int32Array;
  private cubes = 0;
  private fourths = 0;

  constructor(classes: number) {
    [this.squares, this.counts] = [new Float64Array(classes), new Int32Array(classes)];
  }

  add(ofClass: number, error: number): void {
    this.squares[ofClass] += error * error;
    this.counts[ofClass]++;
    this.cubes += error * error * error;
    this.fourths += error * error * error * error;
  }

  uncertainty(): Uncertainty {
    const variance = sum(this.squares);
    if (variance === 0) return { standardError: 0, df: Infinity, skewness: 0, tailDf: Infinity };
    if (!Number.isFinite(variance)) return { standardError: Infinity, df: 1, skewness: 0, tailDf: 1 };
    const spread = sum(this.squares.map((own, at) => (own / variance) ** 2 / Math.max(1, this.counts[at] - 1)));
    const [df, skewness] = [1 / spread, this.cubes / variance ** 1.5 || 0];
    return {
      standardError: Math.sqrt(variance),
      df,
      skewness,
      tailDf: Math.min(df, (2 * variance ** 2) / this.fourths || df),
    };
  }
}

/** What `comparisonOf` comes to for two groups of independent rows, without its arrays as long as the data. */
function comparisonOfRows([sizeX, sizeY]: readonly number[]): Comparison {
  const edges = [0, sizeX, sizeX + sizeY];
  function meanAboutFirst(values: Float64Array, group: number): number {
    let total = 0;
    for (let row = edges[group], end = edges[group + 1]; row < end; row++) total += values[row] - values[0];
    return total / (edges[group + 1] - edges[group]);
  }
  return {
    weights: new Float64Array(sizeX + sizeY).fill(1 / sizeX, 0, sizeX).fill(1 / sizeY, sizeX),
    hasClusters: false,
    means: (values) => [values[0] + meanAboutFirst(values, 0), values[0] + meanAboutFirst(values, 1)],
    uncertainty(values, factors) {
      const sums = new ErrorSums(2);
      [sizeX, sizeY].forEach((size, group) => {
        if (factors[group] === 0) return;
        const scale = factors[group] / Math.sqrt(size * (size - 1));
        const centre = meanAboutFirst(values, group);
        for (let row = edges[group], end = edges[group + 1]; row < end; row++)
          sums.add(group, scale * (values[row] - values[0] - centre));
      });
      return sums.uncertainty();
    },
  };
}

/**
 * For independent rows this gives Welch's standard error, and for pairs that of the paired t-test. Returns nothing if no
 * stratum holds both groups.
 */
export function comparisonOf(design: Design): Comparison | undefined {
  const { sizes } = design;
  if (!isStructured(design) && sizes.length === 2 && Math.min(...sizes) > 1) return comparisonOfRows(sizes);
  const { itemOfRow, subjectOfItem, cellOfItem, subjects, strata } = layoutOf(design);
  const [rowsInItem, itemsInCell] = [tallyOf(itemOfRow, cellOfItem.length), tallyOf(cellOfItem, 2 * strata)];
  const fewestIn = (stratum: number) => Math.min(itemsInCell[2 * stratum], itemsInCell[2 * stratum + 1]);
  const precisions = Float64Array.from(range(strata), (s) => 1 / (1 / itemsInCell[2 * s] + 1 / itemsInCell[2 * s + 1]));
  const total = sum(precisions);
  if (total === 0) return undefined;
  const shares = precisions.map((precision) => precision / total);

  // A subject's class is its stratum and the groups that it is seen in: 1, 2 or both.
  const classOf = new Int32Array(subjects);
  cellOfItem.forEach((cell, item) => (classOf[subjectOfItem[item]] |= 4 * (cell >> 1) + 1 + (cell & 1)));

  function averages(values: Float64Array) {
    const [ofItems, ofCells] = [new Float64Array(cellOfItem.length), new Float64Array(2 * strata)];
    // About the first value, so that timestamps keep their digits.
    for (let row = 0; row < values.length; row++) ofItems[itemOfRow[row]] += values[row] - values[0];
    for (let item = 0; item < ofItems.length; item++) ofCells[cellOfItem[item]] += ofItems[item] /= rowsInItem[item];
    ofCells.forEach((own, cell) => (ofCells[cell] = own / Math.max(1, itemsInCell[cell])));
    const ofGroups = [0, 1].map((group) => sum(shares.map((share, stratum) => share * ofCells[2 * stratum + group])));
    return { ofItems, ofCells, ofGroups };
  }

  const weights = new Float64Array(itemOfRow.length).map((_, row) => {
    const item = itemOfRow[row];
    return shares[cellOfItem[item] >> 1] / itemsInCell[cellOfItem[item]] / rowsInItem[item];
  });
  return {
    weights,
    hasClusters: cellOfItem.length < itemOfRow.length,
    means(values) {
      const [x, y] = averages(values).ofGroups;
      return [values[0] + x, values[0] + y];
    },
    uncertainty(values, factors) {
      const { ofItems, ofCells, ofGroups } = averages(values);
      const errors = new Float64Array(subjects);
      const scales = itemsInCell.map(
        (count, cell) => (factors[cell & 1] * shares[cell >> 1]) / Math.sqrt(count * (count - 1)),
      );
      for (let item = 0; item < ofItems.length; item++)
        errors[subjectOfItem[item]] += scales[cellOfItem[item]] * (ofItems[item] - ofCells[cellOfItem[item]]);
      const sums = new ErrorSums(4 * strata);
      for (let subject = 0; subject < subjects; subject++)
        if (fewestIn(classOf[subject] >> 2) > 1) sums.add(classOf[subject], errors[subject]);
      // A stratum with a lone subject in a group shows no spread of its own, so it is set against the other strata.
      shares.forEach((share, stratum) => {
        if (fewestIn(stratum) !== 1) return;
        const gap = sum(factors.map((factor, group) => factor * (ofCells[2 * stratum + group] - ofGroups[group])));
        sums.add(0, (share * gap) / Math.sqrt(1 - share));
      });
      return sums.uncertainty();
    },
  };
}
