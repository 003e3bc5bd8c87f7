// The linear model: its terms' columns, and for each hypothesis a basis of what it says is absent.
import {
  type Basis,
  centreWithin,
  listedInQuotes,
  type Model,
  orthonormalBasis,
  quoted,
  Refusal,
  standardDeviation,
  type Term,
} from "nullbench/plugin";
import type { Settings } from "./options.js";

export interface CodedTerm {
  readonly name: string;
  readonly columns: readonly Float64Array[];
}

export interface ModelMatrix {
  /** X */
  readonly columns: readonly Float64Array[];
  /** Of the columns of X. Its length is the rank, p. */
  readonly basis: Basis;
  /** The tested term and then the given ones; or else the interaction alone. Each is adjusted for all others. */
  readonly hypotheses: readonly Hypothesis[];
}

export interface Hypothesis {
  readonly name: string;
  /** Of the range of the projector D. Its length is d. */
  readonly basis: Basis;
}

const MOST_LEVELS = 1000;

function codeTerm({ name, values, levels }: Term, asFactor = levels !== undefined): CodedTerm {
  if (!asFactor) {
    const spread = standardDeviation(values) || 1;
    return { name, columns: [centreWithin(values, [values.length]).map((value) => value / spread)] };
  }
  const codes = [...new Set(values)];
  if (codes.length > MOST_LEVELS)
    throw new Refusal(`${quoted(name)} has over 1,000 labels, too many for a factor. Merge some, or leave it out.`);
  return { name, columns: codes.slice(1).map((code) => values.map((value) => Number(value === code))) };
}

function groupTerm({ groups, groupColumn = "file", pooled }: Model): CodedTerm {
  const values = new Float64Array(pooled.rows);
  groups.forEach(({ start }, index) => values.fill(index, start));
  return codeTerm({ name: groupColumn, values }, true);
}

function findGiven({ given }: Model, name: string, option: string): number {
  const names = given.map((term) => term.name);
  const index = names.includes(name)
    ? names.indexOf(name)
    : names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  if (index >= 0) return index;
  const offer = names.length > 0 ? `, or choose ${listedInQuotes(names, "or")}` : "";
  throw new Refusal(`${option} names ${quoted(name)}, which is not a given column. Add it to --given${offer}.`);
}

function interactionOf(first: CodedTerm, second: CodedTerm): CodedTerm {
  const columns = first.columns.flatMap((a) => second.columns.map((b) => a.map((value, row) => value * b[row])));
  return { name: `${first.name}:${second.name}`, columns };
}

export function modelMatrixOf(model: Model, { factors, interaction }: Settings): ModelMatrix {
  const asFactors = factors.map((name) => findGiven(model, name, "factors"));
  const tested = model.covariate ? codeTerm(model.covariate) : groupTerm(model);
  const given = model.given.map((term, index) => (asFactors.includes(index) ? codeTerm(term, true) : codeTerm(term)));
  const crossed = interaction ? interactionOf(tested, given[findGiven(model, interaction, "interaction")]) : undefined;
  const terms = [tested, ...given, ...(crossed ? [crossed] : [])];

  const ones = new Float64Array(model.pooled.rows).fill(1);
  const columnsOf = (some: readonly CodedTerm[]) => [ones, ...some.flatMap(({ columns }) => columns)];
  const hypotheses = (crossed ? [crossed] : terms).map((term) => {
    const others = orthonormalBasis(columnsOf(terms.filter((other) => other !== term)));
    return { name: term.name, basis: orthonormalBasis(term.columns, others) };
  });
  if (hypotheses[0].basis.length === 0) {
    throw new Refusal(
      `${quoted(hypotheses[0].name)} is constant or is determined by the given terms, so nothing of it is left to test. ` +
        "Take any term that is nested in it, such as a donor within a condition, out of --given.",
    );
  }
  const columns = columnsOf(terms);
  return { columns, basis: orthonormalBasis(columns), hypotheses };
}
