// One row of a screen, opened as a result of its own.
import type { Finding } from "../src/output/finding.js";
import type { Answer, OpenedRow } from "../src/panel/state.js";
import { Refusal } from "../src/refusal.js";
import { counted, formatNumber } from "../src/wording.js";

/** Throws a `Refusal` if the row has no result, or could no longer give the one that the screen counted. */
export function rowOf({ id, finding, dataChanged }: Answer, place: number): OpenedRow {
  if (dataChanged) throw new Refusal("The data has changed since this screen. Run it again first.");
  const rows = finding.kind === "screen" ? finding.result.rows : [];
  const row = rows[place];
  if ("error" in row) throw new Refusal(row.error);
  const { name, pAdjusted, reject, request } = row;
  return { name, pAdjusted, reject, request, screen: id, among: rows.filter((other) => !("error" in other)).length };
}

/** A row that is significant only before the adjustment says so in a warning, which goes wherever its result is taken. */
export function asRowOfScreen(finding: Finding, row: OpenedRow | undefined): Finding {
  if (finding.kind !== "run" || !row || row.reject || !finding.result.reject) return finding;
  const warning =
    `This result did not pass the adjustment for the screen's ${counted(row.among, "test")} ` +
    `(adjusted p = ${formatNumber(row.pAdjusted, 3)}). Its verdict is that of one test alone.`;
  return { kind: "run", result: { ...finding.result, warnings: [warning, ...finding.result.warnings] } };
}
