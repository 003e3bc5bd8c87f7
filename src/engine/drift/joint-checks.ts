// Several columns at once: an embedding as a whole, and all columns together, which finds changed relations.
import { crossProducts } from "../../numerics/cross-products.js";
import { fromColumns, type Matrix, stackRows, takeRows } from "../../numerics/matrix.js";
import { witnessFunction } from "../../numerics/pairs/discrepancy.js";
import { medianDistance } from "../../numerics/pairs/distances.js";
import { type Random, range } from "../../numerics/random.js";
import { midRanks } from "../../numerics/ranks.js";
import { thisThread } from "../../numerics/threads.js";
import { correlation, largestIndices, mean, sum } from "../../numerics/vectors.js";
import { largestGap } from "../../sdk/charts/group-description.js";
import { formatNumber, quoted } from "../../wording.js";
import { type Cells, countsOf, present } from "./cells.js";
import { type Checking, type Found, percent } from "./column-checks.js";
import type { Comparison } from "./comparisons.js";

/** The most rows of a side that the test of whole rows takes, and that of pairs of columns. */
export const MOST_ROWS = { whole: 2000, pairs: 20_000 };
const MOST_FEATURES = 200;
const MOST_LABELS = 4;
// With fewer rows, or fewer that differ from the rest, the t-test's far tail cannot be trusted.
const FEWEST_FOR_PAIRS = 30;

/** One column of numbers, or one label of a column as 1 and 0. */
export interface Feature extends Cells {
  readonly name: string;
  readonly column: string;
}

/** The same comparison with at most `most` random rows a side, in random order. */
export const thinned = (comparison: Comparison, most: number, random: Random): Comparison => ({
  ...comparison,
  sides: comparison.sides.map((own, side) => ({
    ...own,
    rows: random
      .fork(side)
      .sample(own.rows.length, most)
      .map((at) => own.rows[at]),
  })),
});

export function featuresOf(column: string, cells: Cells): Feature[] {
  if (!cells.labels) return [{ ...cells, column, name: quoted(column) }];
  const totals = countsOf(cells).reduce((some, others) => some.map((count, label) => count + others[label]));
  return largestIndices(totals, Math.min(MOST_LABELS, totals.length - 1)).map((label) => ({
    column,
    name: `${quoted(column)} being ${quoted(cells.labels![label])}`,
    sides: cells.sides.map((codes) => codes.map((code) => (Number.isNaN(code) ? NaN : Number(code === label)))),
  }));
}

/** Ranks about 0 with a variance of 1. A missing cell stays NaN. */
function rankScores(values: Float64Array): Float64Array {
  const ranks = midRanks(present(values));
  const centre = mean(ranks);
  const spread = Math.sqrt(mean(ranks.map((rank) => (rank - centre) ** 2))) || 1;
  let next = 0;
  return values.map((value) => (Number.isNaN(value) ? NaN : (ranks[next++] - centre) / spread));
}

const orZero = (values: Float64Array) => values.map((value) => value || 0);

/** The gap along the direction in which half of the rows differ most, measured on the other half. */
function heldOutGap(sides: readonly Matrix[]): number {
  const half = (parity: number) =>
    sides.map((own) =>
      takeRows(
        own,
        range(own.rows).filter((row) => row % 2 === parity),
      ),
    );
  const [training, testing] = [half(0), half(1)];
  const pooled = stackRows(...training);
  const bandwidth = medianDistance(pooled, { threads: thisThread }).value || 1;
  const witness = witnessFunction({ name: "gaussian", bandwidth }, pooled, training[0].rows, thisThread);
  return largestGap(testing.map((own) => witness(own).sort()));
}

/** `columns` hold each side's values, with none missing. */
function checkWholeRows(
  subject: string,
  columns: readonly (readonly Float64Array[])[],
  { comparison, test }: Checking,
): Found | undefined {
  const sides = [0, 1].map((side) => columns.map((own) => own[side]));
  const tested = test(
    "rows",
    sides.map((own) => Object.fromEntries(own.map((values, at) => [`v${at}`, values]))),
  );
  if (!tested) return undefined;
  const gap = heldOutGap(sides.map(fromColumns));
  return {
    ...tested,
    gap,
    sentence: `${subject} set about ${percent(gap)} of ${comparison.noun === "rows" ? "the new rows" : comparison.noun} apart from the others.`,
  };
}

