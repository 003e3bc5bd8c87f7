// A run, the three kinds of study and a check for drift, as one kind of thing: what is shown, saved, copied and exported.
import type { Provenance, Result } from "../contract/result.js";
import type { DriftResult } from "../engine/drift/types.js";
import type { Adjustment, CalibrationResult, Each, PowerResult, ScreenResult } from "../engine/studies/types.js";

/** What a study does with a request. */
export type StudyOrder =
  | { readonly kind: "screen"; readonly each: Each; readonly versus?: string; readonly adjust: Adjustment }
  | {
      readonly kind: "calibrate" | "power";
      readonly tests: readonly string[];
      readonly runs: number;
      readonly rows?: readonly number[];
    };

type Ordered = { readonly order: StudyOrder } & (
  | { readonly kind: "screen"; readonly result: ScreenResult }
  | { readonly kind: "calibrate"; readonly result: CalibrationResult }
  | { readonly kind: "power"; readonly result: PowerResult }
);

export type StudyFinding =
  Ordered | { readonly kind: "drift"; readonly result: DriftResult; readonly order?: undefined };

export type Finding = { readonly kind: "run"; readonly result: Result; readonly order?: undefined } | StudyFinding;

export const STUDY_TITLES = { screen: "Screen", calibrate: "False alarms", power: "Power", drift: "Drift" } as const;

export type AnyResult = Finding["result"];

export const isRun = (result: AnyResult): result is Result => "statistic" in result;

/** One for each test that was run. A screen has no roles of its own: each of its rows has. */
export function provenancesOf({ result }: { readonly result: AnyResult }): Provenance[] {
  if ("tests" in result) return result.tests.map(({ provenance }) => provenance);
  return [{ roles: {}, columns: [], rowsUsed: 0, rowsDropped: 0, ...result.provenance }];
}
