// The answer in a sentence that a reader could put in a report. It never claims more than the test can.
import { type Outcome, SMALLEST_P_VALUE } from "../../contract/define.js";
import type { Question } from "../../contract/description.js";
import { type Design, rowsIn } from "../../design/design.js";
import type { BuiltInput } from "../../input/types.js";
import { counted, formatCount, formatNumber, listed, listedInQuotes, quoted } from "../../wording.js";

type Subject = Pick<BuiltInput<unknown>, "subjects" | "size" | "counted"> & { readonly designWords?: string };

/** With as many digits as it takes to stay on the right side of the threshold, and at least `fewest`. */
function formatDecisive(value: number, fewest: number, rejects: (value: number) => boolean): string {
  let digits = fewest;
  while (digits < 17 && rejects(Number(value.toPrecision(digits))) !== rejects(value)) digits++;
  return formatNumber(value, digits);
}

function statePValue(pValue: number, alpha: number): string {
  if (pValue <= SMALLEST_P_VALUE) return `p < ${SMALLEST_P_VALUE}`;
  return `p = ${formatDecisive(pValue, 2, (value) => value <= alpha)}`;
}

const stateEValue = (eValue: number, alpha: number) =>
  `e-value = ${formatDecisive(eValue, 3, (value) => value >= 1 / alpha)}`;

/** What stands beside an e-value wherever it is shown. */
export const explainEValue = (alpha: number): string =>
  `Not a p-value: larger is stronger evidence, and ${formatNumber(1 / alpha)} or more is significant.`;

function nameBlock(columns: readonly string[]): string {
  return columns.length === 1 ? quoted(columns[0]) : `(${listedInQuotes(columns, "and", 3)})`;
}

function claimOf(question: Question, { subjects }: Subject, narrower?: string): string {
  if ("blocks" in subjects) {
    const related = subjects.blocks.length > 2 ? "are not all independent" : "are related";
    return narrower ?? `${listed(subjects.blocks.map(nameBlock), "and", 4)} ${related}`;
  }
  const groups = subjects.groups.length > 4 ? `the ${subjects.groups.length} groups` : listedInQuotes(subjects.groups);
  if (narrower) return subjects.groups.length > 1 ? `${narrower} between ${groups}` : narrower;
  if (question === "goodness-of-fit") return "the data depart from the model";
  return subjects.groups.length > 2 ? `${groups} are not all alike` : `${groups} differ`;
}

/** Here rejecting shows closeness, and failing to says nothing of a difference. */
function stateEquivalence(
  { reject, margin, marginMeaning, claim }: Outcome,
  { subjects }: Subject,
  grounds: string,
): string {
  const groups = "groups" in subjects ? subjects.groups : [];
  const sides = groups.length > 1 ? listedInQuotes(groups) : "the data and the model";
  const within = margin === undefined ? "the margin" : `a margin of ${formatNumber(margin)}`;
  const closeness = `${claim ?? `${sides} are equivalent`} within ${within}${marginMeaning ? `, ${marginMeaning}` : ""} (${grounds})`;
  return reject ? `Evidence that ${closeness}.` : `Not shown that ${closeness}. That is no evidence of a difference.`;
}

/** `kept` is the design of the rows that the test used, which may be fewer than it was given. */
function stateRows({ size, ...subject }: Subject, kept?: Design): string {
  if (subject.counted) return subject.counted;
  const { rows, groups } = kept ? { rows: rowsIn(kept), groups: kept.sizes } : size;
  return groups.length !== 2 ? counted(rows, "row") : `${listed(groups.map(formatCount))} rows`;
}

export function verdictOf(outcome: Outcome & { readonly alpha: number }, question: Question, subject: Subject): string {
  const { pValue, eValue, reject, alpha, claim, fullClaim, finding, margin, designUsed } = outcome;
  const evidence =
    pValue !== undefined ? statePValue(pValue, alpha) : eValue !== undefined && stateEValue(eValue, alpha);
  if (!evidence) return finding ?? `An estimate from ${stateRows(subject)}.`;
  // A large e-value followed by a comma would read as one more count of rows.
  const grounds = `${evidence}${pValue === undefined ? ";" : ","} ${stateRows(subject, designUsed?.design)}${subject.designWords ? `; ${subject.designWords}` : ""}`;
  const sentence =
    question === "equivalence" || margin !== undefined
      ? stateEquivalence(outcome, subject, grounds)
      : `${reject ? "Evidence" : "No evidence"} that ${fullClaim ?? claimOf(question, subject, claim)} (${grounds}).`;
  return finding ? `${sentence} ${finding}` : sentence;
}
