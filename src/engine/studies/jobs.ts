// A study is two jobs for each test: one checks the request and plans, the other makes the runs. The second needs no
// file and no earlier job, so any part of it can be sent to another machine.
import type { Provenance, Result, SignedEffect } from "../../contract/result.js";
import type { Message } from "../../message.js";
import type { Material, RunRequest } from "../requests.js";
import type { Rounds } from "../run/rounds.js";
import type { Each, RowRequest, ScreenResult, ScreenRow } from "./types.js";

/** How one run differs from the plain request. */
export type Variation = Rounds &
  /** With `shuffle`, the row is tested on the data set of that number in which the null hypothesis is true. */
  (
    | { readonly kind: "row"; readonly request: RowRequest; readonly shuffle?: number }
    | { readonly kind: "null"; readonly run: number }
    | { readonly kind: "subsample"; readonly rows: number; readonly run: number }
  );

/** What a run is expected to take on one thread. It depends on the request alone. */
export interface RunCost {
  readonly seconds: number;
  readonly bytes: number;
}

interface Plan {
  readonly material: Material;
  readonly cost: RunCost;
  readonly warnings: readonly Message[];
}

export interface ScreenPlan extends Plan {
  /** The `where` of a row's request holds only what it adds. */
  readonly rows: readonly Pick<ScreenRow, "name" | "pair" | "request">[];
  readonly provenance: ScreenResult["provenance"];
}

export interface CalibrationPlan extends Plan {
  readonly method: string;
  readonly provenance: Provenance;
}

export interface PowerPlan extends Plan {
  readonly unit: string;
  readonly limit: { readonly size: number; readonly name: string };
  readonly provenance: Provenance;
}

export interface RunsRequest {
  readonly test: string;
  readonly material: Material;
  readonly variations: readonly Variation[];
  readonly cost: RunCost;
  readonly threads?: number;
}

export interface Answered extends Pick<
  Result,
  "statistic" | "pValue" | "eValue" | "reject" | "effect" | "design" | "warnings" | "remedied"
> {
  readonly signedEffect?: SignedEffect;
  readonly rowsUsed: number;
  /** The number of resamples, if the test's details give it. */
  readonly resamples?: number;
  /** Its draws have not settled it, and `pValue` is the largest that it can still become. */
  readonly isOpen?: boolean;
}

export type RunOutcome = Answered | { readonly error: string };

export interface StudyJobs {
  planScreen: { request: RunRequest & { readonly each: Each; readonly versus?: string }; answer: ScreenPlan };
  planCalibration: { request: RunRequest; answer: CalibrationPlan };
  /** What the costliest of these variations takes. */
  costOfRuns: { request: Pick<RunsRequest, "test" | "material" | "variations">; answer: RunCost };
  planPower: { request: RunRequest; answer: PowerPlan };
  /** One outcome for each variation, in their order. */
  runs: { request: RunsRequest; answer: RunOutcome[] };
}
