// A run and the three kinds of study, as one kind of thing: what is shown, saved, copied and exported.
import type { TestDescription } from "../contract/description.js";
import type { Provenance, Result } from "../contract/result.js";
import { shownEffect } from "../engine/studies/screen-effects.js";
import type { Adjustment, CalibrationResult, Each, PowerResult, ScreenResult } from "../engine/studies/types.js";
import { listed } from "../wording.js";
import { calibrationTable, powerTable, screenTable, type StudyReport } from "./study-text.js";

/** What a study does with a request. */
export type StudyOrder =
  | { readonly kind: "screen"; readonly each: Each; readonly adjust: Adjustment }
  | {
      readonly kind: "calibrate" | "power";
      readonly tests: readonly string[];
      readonly runs: number;
      readonly rows?: readonly number[];
    };

export type StudyFinding = { readonly order: StudyOrder } & (
  | { readonly kind: "screen"; readonly result: ScreenResult }
  | { readonly kind: "calibrate"; readonly result: CalibrationResult }
  | { readonly kind: "power"; readonly result: PowerResult }
);

export type Finding = { readonly kind: "run"; readonly result: Result; readonly order?: undefined } | StudyFinding;

export const STUDY_TITLES = { screen: "Screen", calibrate: "False alarms", power: "Power" } as const;

type AnyResult = Finding["result"];

/** One for each test that was run. A screen has no roles of its own: each of its rows has. */
export function provenancesOf({ result }: { readonly result: AnyResult }): Provenance[] {
  if ("tests" in result) return result.tests.map(({ provenance }) => provenance);
  return [{ roles: {}, columns: [], rowsUsed: 0, rowsDropped: 0, ...result.provenance }];
}

/** `tests` are those of the result, in its order. */
export function reportOf(study: StudyFinding, tests: readonly TestDescription[]): StudyReport {
  const { kind, result } = study;
  const table =
    kind === "screen"
      ? screenTable(result, Infinity)
      : kind === "power"
        ? powerTable(result)
        : calibrationTable(result);
  return { heading: STUDY_TITLES[kind], summary: listed(tests.map(({ title }) => title)), result, table, tests };
}

/** A study's table for a spreadsheet: a screen's is unrounded, and has the rows that failed too. */
export function studyTable(study: StudyFinding): (string | number | null)[][] {
  if (study.kind !== "screen") return reportOf(study, []).table;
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
