// Tells a table that lies on its side, with a row for each variable and a column for each sample.
import { listedInQuotes } from "../wording.js";
import { looseKey, missingSpellings, tidy } from "./spelling.js";
import { cellsOf, type Table } from "./table.js";
import { holdsQuantities } from "./yes-no.js";

export interface Sideways {
  /** The rows that hold a label for each sample, such as its group. With none, the groups are in a sample sheet. */
  readonly labelRows: readonly { readonly row: number; readonly name: string }[];
}

const FEWEST_SAMPLES = 4;
const ROWS_SURVEYED = 200;
const COLUMNS_SURVEYED = 50;
const VARIABLE_KIND =
  /^#?(?:gene|probe|transcript|protein|peptide|metabolite|compound|analyte|feature|otu|asv|taxon|taxa|variable|parameter|ensembl|symbol|id[ _]ref)s?(?:[ _.]?(?:id|name|symbol))?$/i;
const SAMPLE_NAME =
  /^(?:s|sample|gsm|[sed]rr|tcga|ctrl|control|treated|wt|ko|patient|subject|mouse)[ _.-]?\d|rep[ _.]?\d+$/i;

/** Absent unless the table seems to need `--transpose`. `sought` is a name that no column has, which a row may have. */
export function liesOnItsSide(table: Table, sought?: string): Sideways | undefined {
  const [first, ...others] = table.columns;
  const numeric = others.filter(holdsQuantities);
  if (table.transposed || numeric.length < FEWEST_SAMPLES || 2 * numeric.length <= others.length) return undefined;
  const names = cellsOf(first, ROWS_SURVEYED).map(tidy);
  const namesVariables = VARIABLE_KIND.test(first.name);
  if (!namesVariables && (first.type !== "text" || new Set(names).size < 0.9 * names.length)) return undefined;

  const missing = missingSpellings(table.reading?.missing);
  const samples = numeric.slice(0, COLUMNS_SURVEYED);
  const cells = samples.map((column) => cellsOf(column, ROWS_SURVEYED).map(tidy));
  const labelRows = names.flatMap((name, row) => {
    const areWords = samples.every(
      ({ values, fault }, place) => fault && Number.isNaN(values![row]) && !missing.has(cells[place][row]),
    );
    const labels = new Set(cells.map((own) => own[row])).size;
    return areWords && labels > 1 && labels < samples.length ? [{ row, name }] : [];
  });
  const isSought = sought !== undefined && names.some((name) => looseKey(name) === looseKey(sought));
  const namesSamples = samples.every(({ name }) => SAMPLE_NAME.test(name));
  return labelRows.length > 0 || isSought || namesVariables || namesSamples ? { labelRows } : undefined;
}

/** Sentences for a refusal. */
export function transposeAdvice({ labelRows }: Sideways): string {
  const groups =
    labelRows.length > 0
      ? `; ${listedInQuotes(
          labelRows.map(({ name }) => name),
          "or",
        )} can then be the --group`
      : ", and if the groups are in a sample sheet, add it with --join FILE";
  return `The table seems to lie on its side, with a column for each sample. Turn it with --transpose${groups}.`;
}
