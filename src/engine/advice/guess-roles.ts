// The roles that a user most likely means, with the study's design. A guess only fills a form or a suggested command.
import type { Test } from "../../contract/define.js";
import { designRolesIn } from "../../contract/designs.js";
import { DESIGN_ROLES } from "../../design/design.js";
import { chooseDefaultColumns } from "../../input/default-columns.js";
import { isNamedGroup } from "../../input/guess.js";
import { type DesignHints, designHints } from "../../input/guess-design.js";
import { isGiven, namesIn } from "../../input/roles.js";
import type { Roles } from "../../input/types.js";
import { columnsInRoles } from "../../input/where.js";
import { columnNamed } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import type { Table } from "../../table/table.js";
import { holdsWords } from "../../table/yes-no.js";
import { completeRoles } from "./complete-roles.js";

export interface Guess {
  /** With the design's columns kept out of the variables and the groups, and given no role yet. */
  readonly roles: Roles;
  /** The designs that the columns' names and labels point to, best first. */
  readonly designs: readonly Roles[];
  /** A column that puts the rows in the order of time, if their neighbours should turn out to be alike. */
  readonly time?: string;
}

const MOST_OCCASIONS_AS_GROUPS = 20;

/** The roles that any column may fall into, as opposed to those that an input gives for a reason, such as `given`. */
const GENERAL = ["group", "columns", "blocks"];

const namesOf = (roles: Roles, which: (role: string) => boolean) =>
  Object.entries(roles).flatMap(([role, value]) => (role !== "levels" && which(role) ? namesIn(value) : []));

export function rolesWithout(
  { input }: Test,
  tables: readonly Table[],
  given: Roles,
  hidden: readonly (string | undefined)[],
): Roles {
  const named = namesOf(given, () => true);
  const gone = (table: Table) =>
    hidden.flatMap((name) => (name && !named.includes(name) && columnNamed(table, name)) || []);
  const visible = (table: Table, out = gone(table)) =>
    out.length === 0 ? table : { ...table, columns: table.columns.filter((column) => !out.includes(column)) };
  return completeRoles(
    input,
    tables.map((table) => visible(table)),
    given,
  );
}

const comparesGroups = ({ input }: Test, tables: readonly Table[]) =>
  tables.length === 1 && input.spec.roles.some(({ name, count }) => name === "levels" && (count?.min ?? 2) > 1);

const hasBlocks = ({ input }: Test) => input.spec.roles.some(({ name }) => name === "blocks");

/** Where no column looks like groups: a factor between the subjects, or else their occasions, of which two are the first and the last. */
function groupsAmongSubjects({ input }: Test, table: Table, { factor, occasion }: DesignHints): Roles | undefined {
  if (factor) return { group: factor };
  const column = occasion === undefined ? undefined : columnNamed(table, occasion);
  const levels = column ? labelsOf(table, column).levels : [];
  if (levels.length === 0 || levels.length > MOST_OCCASIONS_AS_GROUPS) return undefined;
  const takesTwo = input.spec.roles.some(({ name, count }) => name === "levels" && count?.max === 2);
  return { group: occasion, levels: takesTwo ? [levels[0], levels[levels.length - 1]] : levels };
}

function guessGroups(test: Test, tables: readonly Table[], given: Roles, hints: DesignHints): Guess {
  const { subject, occasion } = hints;
  const needsGroup = (roles: Roles) => comparesGroups(test, tables) && !roles.group && !roles.covariate;
  let { batch } = hints;
  let roles = rolesWithout(test, tables, given, [subject, batch]);
  const among = needsGroup(roles) && subject ? groupsAmongSubjects(test, tables[0], hints) : undefined;
  // The occasion is no measurement, though it may name the groups.
  if (occasion ?? among)
    roles = rolesWithout(test, tables, { group: roles.group, ...among, ...given }, [subject, batch, occasion]);
  // With nothing else to compare, the batches are the question.
  if (needsGroup(roles) && batch) [roles, batch] = [rolesWithout(test, tables, given, [subject, occasion]), undefined];
  const strata = batch && [batch];
  // Batches that each hold one group are compared as wholes.
  const designs = subject
    ? [...(strata ? [{ subject, strata }] : []), { subject }]
    : strata
      ? [{ strata }, { subject: batch }]
      : [];
  return { roles, designs, time: hints.time };
}

