// What Parquet and Arrow share: the choice of the columns to read, and what pandas says of them.
import type { ColumnBuilder, Field } from "../stored/column-builder.js";
import type { ColumnFilter } from "./format.js";

export interface StoredField {
  readonly name: string;
  /** What it holds, if that could name subjects, batches or times. */
  readonly labels?: "text" | "whole numbers";
  /** Once unpacked. */
  readonly bytes: number;
  readonly isDuration?: boolean;
}

/** Up to this many bytes, choosing would save nothing worth having. */
const SMALL_BYTES = 1 << 22;
/** What may be spent on labels that are not in use, so that the check for undeclared designs sees them. */
const SPARE_BYTES = 1 << 25;

/** The fields to read, in the file's order, and the names of the others. */
export function chooseFields<Stored extends StoredField>(
  fields: readonly Stored[],
  rows: number,
  wanted?: ColumnFilter,
): { chosen: readonly Stored[]; unread?: string[] } {
  const costOf = ({ bytes }: Stored) => Math.max(bytes, 8 * rows);
  if (!wanted || fields.reduce((sum, field) => sum + costOf(field), 0) <= SMALL_BYTES) return { chosen: fields };
  const chosen = new Set(fields.filter(({ name }) => name.trim() === "" || wanted(name)));
  if (chosen.size === 0) chosen.add(fields[0]);
  let spare = SPARE_BYTES;
  for (const kind of ["text", "whole numbers"]) {
    for (const field of fields) {
      if (field.labels !== kind || chosen.has(field) || costOf(field) > spare) continue;
      chosen.add(field);
      spare -= costOf(field);
    }
  }
  return {
    chosen: fields.filter((field) => chosen.has(field)),
    unread: fields.filter((field) => !chosen.has(field)).map(({ name }) => name),
  };
}

export const DURATION_NOTE = "durations are used as seconds.";

/** The builder's field for each stored one. `pandas` is the entry of that name in the file's metadata. */
export function startFields(builder: ColumnBuilder, stored: readonly StoredField[], pandas?: string): Field[] {
  const { index_columns: index = [] } = JSON.parse(pandas ?? "{}") as { index_columns?: unknown[] };
  return stored.map(({ name, isDuration }) => {
    const field = builder.field(name);
    if (index.includes(name) || /^__index_level_\d+__$/.test(name)) field.identifier = "a stored pandas index";
    if (isDuration) field.note = DURATION_NOTE;
    return field;
  });
}
