// Which roles the form shows and sends, and whether they are filled in.
import { namesIn } from "../input/roles.js";
import type { InputSpec, Roles, RoleSpec, RoleValue } from "../input/types.js";
import type { ColumnSummary, TableSummary } from "../table/types.js";
import { counted } from "../wording.js";

export interface RoleChoice {
  readonly roles: Roles;
  readonly alternative?: string;
  readonly align?: boolean;
}

export function alternativesOf({ roles }: InputSpec): string[] {
  return [...new Set(roles.flatMap(({ alternative }) => alternative ?? []))];
}

/** The roles that the user is asked for. With one file for each group, no column names the groups. */
export function activeRoles(input: InputSpec, alternative: string | undefined, fileCount: number): RoleSpec[] {
  const filesAreGroups = input.filePerGroup && fileCount > 1;
  const roles = input.roles.filter((role) => role.alternative === undefined || role.alternative === alternative);
  return roles
    .filter(({ shorthand }) => !shorthand)
    .filter(({ name, takes }) => !(filesAreGroups && (name === "group" || takes === "levels")));
}

export function rolesToSend(input: InputSpec, { roles, alternative }: RoleChoice, fileCount: number): Roles {
  const given = activeRoles(input, alternative, fileCount).filter(({ name }) => namesIn(roles[name]).length > 0);
  return Object.fromEntries(
    given.map(({ name, takes, count }) => [name, takes === "blocks" ? blocksIn(roles[name], count?.max) : roles[name]]),
  );
}

/** Turns `align` on when a first subject or stratum is chosen, as differences between those would drown the effect. */
export function alignedOnceNeeded(before: RoleChoice, after: RoleChoice): RoleChoice {
  const hasMeans = ({ roles }: RoleChoice) => namesIn(roles.subject).length + namesIn(roles.strata).length > 0;
  return hasMeans(after) && !hasMeans(before) ? { ...after, align: true } : after;
}

/** What the user still has to choose, in a sentence; nothing if the roles are complete. */
export function missingRole(
  input: InputSpec,
  { roles, alternative }: RoleChoice,
  fileCount: number,
): string | undefined {
  const active = activeRoles(input, alternative, fileCount);
  const isOneSample = active.some(({ orOneSample }) => orOneSample) && namesIn(roles.group).length === 0;
  const comparesGroups = !isOneSample && active.some(({ takes, count }) => takes === "levels" && (count?.min ?? 2) > 1);
  for (const { name, label, takes, required, count } of active) {
    const value = roles[name];
    const needed = required || (name === "group" && comparesGroups);
    // These have a default of "all". Unticking everything must not run the test on everything.
    const emptied = value !== undefined && (name === "columns" || takes === "levels");
    const chosen = namesIn(value).length;
    if (takes === "blocks") {
      const blocks = blocksIn(value, count?.max);
      if (blocks.length < (count?.min ?? 1) || blocks.some((block) => block.length === 0)) {
        return `${label}: choose at least one column for each block.`;
      }
    } else if (takes === "levels") {
      const least = count?.min ?? 1;
      if ((needed || emptied) && chosen < least && !isOneSample)
        return `${label}: choose ${count?.max === least ? "" : "at least "}${counted(least, "group")}.`;
    } else if (count && chosen > 0 && chosen < count.min) {
      return `${label}: choose ${counted(count.min, "column")}.`;
    } else if ((needed || emptied) && chosen === 0) {
      return `${label}: choose ${takes === "column" ? "a column" : "at least one column"}.`;
    }
  }
  return undefined;
}

/** Guessed roles, with no more columns than a run takes, and the first alternative that they complete. */
export function choiceFromGuess(input: InputSpec, guess: Roles, fileCount: number): RoleChoice {
  const most = input.roles.find(({ name }) => name === "columns")?.atATime;
  const roles = most && guess.columns ? { ...guess, columns: guess.columns.slice(0, most) } : guess;
  const alternatives = alternativesOf(input);
  const complete = (alternative: string) =>
    input.roles.some((role) => role.alternative === alternative && namesIn(roles[role.name]).length > 0) &&
    missingRole(input, { roles, alternative }, fileCount) === undefined;
  return { roles, alternative: alternatives.find(complete) ?? alternatives[0] };
}

/** Whether every column and group that the roles name is in the tables. */
export function rolesFit(input: InputSpec, roles: Roles, tables: readonly TableSummary[]): boolean {
  const columns = new Map(sharedColumns(tables).map((column) => [column.name, column]));
  const levels = columns.get(roles.group ?? "")?.levels;
  return input.roles.every(({ name, takes }) =>
    namesIn(roles[name]).every((named) =>
      takes === "levels" ? (levels?.some((level) => level.name === named) ?? true) : columns.has(named),
    ),
  );
}

/** The columns of the first table that every other has too, up to case and Unicode form. */
export function sharedColumns([first, ...others]: readonly TableSummary[]): ColumnSummary[] {
  const key = ({ name }: ColumnSummary) => name.normalize("NFKC").trim().toLowerCase();
  const names = others.map(({ columns }) => new Set(columns.map(key)));
  return first.columns.filter((column) => names.every((known) => known.has(key(column))));
}

/** Of more than `most`, the last: ready-made distances take the place of the first. */
export function blocksIn(value: RoleValue | undefined, most = Infinity): string[][] {
  return typeof value === "object" ? value.slice(-most).map((block) => [block].flat()) : [];
}
