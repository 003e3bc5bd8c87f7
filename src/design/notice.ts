// Signs that rows depend on one another although no design was given. No chance enters, and nothing here is a verdict.
import { fTail, normalQuantile } from "../numerics/distributions.js";
import { columnOf, type Matrix } from "../numerics/matrix.js";
import { midRanks } from "../numerics/ranks.js";
import { dot, mean, sum } from "../numerics/vectors.js";
import { groupLabels } from "./design.js";
import { numbered, type Numbered, tallyOf } from "./partition.js";

/** A column of labels that has no role. Each empty cell is a label of its own. */
export interface Candidate extends Numbered {
  readonly name: string;
}

/** Rows that share a label in some column are alike, or neighbouring rows are. */
export type Sign =
  { readonly kind: "labels"; readonly column: string; readonly subjectLike: boolean } | { readonly kind: "neighbours" };

// The chances of a false warning: from all subject-like columns together, and from all others.
const LEVELS = { subjectLike: 0.015, other: 0.004 };
const LEAST_F = 1.2;
const FEWEST_SUBJECTS = 5;
const NEIGHBOURS = { correlation: 0.15, score: 3.1 };

/** Each variable's normal scores within each group, centred there and scaled to Σ z² = 1. Constant ones are left out. */
function normalScores(variables: Matrix, sizes: readonly number[]): Float64Array[] {
  // A midrank is a whole number or a half, so all variables share one table.
  const tables = sizes.map((size) =>
    new Float64Array(2 * size).map((_, at) => (at > 0 ? normalQuantile(at / 2 / size) : 0)),
  );
  return Array.from({ length: variables.columns }, (_, column) => columnOf(variables, column)).flatMap((values) => {
    let end = 0;
    sizes.forEach((size, group) => {
      const own = values.subarray(end, (end += size));
      const scores = midRanks(own).map((rank) => tables[group][2 * rank - 1]);
      const centre = mean(scores);
      own.set(scores.map((score) => score - centre));
    });
    const length = Math.sqrt(dot(values, values));
    return length > 0 ? [values.map((value) => value / length)] : [];
  });
}

/** Whether the labels could name subjects: each lies in one group, or none occurs twice in a group. */
export function isSubjectLike({ codes, count }: Numbered, groups: ArrayLike<number>): boolean {
  const cells = numbered(codes.length, (row) => groups[row] * count + codes[row]).count;
  return count >= FEWEST_SUBJECTS && (cells === count || cells === codes.length);
}

/** An analysis of variance of the scores by label, with the groups taken off. Nothing, if the labels say too little. */
function testLabels(
  candidate: Candidate,
  scores: readonly Float64Array[],
  sizes: readonly number[],
  effective: number,
) {
  const { codes, count, name } = candidate;
  const groups = groupLabels(sizes);
  const ofLabel = tallyOf(codes, count);
  const cells = numbered(codes.length, (row) => groups[row] * count + codes[row]);
  const ofCell = tallyOf(cells.codes, cells.count);
  const between =
    count - sum(Float64Array.from(codes, (code, row) => ofCell[cells.codes[row]] / ofLabel[code] / sizes[groups[row]]));
  const within = codes.length - sizes.length - between;
  if (between < 0.5 || within < 5) return undefined;
  const explained = mean(
    scores.map((values) => {
      const totals = new Float64Array(count);
      for (let row = 0; row < codes.length; row++) totals[codes[row]] += values[row];
      return sum(totals.map((total, code) => total ** 2 / ofLabel[code]));
    }),
  );
  const ratio = explained / between / (Math.max(1e-12, 1 - explained) / within);
  const pValue = fTail(ratio, effective * between, effective * within);
  return { column: name, subjectLike: isSubjectLike(candidate, groups), ratio, pValue };
}

function isSortedInEveryGroup(values: Float64Array, groups: Uint16Array): boolean {
  const [rises, falls] = [new Set<number>(), new Set<number>()];
  for (let row = 1; row < values.length; row++) {
    if (groups[row] !== groups[row - 1] || values[row] === values[row - 1]) continue;
    (values[row] > values[row - 1] ? rises : falls).add(groups[row]);
    if (rises.has(groups[row]) && falls.has(groups[row])) return false;
  }
  return true;
}

function neighboursAreAlike(scores: readonly Float64Array[], sizes: readonly number[], effective: number): boolean {
  const groups = groupLabels(sizes);
  if (scores.some((values) => isSortedInEveryGroup(values, groups))) return false;
  const correlation = mean(
    scores.map((values) =>
      sum(values.map((value, row) => (groups[row] === groups[row - 1] ? value * values[row - 1] : 0))),
    ),
  );
  const score = (correlation + sizes.length / groups.length) * Math.sqrt(groups.length * effective);
  return correlation >= NEIGHBOURS.correlation && score >= NEIGHBOURS.score;
}

/** Every sign of dependence among rows that stand group after group, in file order. The plainest comes first. */
export function signsOfDependence(
  variables: Matrix,
  sizes: readonly number[],
  candidates: readonly Candidate[],
): Sign[] {
  const scores = normalScores(variables, sizes);
  if (scores.length === 0) return [];
  // Σ R², from the lower half of the correlations R.
  const squares = sum(scores.map((a, j) => 1 + 2 * sum(scores.slice(0, j).map((b) => dot(a, b) ** 2))));
  const effective = scores.length ** 2 / squares;

  const tests = candidates.flatMap((candidate) => testLabels(candidate, scores, sizes, effective) ?? []);
  const shareOf = (subjectLike: boolean) =>
    (subjectLike ? LEVELS.subjectLike : LEVELS.other) / tests.filter((test) => test.subjectLike === subjectLike).length;
  const signs = tests
    .filter(({ pValue, ratio, subjectLike }) => pValue <= shareOf(subjectLike) && ratio >= LEAST_F)
    .sort((a, b) => a.pValue - b.pValue)
    .map(({ column, subjectLike }): Sign => ({ kind: "labels", column, subjectLike }));
  return neighboursAreAlike(scores, sizes, effective) ? [...signs, { kind: "neighbours" }] : signs;
}
