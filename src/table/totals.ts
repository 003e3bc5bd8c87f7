// Totals under a table are no observation, and as one they would be its largest outlier.
import { excerpt, isBlank } from "./cell-kind.js";
import type { Row } from "./records.js";
import { looseKey } from "./spelling.js";
import { cellsOf, type Column } from "./table.js";
import { holdsQuantities } from "./yes-no.js";

const TOTAL =
  /^(?:(?:grand |sub ?)?totals?|sum|overall|all|summe|gesamt\p{L}*|insgesamt|total(?:e|es| général)|totaal|somme|suma|summa|razem|итого|всего|合计|总计|合計|総計|計|합계)(?: ?[:(].*)?$/u;
const STATISTIC =
  /^(?:mean|average|avg|median|sd|std|stdev|std\.? dev\.?|se|sem|min|max|count|n|mittelwert|moyenne|media|平均)\.?:?$/;

function labelOf({ cells }: Row): string {
  return looseKey(cells.find((cell) => !isBlank(cell)) ?? "");
}

export function isNamedAsSummary(row: Row): boolean {
  return TOTAL.test(labelOf(row)) || STATISTIC.test(labelOf(row));
}

/** "Total", "Subtotal" or "North Total". It is asked of every row, so it must be cheap. */
export function isNamedAsSubtotal({ cells }: Row): boolean {
  return /(?:^|\s|sub)totals?:?\s*$/i.test(cells[0] || (cells[1] ?? ""));
}

/**
 * How many of the last rows sum up the others. A name alone is not proof, as a company can be called Total: the
 * numbers must bear it out.
 */
export function countSummaryRows(
  columns: readonly Column[],
  last: readonly Row[],
  rows: number,
  warn: (message: string) => void,
): number {
  const named = last.slice(last.findLastIndex((row) => !isNamedAsSummary(row)) + 1);
  const suspects = named.length > 0 ? named : last.slice(-1);
  const body = rows - suspects.length;
  const numeric = columns.flatMap((column) => (holdsQuantities(column) ? [column.values!] : []));
  if (body < 2 || numeric.length === 0) return 0;
  if (named.length > 0 && isLabelOfData(named[0], columns, body)) return 0;

  // Most last rows can be cleared by one column, which saves summing the others.
  const [probe] = numeric;
  if (named.length === 0 && !Number.isNaN(probe[body])) {
    if (!isRounded(probe[body], tally(probe, body).sum, 0)) return 0;
  }

  const tallies = numeric.map((values) => tally(values, body));
  const isSummary = suspects.some((suspect, offset) => {
    const cells = numeric
      .map((values, index) => ({ value: values[body + offset], ...tallies[index] }))
      .filter(({ value }) => !Number.isNaN(value));
    const sums = cells.filter(
      ({ value, sum, nonZero }) => nonZero >= 2 && isRounded(value, sum, named.length > 0 ? 5e-3 : 0),
    );
    if (named.length === 0) return isUnnamedTotal(suspect, sums, cells.length);
    if (TOTAL.test(labelOf(suspect))) return sums.length > 0;
    return cells.length > 0 && cells.every(({ value, sum, count }) => isRounded(value, sum / count, 0));
  });

  const lines =
    suspects.length === 1 ? `line ${suspects[0].line}` : `lines ${suspects[0].line} to ${suspects.at(-1)?.line}`;
  if (isSummary) warn(`skipped ${lines} as totals or averages of the rows above (${excerpt(suspects[0])}).`);
  else if (named.some((row) => labelOf(row).length > 3 || labelOf(row) === "sum" || /\P{ASCII}/u.test(labelOf(row)))) {
    warn(
      `${lines} (${excerpt(suspects[0])}) may be totals, but does not match the rows above and was read as data. If it is no data, delete it.`,
    );
  }
  return isSummary ? suspects.length : 0;
}

/** With no name to go by, chance must be ruled out: small counts often add up by accident, and centred data always. */
function isUnnamedTotal({ cells }: Row, sums: readonly { nonZero: number; value: number }[], numbers: number): boolean {
  const telling = sums.filter(
    ({ nonZero, value }) => nonZero >= 4 && Math.abs(value) > 0 && !(Number.isInteger(value) && Math.abs(value) < 20),
  );
  return sums.length === numbers && telling.length >= (isBlank(cells[0]) ? 1 : 2);
}

/** A group named "all" or "Mean" has rows further up too. */
function isLabelOfData({ cells }: Row, columns: readonly Column[], body: number): boolean {
  const place = cells.findIndex((cell) => !isBlank(cell));
  return cellsOf(columns[place], body).includes(cells[place]);
}

function tally(values: Float64Array, rows: number) {
  let [sum, count, nonZero] = [0, 0, 0];
  for (let row = 0; row < rows; row++) {
    if (Number.isNaN(values[row])) continue;
    sum += values[row];
    count++;
    if (values[row] !== 0) nonZero++;
  }
  return { sum, count, nonZero };
}

/** Whether `shown` is `exact` as a sheet would round it, give or take a share for terms that were rounded too. */
function isRounded(shown: number, exact: number, share: number): boolean {
  const [digits, exponent = "0"] = String(shown).split("e");
  const lastPlace = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const rounding = Math.min(lastPlace / 2, Math.abs(exact) * 0.05);
  return Math.abs(shown - exact) <= rounding + Math.abs(exact) * (share + 1e-9);
}
