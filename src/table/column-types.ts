// Decides what each column holds, from all of its cells: never from the first few.
import { kept } from "../message.js";
import { createBuffer } from "../numerics/matrix.js";
import { remedied } from "../remedy.js";
import { quoted } from "../wording.js";
import { type CensoredChoice, fillCensored } from "./censored.js";
import type { DateOrder } from "./date-cell.js";
import { readDateColumn } from "./date-column.js";
import { areFlags } from "./flags.js";
import { type DecimalMark, otherMark } from "./number-cell.js";
import { NumberPass } from "./number-pass.js";
import type { PackedCells } from "./packed-cells.js";
import { missingSpellings } from "./spelling.js";
import type { CellFault, Column } from "./table.js";
import { numberNotes, textNotes } from "./typing-notes.js";
import { readYesNoColumn } from "./yes-no.js";

export interface RawColumn {
  readonly name: string;
  readonly text: PackedCells;
  readonly unnamed?: boolean;
}

export interface CellRules {
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
  readonly dateFormat?: DateOrder;
  readonly missing?: readonly string[];
  readonly censored?: CensoredChoice;
}

export interface TypedColumns {
  readonly columns: Column[];
  /** Each is absent unless it holds for the whole table. */
  readonly decimal?: DecimalMark;
  readonly dateFormat?: DateOrder;
}

export function typeColumns(
  raw: readonly RawColumn[],
  rows: number,
  rules: CellRules,
  onProgress?: (fraction: number) => void,
): TypedColumns {
  const missingCells = missingSpellings(rules.missing);
  const missingNumbers = (rules.missing ?? [])
    .filter((cell) => /^[+-]?\d+(?:\.\d+)?$/.test(cell.trim()))
    .map((cell) => Number(cell));

  // Each column tries first the mark that the one before it had, which saves most second passes.
  let likely = rules.decimal ?? ".";
  const readWith = ({ name, text }: RawColumn, mark: DecimalMark) => {
    const pass = new NumberPass(name, text, rows, mark, missingCells, missingNumbers);
    const hasColons = [...pass.marks].some((cell) => cell.startsWith(":"));
    const isFlagged = pass.fault && areFlags(pass.flags, hasColons);
    return isFlagged ? new NumberPass(name, text, rows, mark, missingCells, missingNumbers, true) : pass;
  };
  const passes = raw.map((column, index) => {
    let pass = readWith(column, likely);
    if (!rules.decimal && favoursOtherMark(pass)) pass = readWith(column, otherMark(likely));
    if (pass.agreeing > 0) likely = pass.mark;
    onProgress?.((index + 1) / raw.length);
    return pass;
  });

  const marks = new Set(passes.filter((pass) => pass.agreeing > 0 && pass.isNumeric).map((pass) => pass.mark));
  const orders = new Set<DateOrder>();
  let undecided = false;
  const columns = raw.map(({ name, text, unnamed }, index): Column => {
    let pass = passes[index];
    if (pass.dates > pass.numbers && pass.dates * 2 >= pass.words) {
      const absent = new Set([...missingCells, ...pass.marks]);
      const { column, order } = readDateColumn(name, text, rows, absent, rules.dateFormat);
      if (order) orders.add(order);
      return { ...column, unnamed, ...marksOf(pass) };
    }
    const yesNo = pass.numbers === 0 && readYesNoColumn(name, text, rows, missingCells);
    if (yesNo) return { ...yesNo, unnamed };
    if (!pass.isNumeric && !(rules.censored && isAllCensored(pass)))
      return { name, type: "text", missing: pass.missing, text, unnamed, notes: textNotes(name, pass) };
    const borrowed = rules.decimal ? undefined : markFromFile(pass, marks, rules.delimiter);
    if (borrowed && borrowed !== pass.mark) pass = readWith(raw[index], borrowed);
    const doubt = (rules.decimal ?? borrowed) ? undefined : markInDoubt(name, pass, marks, rules.delimiter);
    if (doubt) undecided = true;
    const column = numberColumn(name, pass, rows, rules.censored);
    return { ...column, text, unnamed, fault: column.fault ?? doubt };
  });
  return {
    columns,
    decimal: rules.decimal ?? (undecided || marks.size > 1 ? undefined : ([...marks][0] ?? ".")),
    dateFormat: rules.dateFormat ?? (orders.size === 1 ? [...orders][0] : undefined),
  };
}