function guessBlocks(
  test: Test,
  tables: readonly Table[],
  given: Roles,
  { subject, occasion, factor, batch, time }: DesignHints,
): Guess {
  const column = occasion === undefined ? undefined : columnNamed(tables[0], occasion);
  const isTimed = column !== undefined && !holdsWords(column) && !isNamedGroup(column);
  const hidden = [subject, batch, factor, isTimed ? undefined : occasion];
  let roles = rolesWithout(test, tables, given, hidden);
  const variables = () => namesOf(roles, (role) => GENERAL.includes(role));
  if (!subject) return { roles, designs: batch ? [{ strata: [batch] }] : [], time };

  // Days that count up again for each subject pass for row numbers, yet they are what such a study asks about.
  if (isTimed && variables().length === 0) {
    const [first] = measurementsOf(tables, [subject, occasion, factor, batch]);
    if (first) roles = rolesWithout(test, tables, { ...given, blocks: [[first], [column.name]] }, hidden);
  }
  // Every subject has the same occasions, so against those only the rows within a subject can change places.
  const within = { strata: [subject] };
  const asWholes = [...(batch ? [{ subject, strata: [batch] }] : []), { subject }];
  return { roles, designs: occasion && variables().includes(occasion) ? [within] : [...asWholes, within] };
}

function measurementsOf([table]: readonly Table[], hidden: readonly (string | undefined)[]): string[] {
  return chooseDefaultColumns([table], new Set(hidden.flatMap((name) => (name && columnNamed(table, name)) || [])))
    .names;
}

export function guessRoles(test: Test, tables: readonly Table[], given: Roles): Guess {
  const declared = designRolesIn(test.input.spec, given);
  if (declared.length > 0) {
    const design = Object.fromEntries(declared.map((role) => [role, given[role]]));
    const others = Object.fromEntries(Object.entries(given).filter(([role]) => !(role in design)));
    const hints = designHints(tables);
    const [subject] = namesIn(given.subject).map((name) => columnNamed(tables[0], name)?.name);
    const own = subject !== undefined && subject === hints.subject ? { ...hints, batch: undefined } : {};
    const visible = tables.map((table) => {
      const out = columnsInRoles(table, { ...design, ...("subject" in own && { subject: undefined }) });
      return { ...table, columns: table.columns.filter((column) => !out.has(column)) };
    });
    return {
      roles: (hasBlocks(test) ? guessBlocks : guessGroups)(test, visible, others, own).roles,
      designs: [design],
    };
  }

  // A column that the user named, or that the input has its own use for, is no part of a design.
  const plain = completeRoles(test.input, tables, given);
  const spoken = [...namesOf(given, () => true), ...namesOf(plain, (role) => !GENERAL.includes(role))];
  const { subject, batch, time, ...rest } = designHints(tables);
  const free = (name?: string) => (name === undefined || spoken.includes(name) ? undefined : name);
  const isOwn = DESIGN_ROLES.some((role) => test.input.spec.roles.some(({ name }) => name === role));
  const hints: DesignHints = isOwn
    ? {}
    : { ...(free(subject) && { subject, ...rest }), batch: free(batch), time: free(time) };
  if (!hints.subject && !hints.batch) return { roles: plain, designs: [], time: hints.time };
  const guess = (hasBlocks(test) ? guessBlocks : guessGroups)(test, tables, given, hints);
  return { ...guess, roles: Object.fromEntries(Object.entries(guess.roles).filter(([, value]) => isGiven(value))) };
}
