/** Where a table comes from. `name` is what messages and provenance call it; for a path, the default is its base name. */
export type Source =
  | { readonly path: string; readonly name?: string }
  | { readonly text: string; readonly name: string }
  | { readonly bytes: Uint8Array; readonly name: string };

/** Choices that override what the reader would detect. */
export interface ReadOptions {
  /** `,`, `;`, `|` or a tab; also `comma`, `semicolon`, `pipe`, `tab`. */
  readonly delimiter?: string;
  /** The decimal mark: `.` or `,`. */
  readonly decimal?: string;
  /** Such as `utf-8`, `utf-16le` or `windows-1252`. */
  readonly encoding?: string;
  /** How many lines at the top to pass over. */
  readonly skip?: number;
  /** Whether the first row holds the columns' names. */
  readonly header?: boolean;
  /** More spellings of a missing cell, beside the usual ones. */
  readonly missing?: readonly string[];
  /** The order of a date's parts, where day and month could be confused: `dmy`, `mdy` or `ymd`. */
  readonly dateFormat?: string;
}

export type ColumnType = "number" | "date" | "text";

export interface ColumnSummary {
  readonly name: string;
  readonly type: ColumnType;
  /** How many cells are missing. */
  readonly missing: number;
  /** The column's labels in order of first appearance. Absent when there are too many for it to name groups. */
  readonly levels?: readonly { readonly name: string; readonly rows: number }[];
}

/** What `inspect` and the panel show of a file. It stays small however long the file is. */
export interface TableSummary {
  readonly name: string;
  readonly rows: number;
  readonly columns: readonly ColumnSummary[];
  /** How the file was read, whether detected or chosen. */
  readonly reading: ReadOptions;
  /** The cells of the first rows as they were understood, with `null` for a missing one. */
  readonly preview: readonly { readonly line: number; readonly cells: readonly (string | null)[] }[];
  readonly warnings: readonly string[];
}
