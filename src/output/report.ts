// A result of any kind, with what a report or a manuscript needs beside it.
import type { TestDescription } from "../contract/description.js";
import { DRIFT } from "../engine/drift/description.js";
import type { Engine } from "../engine/jobs.js";
import { shownEffect } from "../engine/studies/screen-effects.js";
import type { CalibrationResult, PowerResult } from "../engine/studies/types.js";
import { listed } from "../wording.js";
import { chartSheet, type Sheet } from "./csv.js";
import { driftSheet, driftTable, driftText } from "./drift-text.js";
import { type AnyResult, isRun, provenancesOf, STUDY_TITLES, type StudyFinding } from "./finding.js";
import { calibrationTable, powerTable, rowWarnings, screenTable, screenText, studyText } from "./study-text.js";
import { estimatesTable } from "./text.js";

// Beyond this many rows, a screen's table goes on only with those that show evidence.
const MOST_SCREEN_ROWS = 500;

type StudyResult = StudyFinding["result"];

export interface Reported {
  readonly result: AnyResult;
  /** Those that were run, in the order of the result's. */
  readonly tests: readonly TestDescription[];
  /** What the user calls it. */
  readonly name?: string;
}

/** The engine describes the result's tests, but for one that is already `known`. */
export async function reported(engine: Engine, result: AnyResult, known?: TestDescription): Promise<Reported> {
  if ("checks" in result) return { result, tests: [DRIFT] };
  const ids = "tests" in result ? result.tests.map(({ test }) => test) : [result.test];
  const tests = await Promise.all(ids.map(async (id) => (id === known?.id ? known : engine.submit("describe", id))));
  return { result, tests };
}

export interface StudyReport {
  readonly heading: string;
  readonly summary: string;
  /** The first row holds the headings. */
  readonly table: string[][];
  readonly warnings: readonly string[];
}

const isPower = (result: CalibrationResult | PowerResult): result is PowerResult => "curve" in result.tests[0];

export function studyReportOf(result: StudyResult, tests: readonly TestDescription[]): StudyReport {
  const common = { summary: listed(tests.map(({ title }) => title)), warnings: result.warnings };
  if ("checks" in result)
    return { ...common, heading: STUDY_TITLES.drift, summary: result.compared, table: driftTable(result) };
  if ("rows" in result) {
    const warnings = [...result.warnings, ...rowWarnings(result)];
    return { ...common, heading: STUDY_TITLES.screen, table: screenTable(result, MOST_SCREEN_ROWS), warnings };
  }
  return isPower(result)
    ? { ...common, heading: STUDY_TITLES.power, table: powerTable(result) }
    : { ...common, heading: STUDY_TITLES.calibrate, table: calibrationTable(result) };
}

/** As a terminal shows it. */
export function studyResultText(result: StudyResult): string {
  if ("checks" in result) return driftText(result);
  return "rows" in result ? screenText(result) : studyText(result.verdict, studyReportOf(result, []).table);
}

/** A study's table for a spreadsheet: a screen's is unrounded, and has the rows that failed too. */
export function studyTable(study: StudyFinding): (string | number | null)[][] {
  if (study.kind === "drift") return driftSheet(study.result);
  if (study.kind !== "screen") return studyReportOf(study.result, []).table;
  const { rows } = study.result;
  const head = ["Name", "Effect", "Size", "Low", "High", "p-value", "Adjusted p", "Significant", "Rows", "Note"];
  return [
    head,
    ...rows.map((row) => {
      if ("error" in row) return [row.name, ...head.slice(2).map(() => null), row.error];
      const [{ name, pValue, pAdjusted, reject, rowsUsed, warnings }, effect] = [row, shownEffect(row)];
      const size = [effect?.name ?? null, effect?.value ?? null, ...(effect?.interval ?? [null, null])];
      return [name, ...size, pValue, pAdjusted, reject ? "yes" : "no", rowsUsed, warnings.join(" ")];
    }),
  ];
}

/** The tables that could go into a manuscript, the main one first. */
export function paperTablesOf({ result, tests }: Reported): Sheet[] {
  const [provenance] = provenancesOf({ result });
  const shown = result.diagnostics.filter(({ kind }) => kind === "table").map((table) => chartSheet(table, provenance));
  if (isRun(result))
    return [...(result.estimates?.length ? [{ title: "Estimates", rows: estimatesTable(result) }] : []), ...shown];
  const { heading, table } = studyReportOf(result, tests);
  return [{ title: heading, rows: table }, ...shown];
}