export function checkEmbedding(name: string, places: readonly Cells[], checking: Checking): Found | undefined {
  const complete = [0, 1].map((side) =>
    range(places[0].sides[side].length).filter((row) => places.every(({ sides }) => !Number.isNaN(sides[side][row]))),
  );
  const columns = places.map(({ sides }) =>
    sides.map((values, side) => Float64Array.from(complete[side], (row) => values[row])),
  );
  return complete.every(({ length }) => length > 0)
    ? checkWholeRows(`The lists in ${quoted(name)}`, columns, checking)
    : undefined;
}

/** For each pair of features of one side: how many rows have both, and the mean and the variance of the mean of their product. */
function productMoments(scores: readonly Float64Array[]) {
  const sums = (change: (value: number) => number) =>
    crossProducts(
      fromColumns(scores.map((own) => own.map((value) => (Number.isNaN(value) ? 0 : change(value))))),
      thisThread,
    ).values;
  const [counts, totals, squares] = [sums(() => 1), sums((value) => value), sums((value) => value * value)];
  return (at: number) => {
    const average = totals[at] / counts[at];
    return { count: counts[at], average, variance: (squares[at] / counts[at] - average ** 2) / (counts[at] - 1) };
  };
}

function variesEnough({ sides }: Feature): boolean {
  return sides.every((values) => {
    const sorted = present(values).sort();
    const middle = sorted[sorted.length >> 1];
    return sorted.filter((value) => value !== middle).length >= FEWEST_FOR_PAIRS;
  });
}

/** The pair of columns whose rank correlation changed most, by a t-test of the ranks' products that allows for all the pairs. */
function checkRelations(all: readonly Feature[], { comparison, test }: Checking): Found | undefined {
  const features = all.filter(variesEnough);
  if (features.length < 2) return undefined;
  const scores = [0, 1].map((side) => features.map(({ sides }) => rankScores(sides[side])));
  const moments = scores.map(productMoments);
  let [pairs, best] = [0, { size: -1, pair: [0, 0] }];
  for (let a = 0; a < features.length; a++) {
    for (let b = 0; b < a; b++) {
      const [x, y] = moments.map((momentsAt) => momentsAt(a * features.length + b));
      if (features[a].column === features[b].column || Math.min(x.count, y.count) < FEWEST_FOR_PAIRS) continue;
      const size = Math.abs(x.average - y.average) / Math.sqrt(x.variance + y.variance);
      pairs++;
      if (size > best.size) best = { size, pair: [b, a] };
    }
  }
  const chosen = scores.map((own) => best.pair.map((feature) => own[feature]));
  const tested =
    best.size >= 0 &&
    test(
      "means",
      chosen.map(([a, b]) => ({ product: present(a.map((value, row) => value * b[row])) })),
    );
  if (!tested) return undefined;
  const both = chosen.map((pair) =>
    pair.map((own) => own.filter((_, row) => !Number.isNaN(pair[0][row] + pair[1][row]))),
  );
  const [before, after] = both.map(([a, b]) => correlation(a, b) || 0);
  const agreeing = both.map(([a, b]) => sum(a.map((value, row) => Number(value * b[row] > 0))) / a.length);
  const [a, b] = best.pair.map((feature) => features[feature].name);
  return {
    test: tested.test,
    pValue: Math.min(1, pairs * tested.pValue),
    gap: Math.abs(agreeing[1] - agreeing[0]),
    sentence: `The rank correlation of ${a} and ${b} is ${formatNumber(after, 2)}${comparison.noun === "rows" ? "" : ` in ${comparison.noun}`}, where it was ${formatNumber(before, 2)}.`,
    chart: () => ({
      kind: "bars",
      title: `${a} and ${b}`,
      caption: "",
      x: { label: "Rank correlation" },
      y: { label: "" },
      bars: [before, after].map((value, side) => ({
        label: comparison.sides[side].name,
        value,
        group: comparison.sides[side].name,
      })),
    }),
  };
}

/** Both ways of looking at all columns together. The features' rows must be in random order. */
export function checkTogether(all: readonly Feature[], checking: Checking): (Found | undefined)[] {
  const features = all.slice(0, MOST_FEATURES);
  const columns = features.map(({ sides }) => {
    const [x, y] = sides.map((values) => values.subarray(0, MOST_ROWS.whole));
    const pooled = orZero(rankScores(Float64Array.of(...x, ...y)));
    return [pooled.subarray(0, x.length), pooled.subarray(x.length)];
  });
  return [checkRelations(features, checking), checkWholeRows("Taken together, the columns", columns, checking)];
}
