import { listed, quoted } from "../wording.js";
import { distinctNames, tidy } from "./spelling.js";

export interface ColumnName {
  readonly name: string;
  readonly unnamed?: boolean;
}

/** A distinct name for each cell of a header. A blank one is named by its place: `column1`, `column2`... */
export function nameColumns(header: readonly string[], warn: (message: string) => void): ColumnName[] {
  const typed = header.map(tidy);
  const wanted = typed.map((name, index) => name || `column${index + 1}`);
  const names = distinctNames(wanted);
  const renamed = names.flatMap((name, index) =>
    name === wanted[index] ? [] : [`column ${index + 1} (${quoted(wanted[index])}) is now ${quoted(name)}`],
  );
  if (renamed.length > 0) warn(`some columns share a name, so ${listed(renamed)}.`);
  return names.map((name, index) => (typed[index] === "" ? { name, unnamed: true } : { name }));
}
