// The letters that statistical offices put behind a figure, such as p for provisional and e for estimated.
import { isKnownUnit } from "./number-cell.js";

const FLAGGED = /^(.*\d)(?: ([bcdefnprsuz]{1,3})| ?\(([bcdefnprsuz]{1,3})\))$/;

/** The parts of a tidied cell such as `8.4 e` or `8.4 (e)`. */
export function withoutFlag(cell: string): { figure: string; flag: string } | undefined {
  const parts = FLAGGED.exec(cell);
  return parts ? { figure: parts[1], flag: parts[2] ?? parts[3] } : undefined;
}

/** Whether a column's letters are flags. Alone, s could be seconds, d days, and c or f degrees. */
export function areFlags(letters: ReadonlySet<string>, hasColonForMissing: boolean): boolean {
  return [...letters].some((flag) => hasColonForMissing || !(isKnownUnit(flag) || /^(?:[dcfn]|pcs?)$/.test(flag)));
}
