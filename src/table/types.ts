/** Where a table comes from. `name` is what messages and provenance call it; for a path, the default is its base name. */
export type Source =
  // With `revision`, the file as git has it at that commit, branch or tag.
  | { readonly path: string; readonly name?: string; readonly revision?: string }
  | { readonly text: string; readonly name: string }
  | { readonly bytes: Uint8Array; readonly name: string }
  // Such as standard input. Unlike the others, it cannot be posted to another thread.
  | { readonly stream: AsyncIterable<Uint8Array>; readonly name: string };

/** Choices that override what the reader would detect. */
export interface ReadOptions {
  /** `,`, `;`, `|`, a tab or a space; also `comma`, `semicolon`, `pipe`, `tab`, `space`. */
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
  /** The value for cells such as `<0.05` or `ND`: `limit`, `half`, `zero` or a number. */
  readonly censored?: string | number;
  /** A workbook's sheet, by name or by its number from 1. Files of other formats take no notice of it. */
  readonly sheet?: string | number;
}

/** The formats other than delimited text. Feather is `arrow`. */
export type FileFormat = "xlsx" | "parquet" | "arrow" | "jsonl" | "json" | "npy" | "sav";

export interface ReadOptionHelp {
  /** As typed on the command line, with a name for its value if it takes one. */
  readonly flag: string;
  readonly label: string;
  readonly help: string;
  /** The usual values, for a form to offer. */
  readonly choices?: readonly string[];
}

/** What the command line's help and the form say of each choice. */
export const READ_OPTION_HELP: Readonly<Record<keyof ReadOptions, ReadOptionHelp>> = {
  delimiter: {
    flag: "--delimiter <name>",
    label: "Delimiter",
    help: "What separates the cells: comma, semicolon, tab, pipe or space.",
    choices: ["comma", "semicolon", "tab", "pipe", "space"],
  },
  decimal: {
    flag: "--decimal <mark>",
    label: "Decimal mark",
    help: "The decimal mark: point (1,234.5) or comma (1.234,5).",
    choices: [".", ","],
  },
  encoding: {
    flag: "--encoding <name>",
    label: "Encoding",
    help: "How the text is stored, such as utf-8, utf-16le, windows-1252 or shift_jis.",
  },
  skip: { flag: "--skip <lines>", label: "Lines to skip", help: "How many lines at the top to pass over." },
  header: {
    flag: "--no-header",
    label: "Header",
    help: "The first row is data, not the columns' names. --header says the opposite.",
  },
  missing: {
    flag: "--missing <list>",
    label: "Missing cells",
    help: "More spellings of a missing cell, beside empty, NA, n/a, NaN, null and spreadsheet errors.",
  },
  dateFormat: {
    flag: "--date-format <order>",
    label: "Date format",
    help: "The order of day, month and year in dates such as 01/02/2024: dmy, mdy or ymd.",
    choices: ["dmy", "mdy", "ymd"],
  },
  censored: {
    flag: "--censored <value>",
    label: "Censored cells",
    help: "The value for cells beyond a limit, such as <0.05, >100 or ND: limit, half, zero or a number.",
    choices: ["limit", "half", "zero"],
  },
  sheet: { flag: "--sheet <name>", label: "Sheet", help: "A workbook's sheet, by name or by its number from 1." },
};

export type ColumnType = "number" | "date" | "text";

export interface ColumnSummary {
  readonly name: string;
  readonly type: ColumnType;
  /** How many cells are missing. */
  readonly missing: number;
  /** The column's labels in order of first appearance. Absent when there are too many for it to name groups. */
  readonly levels?: readonly { readonly name: string; readonly rows: number }[];
  /** In place of `levels`: names or whole numbers that are too many for groups, but repeat as a network's nodes do. */
  readonly labels?: readonly string[];
}

/** What `inspect` and the panel show of a file. It stays small however long the file is. */
export interface TableSummary {
  readonly name: string;
  readonly rows: number;
  readonly columns: readonly ColumnSummary[];
  /** Absent for delimited text. */
  readonly format?: FileFormat;
  /** The names of all of a workbook's sheets. */
  readonly sheets?: readonly string[];
  /** How the file was read, whether detected or chosen. */
  readonly reading: ReadOptions;
  /** The cells of the first rows as they were understood, with `null` for a missing one. */
  readonly preview: readonly { readonly line: number; readonly cells: readonly (string | null)[] }[];
  readonly warnings: readonly string[];
}
