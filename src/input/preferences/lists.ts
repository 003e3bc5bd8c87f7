// Rankings that are written in one cell: what separates their items, and which items are tied.
import { tidy } from "../../table/spelling.js";

/** Items' names from best to worst. Those of one tier are tied. */
export type Tiers = readonly (readonly string[])[];

/** Those that are least likely to be part of a name come first. */
export const SEPARATORS = [">", "→", "≻", ";", "|", ","];

const TIE = /[=~]/;
// No cell holds this character, so it can stand between the items that braces tie.
const BRACED = "\0";

/** One for a whole column, so that a name may hold any other. Nothing, if no cell has one. */
export function separatorOf(cells: readonly string[]): string | undefined {
  const counts = SEPARATORS.map((mark) => cells.filter((cell) => cell.includes(mark)).length);
  const found = SEPARATORS.find((_, place) => 2 * counts[place] > Math.max(...counts));
  return found === ">" && !cells.some((cell) => /(?<!-)>/.test(cell)) ? "->" : found;
}

/** The text between the separators. Forms end a list with one, and programs put it in brackets and quotes. */
export function entriesOf(cell: string, separator: string): string[] {
  if (separator.endsWith(">")) return cell.split(separator).map(tidy);
  const [, inner] = /^\[(.*)\]$/s.exec(cell) ?? [];
  const entries = (inner ?? cell)
    .replace(/\{([^{}]*)\}/g, (_, tied: string) => tied.replaceAll(separator, BRACED))
    .split(separator)
    .map((entry) => (inner === undefined ? tidy(entry) : tidy(entry).replace(/^(["'])(.*)\1$/s, "$2")));
  return entries.length > 1 && entries.at(-1) === "" ? entries.slice(0, -1) : entries;
}

/**
 * Makes the function that gives the items in one of these entries. `a=b` is a tie if one of the two also stands alone,
 * or if `b=a` occurs too. `k=5` is a name, unless both `k` and `5` are items.
 */
export function tieReader(entries: ReadonlySet<string>): (entry: string) => string[] {
  const partsOf = (entry: string) => entry.split(TIE).map(tidy);
  const leading = new Set([...entries].filter((entry) => TIE.test(entry)).map((entry) => partsOf(entry)[0]));
  return (entry) => {
    if (entry.includes(BRACED)) return entry.split(BRACED).map(tidy);
    if (!TIE.test(entry)) return [entry];
    const parts = partsOf(entry);
    const isItem = (part: string, place: number) => entries.has(part) || (place > 0 && leading.has(part));
    const isValue = (part: string, place: number) => /^[-+.\d]/.test(part) && !isItem(part, place);
    return parts.some(isItem) && !parts.some(isValue) ? parts : [entry];
  };
}
