import { Refusal } from "../refusal.js";
import { didYouMean, listedInQuotes, quoted } from "../wording.js";
import { liesOnItsSide, transposeAdvice } from "./orientation.js";
import { looseKey, tidy } from "./spelling.js";
import { type Column, sheetAdvice, type Table } from "./table.js";

/** Finds names as users type them: exactly, or else despite case, padding and Unicode form. */
export class NameIndex {
  private readonly exact: Map<string, number>;
  private loose?: Map<string, number[]>;

  constructor(readonly names: readonly string[]) {
    this.exact = new Map(names.map((name, index) => [name, index]));
  }

  /** The places of the names that `typed` could mean. */
  matches(typed: string): readonly number[] {
    const exact = this.exact.get(tidy(typed));
    if (exact !== undefined) return [exact];
    if (!this.loose) {
      this.loose = new Map();
      for (const [index, key] of this.names.map(looseKey).entries()) {
        this.loose.set(key, [...(this.loose.get(key) ?? []), index]);
      }
    }
    return this.loose.get(looseKey(typed)) ?? [];
  }
}

// With tens of thousands of columns, a search for each would take quadratic time.
const indexes = new WeakMap<Table, NameIndex>();

function matchingColumns(table: Table, name: string): Column[] {
  let index = indexes.get(table);
  if (!index) indexes.set(table, (index = new NameIndex(table.columns.map((column) => column.name))));
  return index.matches(name).map((place) => table.columns[place]);
}

/** The one column that `name` means, if there is one. */
export function columnNamed(table: Table, name: string): Column | undefined {
  const matches = matchingColumns(table, name);
  return matches.length === 1 ? matches[0] : undefined;
}

/** The one column that `name` means. Refuses if there is none, or several. */
export function findColumn(table: Table, name: string): Column {
  const matches = matchingColumns(table, name);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const choices = listedInQuotes(
      matches.map((column) => column.name),
      "or",
    );
    throw new Refusal(`In ${table.name}, ${quoted(name)} could mean ${choices}. Spell it as the file does.`);
  }
  const names = [...table.columns.map((column) => column.name), ...(table.unread ?? [])];
  const offer =
    (table.columns.some(({ list }) => list === name) &&
      ` Its lists became the columns ${quoted(`${name}_1`)} and so on.`) ||
    didYouMean(name, names) ||
    (names.length === 1 && !table.format
      ? ` Its only column is ${quoted(names[0])}. Cells must be separated by commas, semicolons, tabs or pipes; for spaces, pass --delimiter space.`
      : ` Its columns are ${listedInQuotes(names, "and", 20)}.`);
  const header =
    table.reading?.header === false ? " Its first row was read as data: pass --header if it holds names." : "";
  const sideways = liesOnItsSide(table, name);
  const turn = sideways ? ` ${transposeAdvice(sideways)}` : "";
  throw new Refusal(`${table.name} has no column ${quoted(name)}.${offer}${header}${turn}${sheetAdvice(table)}`);
}
