import { scanCells } from "./packed-cells.js";
import { tidy } from "./spelling.js";
import { type Column, missingIn, type Table } from "./table.js";

/** A column read as labels: tidied, and compared as text. */
export interface Labels {
  /** In order of first appearance, unless the column has an order of its own. */
  readonly levels: readonly string[];
  /** For each row an index into `levels`, or -1 for a missing cell. */
  readonly codes: Int32Array;
  /** The spellings, other than an empty cell, that were taken as missing. */
  readonly takenAsMissing: readonly string[];
}

export interface LabelChoices {
  /** Labels that stand although they spell a missing cell, such as NA for North America. */
  readonly keep?: readonly string[];
  /** Past this many levels, give up: the answer then has one level too many, and its codes are of no use. */
  readonly most?: number;
}

// A Map holds 2^24 entries at most, and each level may take two.
export const MOST_LEVELS = 8_000_000;

export function labelsOf(table: Table, column: Column, { keep = [], most = MOST_LEVELS }: LabelChoices = {}): Labels {
  const missing = missingIn(table, column);
  const codes = new Int32Array(table.rows);
  const levels: string[] = [];
  const takenAsMissing = new Set<string>();
  const known = new Map<string, number>();

  const learn = (cell: string): number => {
    const label = tidy(cell);
    // TRUE and True are one label, spelt as it first appears.
    const key = column.yesNo && !missing.has(label) ? label.toLowerCase() : label;
    let code = known.get(key);
    if (code === undefined) {
      code = missing.has(label) && !keep.includes(label) ? -1 : levels.push(label) - 1;
      if (code < 0 && label !== "") takenAsMissing.add(label);
      known.set(key, code);
    }
    if (known.size < MOST_LEVELS) known.set(cell, code);
    return code;
  };
  const codeOf = (cell: string) => known.get(cell) ?? learn(cell);

  const { text, values } = column;
  if (text) {
    scanCells(text, (typed, row) => {
      codes[row] = codeOf(typed);
      return levels.length <= most;
    });
  } else if (values) {
    for (let row = 0; row < table.rows && levels.length <= most; row++) {
      codes[row] = Number.isNaN(values[row]) ? -1 : codeOf(String(values[row]));
    }
  }
  const labels = { levels, codes, takenAsMissing: [...takenAsMissing] };
  return column.levels ? inOrder(labels, column.levels) : labels;
}

function inOrder({ levels, codes, takenAsMissing }: Labels, order: readonly string[]): Labels {
  const placeOf = new Map(order.map((level, place) => [tidy(level), place]));
  const sorted = levels.toSorted((a, b) => placeOf.get(a)! - placeOf.get(b)!);
  const codeOf = new Map(sorted.map((level, code) => [level, code]));
  const recoded = levels.map((level) => codeOf.get(level)!);
  return { levels: sorted, codes: codes.map((code) => recoded[code] ?? -1), takenAsMissing };
}

/** How many rows each level has. */
export function countLevels({ levels, codes }: Labels): number[] {
  const counts = new Array<number>(levels.length).fill(0);
  for (const code of codes) if (code >= 0) counts[code]++;
  return counts;
}
