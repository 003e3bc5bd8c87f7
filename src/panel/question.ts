// What an analysis asks and what came of it, each in a line.
import { besideMatrix } from "../contract/distances.js";
import { DESIGN_ROLES } from "../design/design.js";
import { DRIFT } from "../engine/drift/description.js";
import type { PlainRequest } from "../engine/plain-request.js";
import { namesIn } from "../input/roles.js";
import { type Finding, STUDY_TITLES } from "../output/finding.js";
import { counted, formatNumber, listed, whereText } from "../wording.js";
import { changedOptions } from "./form.js";
import { blocksIn, rolesToSend } from "./roles.js";
import type { Asked } from "./state.js";
import { filledSteps } from "./steps.js";

const MOST_NAMES = 3;
const NO_VARIABLES: readonly string[] = ["group", "levels", "given", ...DESIGN_ROLES];

const few = (names: readonly string[]) => listed(names, "and", MOST_NAMES);

type Question = Pick<PlainRequest, "test" | "roles" | "where" | "conditions" | "options"> & {
  readonly transform?: string;
};

/** `flipper and bill, by species, paired by nest`. Only a result can tell whether its subjects are pairs. */
export function questionText(question: Question, files: readonly string[], finding?: Finding): string {
  const { roles = {}, where, conditions = [], options = {}, transform } = question;
  if (question.test === DRIFT.id) return `What changed from ${files.join(" to ")}`;
  const { group, levels = [], given = [], subject, strata = [], series } = roles;
  const others = Object.entries(roles).flatMap(([role, value]) => (NO_VARIABLES.includes(role) ? [] : namesIn(value)));
  const blocks = blocksIn(roles.blocks).filter(({ length }) => length > 0);
  const ends = [...namesIn(roles.from), ...namesIn(roles.to)];
  const variables =
    blocks.length === 2
      ? blocks.map(few).join(" against ")
      : ends.length === 2
        ? `connections between ${few(ends)}`
        : few(others.length === 0 && finding?.kind === "run" ? finding.result.provenance.columns : others);
  const design =
    finding?.kind === "run" && finding.result.provenance.roles.subject === subject && finding.result.design;
  const filters = [...(where && Object.keys(where).length > 0 ? [whereText(where)] : []), ...conditions];
  const parts = [
    variables || "All rows",
    transform && `as ${transform}`,
    String(options.standardize) === "true" && "standardized",
    group ? `by ${group}${levels.length > 0 ? ` (${few(levels)})` : ""}` : files.length > 1 && `between ${few(files)}`,
    options.model !== undefined && `against the ${String(options.model)} model`,
    given.length > 0 && `allowing for ${few(given)}`,
    subject && (design && design.kind === "paired" ? `paired by ${subject}` : `with ${subject} as the subject`),
    strata.length > 0 && `within each ${few(strata)}`,
    series && `along ${series}`,
    filters.length > 0 && `where ${listed(filters)}`,
  ];
  return parts.filter(Boolean).join(", ");
}

/** The same for a form, which may be only half filled in. */
export function questionOf(
  { test, form, tableCount, row }: Asked,
  files: readonly string[],
  finding?: Finding,
): string {
  const steps = Object.fromEntries(filledSteps(form.steps)) as Partial<Record<string, string[]>>;
  const question = {
    test: test.id,
    // A test that is not loaded declares no roles.
    roles:
      row?.request.roles ??
      (test.input.roles.length > 0 ? rolesToSend(besideMatrix(test, form.tables).input, form, tableCount) : form.roles),
    where: row?.request.where ?? form.where,
    conditions: steps.conditions,
    transform: steps.transform?.[0],
    options: changedOptions(test, form),
  };
  return questionText(question, row?.request.files?.map((file) => files[file]) ?? files, finding);
}

/** `Energy distance · p = 0.001`, or `Screen · Energy distance · 2 of 30 tests`. */
export function outcomeText(title: string, finding: Finding): string {
  if (finding.kind === "run") {
    const { pValue, eValue } = finding.result;
    if (pValue !== undefined) return `${title} · p = ${formatNumber(pValue, 2)}`;
    return eValue === undefined ? title : `${title} · e = ${formatNumber(eValue, 3)}`;
  }
  if (finding.kind === "drift") return finding.result.reject ? "Drift" : "No drift found";
  const heading = `${STUDY_TITLES[finding.kind]} · ${title}`;
  if (finding.kind !== "screen") return heading;
  const { rows } = finding.result;
  return `${heading} · ${rows.filter((row) => "reject" in row && row.reject).length} of ${counted(rows.length, "test")}`;
}
