// Names with a star in them, and names of lists, which stand for many columns.
import { Refusal } from "../../refusal.js";
import { listedInQuotes, quoted } from "../../wording.js";
import { columnNamed } from "../find-column.js";
import { looseKey, tidy } from "../spelling.js";
import type { Column, Table } from "../table.js";

/** Whether the whole name is the pattern's pieces in their order, with any text between them. */
function fits(pieces: readonly string[], name: string): boolean {
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** As with a plain name, case counts only if something matches with it. */
function matching(pattern: string, columns: readonly Column[]): string[] {
  for (const spell of [tidy, looseKey]) {
    const pieces = spell(pattern).split("*");
    const found = columns.filter(({ name }) => fits(pieces, spell(name)));
    if (found.length > 0) return found.map(({ name }) => name);
  }
  return [];
}

const isPartOf =
  (name: string) =>
  ({ list }: Column) =>
    list !== undefined && looseKey(list) === looseKey(name);

export const isPattern = (table: Table, name: unknown): name is string =>
  typeof name === "string" && !columnNamed(table, name) && (name.includes("*") || table.columns.some(isPartOf(name)));

/**
 * The names, with each pattern replaced by those of the `candidates` that it matches and that are not named already.
 * `flag` is for the refusal of a pattern that matches none.
 */
export function expandNames(
  table: Table,
  names: readonly string[],
  flag: string,
  candidates = table.columns,
): string[] {
  const seen = new Set(names.map((name) => (typeof name === "string" && columnNamed(table, name)?.name) || name));
  return names.flatMap((name) => {
    if (!isPattern(table, name)) return [name];
    const found = name.includes("*")
      ? matching(name, candidates)
      : candidates.filter(isPartOf(name)).map((part) => part.name);
    if (found.length > 0) return found.filter((match) => !seen.has(match) && seen.add(match));
    const offer = listedInQuotes(
      candidates.map((column) => column.name),
      "and",
      12,
    );
    throw new Refusal(`${quoted(name)} in ${flag} matches no column of ${table.name}. It could match ${offer}.`);
  });
}
