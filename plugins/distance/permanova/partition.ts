// The sums of squared distances between and within the groups, as observed and in each permutation.
import {
  centreKernel,
  type Design,
  fromColumns,
  type Kernel,
  type Matrix,
  mean,
  observedAndNull,
  orthonormalBasis,
  permutationsOf,
  sum,
  type Term,
} from "nullbench/plugin";
import {
  groupLabels,
  groupPairs,
  type PermutedTest,
  type Permuting,
  productsOf,
  visitPermutedSums,
} from "nullbench/unstable";

/** With G the centred matrix of -d²/2: tr((H1 - H0) G), tr((I - H1) G) and tr G. */
export interface Table {
  readonly between: number;
  readonly within: number;
  readonly total: number;
  readonly df: readonly [number, number];
}

/** The statistic that was permuted orders the draws as F does, and `asF` turns it into that. */
export interface Partition extends PermutedTest, Table {
  readonly asF: (statistic: number) => number;
}

const ratioOf = (between: number, within: number, [df1, df2]: Table["df"]) => between / df1 / (within / df2);

/** F, or nothing if a df is 0 or if no more than rounding is left within the groups. */
export function fRatio({ between, within, total, df }: Table): number | undefined {
  return Math.min(...df) > 0 && within > 1e-12 * total ? ratioOf(between, within, df) : undefined;
}

/** From the sums of d² by pair of groups. Summing over the pairs avoids the cancellation of total less within. */
function sumsOfSquares({ columns, values }: Matrix, sizes: readonly number[]) {
  const meanOver = (a: number, b: number) => values[a * columns + b] / (sizes[a] * sizes[b]);
  let [between, within] = [0, 0];
  for (let a = 0; a < sizes.length; a++) {
    within += (sizes[a] * meanOver(a, a)) / 2;
    for (let b = 0; b < a; b++) between += sizes[a] * sizes[b] * (2 * meanOver(a, b) - meanOver(a, a) - meanOver(b, b));
  }
  return { between: between / (2 * sum(sizes)), within };
}

/** With nothing to allow for, the total is fixed, so `between` alone decides and the labels can be permuted. */
function partitionByGroups(
  squared: Kernel,
  points: Matrix,
  { design, resamples, random, threads }: Permuting,
): Partition {
  const draws = permutationsOf(design, resamples, random);
  const betweens = new Float64Array(draws.count + 1);
  let within = 0;
  const tolerance = visitPermutedSums(squared, points, draws, threads, (sums, draw, sizes) => {
    const squares = sumsOfSquares(sums, sizes);
    betweens[draw] = squares.between;
    if (draw === 0) within = squares.within;
  });
  const [between, groups] = [betweens[0], design.sizes.length];
  const df = [groups - 1, points.rows - groups] as const;
  return {
    ...observedAndNull(betweens),
    ...{ between, within, total: between + within, df, draws },
    tolerance: tolerance * sum(groupPairs(design.sizes).map(({ weight }) => weight)),
    asF: (own) => ratioOf(own, Math.max(0, within + (between - own)), df),
  };
}

function indicators(codes: ArrayLike<number>): Float64Array[] {
  return Array.from(new Set(Array.from(codes)), (level) => Float64Array.from(codes, (code) => Number(code === level)));
}

function columnsOfTerm({ values, levels }: Term): Float64Array[] {
  // Centre first, or a timestamp would pass for a multiple of the intercept.
  const centre = mean(values);
  return levels ? indicators(values) : [values.map((value) => value - centre)];
}

/** Whole rows move against the model, within their strata, as one block does against another. */
const againstModel = (design: Design): Design => ({ ...design, sizes: [sum(design.sizes)], blocks: 2 });

/** tr(HG) is the sum of the entries of H∘G, and H is the linear kernel of its own orthonormal basis. */
function partitionGiven(
  squared: Kernel,
  points: Matrix,
  given: readonly Term[],
  { design, resamples, random, threads }: Permuting,
): Partition {
  const intercept = orthonormalBasis([new Float64Array(points.rows).fill(1)]);
  const ofGiven = orthonormalBasis(given.flatMap(columnsOfTerm), intercept);
  const ofGroups = orthonormalBasis(indicators(groupLabels(design.sizes)), [...intercept, ...ofGiven]);
  const df = [ofGroups.length, points.rows - 1 - ofGiven.length - ofGroups.length] as const;

  const draws = permutationsOf(againstModel(design), resamples, random);
  const distances = centreKernel(squared, points, threads);
  const [betweens, allowed] = [ofGroups, ofGiven].map((basis) => {
    if (basis.length === 0) return new Float64Array(draws.count + 1);
    const projector = centreKernel({ name: "linear" }, fromColumns(basis), threads);
    return productsOf(projector, distances, draws, threads).total.map((product) => -product / 2);
  });
  const total = -sum(distances.diagonal) / 2;
  const withins = betweens.map((between, draw) => total - allowed[draw] - between);
  const table = { between: betweens[0], within: withins[0], total, df };
  // Where the data have no F, every draw ties with them.
  const exists = fRatio(table) !== undefined;
  const ratios = betweens.map((between, draw) => (exists ? ratioOf(between, withins[draw], df) : 0));
  const resampled = observedAndNull(ratios.map((ratio) => (Number.isNaN(ratio) ? Infinity : ratio)));
  const tolerance = exists ? 1e-12 * (total / table.within) * (Math.abs(ratios[0]) + df[1] / df[0]) : 0;
  return { ...resampled, ...table, draws, tolerance, asF: (ratio) => ratio };
}

export function partition(squared: Kernel, points: Matrix, given: readonly Term[], permuting: Permuting): Partition {
  return given.length > 0
    ? partitionGiven(squared, points, given, permuting)
    : partitionByGroups(squared, points, permuting);
}
