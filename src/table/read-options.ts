import { Refusal } from "../refusal.js";
import { didYouMean, listed, quoted } from "../wording.js";
import type { DateOrder } from "./date-cell.js";
import type { DecimalMark } from "./number-cell.js";
import { READ_OPTION_HELP, type ReadOptions } from "./types.js";

/** Each choice in its one spelling. */
export interface CheckedOptions extends ReadOptions {
  readonly decimal?: DecimalMark;
  readonly dateFormat?: DateOrder;
  readonly censored?: string;
  readonly sheet?: string;
}

const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " ", "\\t": "\t" } as const;
const DECIMAL_MARKS = { point: ".", comma: ",", dot: ".", period: "." } as const;
const CENSORED = { limit: "limit", half: "half", zero: "zero" } as const;
const DATE_FORMATS = { dmy: "dmy", mdy: "mdy", ymd: "ymd" } as const;

/** Scripts in plain JavaScript can pass anything, so nothing is taken on trust. */
export function checkOptions(options: ReadOptions): CheckedOptions {
  const known = Object.keys(READ_OPTION_HELP);
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new Refusal(`${quoted(key)} is not a reading option. They are ${listed(known)}.${didYouMean(key, known)}`);
  }
  const { delimiter, decimal, encoding, skip, header, missing, dateFormat, censored, sheet } = options;
  if (sheet !== undefined && typeof sheet !== "string" && !(Number.isSafeInteger(sheet) && sheet > 0))
    refuse("--sheet", sheet, "a name, or a number from 1");
  if (skip !== undefined && !(Number.isSafeInteger(skip) && skip >= 0))
    refuse("--skip", skip, "a whole number of lines, 0 or more");
  if (header !== undefined && typeof header !== "boolean") refuse("header", header, "true or false");
  if (encoding !== undefined && typeof encoding !== "string") refuse("--encoding", encoding, "a name such as utf-8");
  if (
    missing !== undefined &&
    !(Array.isArray(missing) && missing.every((cell) => ["string", "number"].includes(typeof cell)))
  ) {
    refuse("--missing", missing, "a list of spellings");
  }
  // DD/MM/YYYY and %d.%m.%Y say the same as dmy.
  const order =
    typeof dateFormat === "string" ? dateFormat.replace(/[-/.% ]/g, "").replace(/(.)\1+/g, "$1") : dateFormat;
  return {
    delimiter: choose("--delimiter", delimiter, DELIMITERS, "comma, semicolon, tab, pipe or space"),
    decimal: choose("--decimal", decimal, DECIMAL_MARKS, "point or comma"),
    encoding: encoding?.trim().toLowerCase() || undefined,
    skip,
    header,
    missing: missing?.length ? missing.map(String) : undefined,
    dateFormat: choose("--date-format", order, DATE_FORMATS, "dmy, mdy or ymd"),
    censored: /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?$/i.test(String(censored))
      ? String(Number(censored))
      : choose(
          "--censored",
          censored === undefined ? undefined : String(censored),
          CENSORED,
          "limit, half, zero or a number such as 0.01",
        ),
    sheet: String(sheet ?? "") || undefined,
  };
}

/** The choices for a side table. The sheet is that of the data files alone. */
export function forSideTables(options: ReadOptions = {}): ReadOptions {
  return Object.fromEntries(Object.entries(options).filter(([key]) => key !== "sheet"));
}

function choose<Value extends string>(
  flag: string,
  typed: string | undefined,
  byName: Readonly<Record<string, Value>>,
  wanted: string,
): Value | undefined {
  if (typed === undefined || typed === "") return undefined;
  const lower = String(typed).toLowerCase();
  const choice = Object.entries(byName).find(([name, value]) => lower === name || lower === value);
  return choice ? choice[1] : refuse(flag, typed, wanted);
}

function refuse(flag: string, value: unknown, wanted: string): never {
  throw new Refusal(`${flag} cannot be ${quoted(String(value))}. It takes ${wanted}.`);
}
