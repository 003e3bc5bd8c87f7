// A check for drift as a table, and as a terminal shows it.
import type { DriftResult } from "../engine/drift/types.js";
import { formatCount, formatNumber } from "../wording.js";
import { alignColumns, wrap } from "./columns.js";

const MOST_ROWS = 15;
export const CHECK_KINDS = { values: "values", missing: "missing cells", joint: "relations" };

/** The first row holds the headings. */
export function driftTable({ checks }: DriftResult): string[][] {
  const rows = checks.map(({ name, kind, effect, pAdjusted, reject, sentence }) => [
    name,
    CHECK_KINDS[kind],
    effect.value.toFixed(3),
    formatNumber(pAdjusted, 2),
    reject ? "yes" : "no",
    sentence,
  ]);
  return [["Column", "Check", "Gap", "Adjusted p", "Drift", "What changed"], ...rows];
}

/** Every check that rejects is shown, with its sentence. */
export function driftText(result: DriftResult): string {
  const [headings, ...rows] = driftTable(result);
  const shown = rows.flatMap((row, at) =>
    result.checks[at].reject ? [row] : at < MOST_ROWS ? [row.with(-1, "")] : [],
  );
  const rest =
    rows.length > shown.length ? [`  and ${formatCount(rows.length - shown.length)} more; --json has them all`] : [];
  const table = rows.length > 0 ? ["", ...alignColumns([headings, ...shown], "  "), ...rest] : [];
  return [...wrap(result.verdict), "", ...wrap(result.compared), ...table].join("\n");
}

/** Unrounded, for a spreadsheet. */
export function driftSheet({ checks }: DriftResult): (string | number)[][] {
  const rows = checks.map(({ name, kind, effect, pValue, pAdjusted, reject, sentence }) => [
    ...[name, CHECK_KINDS[kind], effect.value, pValue, pAdjusted],
    ...[reject ? "yes" : "no", sentence],
  ]);
  return [["Column", "Check", "Gap", "p-value", "Adjusted p", "Drift", "What changed"], ...rows];
}
