// Which group each row is in: by a column's labels, by its file, or all in one.
import { joinList, shellWord } from "../lists.js";
import { Refusal } from "../refusal.js";
import { joinMessages, remedied, waysOut } from "../remedy.js";
import { findColumn, NameIndex } from "../table/find-column.js";
import { countLevels, type Labels } from "../table/labels.js";
import { lookalikeLabels, readLabels } from "../table/read-labels.js";
import { distinctNames, tidy } from "../table/spelling.js";
import type { Column, Table } from "../table/table.js";
import { counted, didYouMean, listed, listedInQuotes, quoted } from "../wording.js";
import { shapeAdvice } from "./shape-advice.js";
import type { GroupCount, Roles } from "./types.js";

export type { GroupCount };

export interface Grouping {
  readonly names: readonly string[];
  /** Absent when each table is one group. */
  readonly by?: {
    readonly column: Column;
    readonly labels: Labels;
    /** For each level its group, or -1 if it was not chosen. */
    readonly groupOfLevel: Int32Array;
  };
}

/** `two groups`, `at least two groups`, `two to 5 groups`. */
export function countInWords({ min, max }: GroupCount, things: string): string {
  const word = (count: number) => ["no", "one", "two", "three", "four"][count] ?? String(count);
  if (max === undefined) return `${word(min)} or more ${things}`;
  return max === min ? `${word(min)} ${things}` : `${word(min)} to ${word(max)} ${things}`;
}

export function fits(count: number, { min, max = Infinity }: GroupCount): boolean {
  return count >= min && count <= max;
}

export function findGroups(
  tables: readonly Table[],
  { group, levels }: Roles,
  count: GroupCount,
  warn: (message: string) => void,
): Grouping {
  const need = `This test needs ${countInWords(count, count.max === 1 ? "group" : "groups")}`;
  if (group === undefined) {
    if (levels) throw new Refusal("--levels picks labels of the group column. Name that column with --group.");
    if (fits(tables.length, count)) return { names: distinctNames(tables.map((table) => table.name)) };
    throw new Refusal(
      tables.length === 1
        ? `${need}. Name the column that holds them with --group, or give one file for each group.${shapeAdvice(tables[0])}`
        : `${need}, but ${tables.length} files were given. Give one file for each group.`,
    );
  }
  if (tables.length > 1) {
    throw new Refusal(
      remedied(`With ${tables.length} files, each file is a group.`, { roles: { group: null } }, "give one file"),
    );
  }

  const [table] = tables;
  const column = findColumn(table, group);
  const labels = readLabels(table, column, levels?.map(tidy));
  const chosen = levels ? findLevels(table, column, labels, levels) : labels.levels.map((_, code) => code);
  const names = chosen.map((code) => labels.levels[code]);
  const lookalikes = lookalikeLabels(column.name, labels.levels);
  if (!fits(chosen.length, count)) {
    if (levels)
      throw new Refusal(`${need}, but --levels names ${chosen.length}. ${levelsOnOffer(table, column, labels)}`);
    const first = names.slice(0, count.max);
    const advice =
      chosen.length > count.min
        ? waysOut(
            {
              words: `choose with --levels, such as --levels ${shellList(first)}`,
              offers: [{ roles: { levels: first } }],
            },
            "name another column with --group",
          )
        : "Name another column with --group.";
    throw new Refusal(joinMessages(`${need}.`, levelsOnOffer(table, column, labels), lookalikes ?? "", advice));
  }
  if (lookalikes) warn(lookalikes);
  const groupOfLevel = new Int32Array(labels.levels.length).fill(-1);
  chosen.forEach((code, place) => (groupOfLevel[code] = place));
  return { names, by: { column, labels, groupOfLevel } };
}

function findLevels(table: Table, column: Column, labels: Labels, typed: readonly string[]): number[] {
  const index = new NameIndex(labels.levels);
  const chosen = new Set<number>();
  for (const level of typed) {
    const matches = index.matches(level);
    if (matches.length !== 1) {
      const cause = matches.length > 1 ? "could mean more than one group" : "is not a group";
      throw new Refusal(
        `${quoted(level)} in --levels ${cause}. ${levelsOnOffer(table, column, labels)}${didYouMean(level, labels.levels)}`,
      );
    }
    if (chosen.has(matches[0])) throw new Refusal(`--levels names ${quoted(level)} twice. Name each group once.`);
    chosen.add(matches[0]);
  }
  return [...chosen];
}

function levelsOnOffer(table: Table, column: Column, labels: Labels): string {
  const { levels, takenAsMissing } = labels;
  const counts = countLevels(labels);
  const shown = levels.map((level, code) => (code < 12 ? `${quoted(level)} (${counted(counts[code], "row")})` : ""));
  const has = levels.length === 0 ? "no labels" : `${counted(levels.length, "group")}: ${listed(shown, "and", 12)}`;
  const missing =
    takenAsMissing.length > 0
      ? ` ${listedInQuotes(takenAsMissing, "or")} means missing, unless --levels names it.`
      : "";
  return `Column ${quoted(column.name)} of ${table.name} has ${has}.${missing}`;
}

/** A list as it would be typed after a flag. */
function shellList(items: readonly string[]): string {
  const list = joinList(items);
  return list.length > 120 ? "A,B" : shellWord(list);
}
