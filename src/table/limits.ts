import { Refusal } from "../refusal.js";

/** Past one of these a file is refused, so that no file can take unbounded time or memory. */
export const LIMITS = {
  /** After unpacking. */
  bytes: 2e9,
  columns: 100_000,
  rows: 100_000_000,
  /** A spreadsheet can export a million of them. */
  blankRows: 2_000_000,
  cells: 500_000_000,
  /** In characters. */
  cellLength: 1_000_000,
  rowLength: 16_000_000,
} as const;

export function checkSize(bytes: number, name: string): void {
  if (bytes <= LIMITS.bytes) return;
  throw new Refusal(
    `${name} is larger than the limit of ${LIMITS.bytes / 1e9} GB. Save the rows and columns you need as a smaller file.`,
  );
}