const marksOf = ({ marks }: NumberPass) => marks.size > 0 && { missingMarks: [...marks] };

/** As in a file of controls in which nothing was detected. Bands such as <30 and >=30 have two sides. */
function isAllCensored({ censored, words, numbers }: NumberPass): boolean {
  return words + numbers === 0 && new Set([...censored.values()].map(({ side }) => side)).size === 1;
}

function numberColumn(name: string, pass: NumberPass, rows: number, choice?: CensoredChoice): Column {
  const values = pass.values ?? new Float64Array(createBuffer(8 * rows)).fill(NaN);
  const unit = [...pass.units][0] || pass.currency || undefined;
  const censored = fillCensored(pass.censored, { name, values, mark: pass.mark, unit }, choice);
  const notes = [...numberNotes(name, pass, unit), ...(censored.note ? [censored.note] : [])];
  const fault = [pass.fault, censored.fault]
    .flatMap((own) => own ?? [])
    .sort((a, b) => a.row - b.row)
    .at(0);
  return { name, type: "number", missing: pass.missing + pass.marked, values, unit, notes, fault, ...marksOf(pass) };
}

/** More cells need the other mark than this one. On a tie, the point wins. */
function favoursOtherMark({ mark, agreeing, disagreeing, firstOpen }: NumberPass): boolean {
  if (agreeing !== disagreeing) return disagreeing > agreeing;
  return mark === "," && (agreeing > 0 || firstOpen !== undefined);
}

/** The mark for a column whose own cells prove none, where the rest of the file leaves no real doubt. */
function markFromFile(
  { open, agreeing, disagreeing, largestSettled }: NumberPass,
  marksInFile: ReadonlySet<DecimalMark>,
  delimiter?: string,
): DecimalMark | undefined {
  const mark = [...marksInFile].at(0) ?? (delimiter === "," ? "." : undefined);
  if (!mark || agreeing + disagreeing > 0 || marksInFile.size > 1) return undefined;
  // No one who writes 2,5 between semicolons separates thousands with a comma.
  if (mark === "," && delimiter !== "," && open[","] > 0 && open["."] === 0) return mark;
  // Beside 311 and 987, 1,244 is a whole number too.
  const hasHundreds = largestSettled >= 100 && largestSettled < 1000;
  return hasHundreds && open[mark] === 0 && open[otherMark(mark)] > 0 ? mark : undefined;
}

/** The question to ask when a column has cells such as 1,234, and its other cells do not settle them. */
function markInDoubt(
  name: string,
  pass: NumberPass,
  marksInFile: ReadonlySet<DecimalMark>,
  delimiter?: string,
): CellFault | undefined {
  const { firstOpen, open, mark, agreeing, grouped, largestSettled } = pass;
  if (!firstOpen) return undefined;
  const asThousands = open[otherMark(mark)];
  let settled: boolean;
  if (asThousands > 0) {
    // One slip of the finger must not multiply cells by a thousand: 19,110 among 20.1 and 23.67, or 2,5 among 1.234s.
    const slip = agreeing === 1 ? asThousands > 2 : asThousands < agreeing && largestSettled < 100;
    settled = grouped || (agreeing > 0 && !slip);
  } else {
    // 1.234 is taken at face value unless something speaks of a country where it is 1234.
    const hint = marksInFile.has(",") || (!marksInFile.has(".") && (delimiter === ";" || largestSettled >= 100));
    settled = agreeing > 0 || !hint;
  }
  if (settled) return undefined;
  const { row, cell } = firstOpen;
  const [whole, fraction] = cell.includes(",") ? ["point", "comma"] : ["comma", "point"];
  const digits = cell.replace(/[^\p{Nd}.,]/gu, "");
  return {
    row,
    ...kept(
      remedied(
        `${quoted(cell)} in column ${quoted(name)} is ambiguous: its ${fraction} could be a decimal mark or separate thousands.`,
        { reading: { decimal: fraction }, note: `if it is ${digits.replace(",", ".")}` },
        { reading: { decimal: whole }, note: `if it is ${digits.replace(/[.,]/, "")}` },
      ),
    ),
  };
}
