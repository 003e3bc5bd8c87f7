// What screens, calibrations and power studies give. All of it is plain JSON, the same on any number of threads.
import type { Diagnostic } from "../../contract/diagnostics.js";
import type { Effect, Provenance, SignedEffect } from "../../contract/result.js";
import type { DesignSummary } from "../../design/summary.js";
import type { Roles, Where } from "../../input/types.js";
import type { Remedied } from "../../message.js";
import type { Steps } from "../../table/prepare/steps.js";

/** A 95% interval for a rate, by Clopper and Pearson's method. */
export type Interval = readonly [low: number, high: number];

/** What a screen makes one test for: each variable, each pair of groups or columns, each label of a column, or each later file against the first. */
export type Each = "column" | "pair" | "file" | { readonly value: string };

export type Adjustment = "holm" | "bh";

/** Put these in place of the screen's own, and a plain run gives the row's full result. */
export interface RowRequest extends Pick<Steps, "cut" | "whole"> {
  readonly roles: Roles;
  readonly where?: Where;
  /** With `resamples=auto`: when the draws stop. Add these to the screen's own options. */
  readonly options?: { readonly exceedances: number; readonly maxResamples: number };
  /** Which of the screen's data files to take, by their places. Absent means all. */
  readonly files?: readonly number[];
}

interface Row {
  /** The column, the pair, the label or the file. */
  readonly name: string;
  /** In a screen of pairs: the two groups or columns. */
  readonly pair?: readonly [string, string];
  readonly request: RowRequest;
}

export interface TestedRow extends Row {
  readonly statistic: number | null;
  /** For a test that gives an e-value, one over that, and at most 1. */
  readonly pValue: number;
  readonly eValue?: number;
  /** With `resamples=auto`: the draws were stopped early, and a plain run may give a smaller p-value. */
  readonly pIsBound?: boolean;
  /** If the test's approximation proved to run low on these data: how often so small a p-value comes by chance. It is then this that is adjusted. */
  readonly pCalibrated?: number;
  readonly pAdjusted: number;
  /** After the adjustment. */
  readonly reject: boolean;
  readonly effect?: Effect;
  /** With one variable in two groups, or one column against another: which way and how far, whatever the test. */
  readonly signedEffect?: SignedEffect;
  readonly design?: DesignSummary;
  readonly rowsUsed: number;
  readonly warnings: readonly string[];
}

/** It does not count among the tests that the others are adjusted for. */
export interface FailedRow extends Row {
  readonly error: string;
}

export type ScreenRow = TestedRow | FailedRow;

export interface ScreenResult {
  readonly test: string;
  readonly each: Each;
  readonly adjust: Adjustment;
  readonly alpha: number;
  readonly verdict: string;
  /** In the order of the columns, the labels or the files. */
  readonly rows: readonly ScreenRow[];
  /** Those about the whole screen. Each row has its own. */
  readonly warnings: readonly string[];
  /** As in a run's result. */
  readonly remedied?: readonly Remedied[];
  /** A matrix for pairs and otherwise a volcano plot, and the effects with their intervals where they share a unit. */
  readonly diagnostics: readonly Diagnostic[];
  readonly provenance: Omit<Provenance, "roles" | "columns" | "rowsUsed" | "rowsDropped">;
}

/** What a rate of rejections rests on. */
export interface Tally {
  readonly interval: Interval;
  /** The runs that gave an answer. */
  readonly runs: number;
  readonly rejections: number;
  /** The further runs, which the test refused. A warning says why. */
  readonly refused: number;
}

export interface Level extends Tally {
  /** The share of the runs that rejected, although the null hypothesis was true. */
  readonly level: number;
}

export interface TestLevel extends Level {
  readonly test: string;
  /** How the null hypothesis was made true: "the rows were shuffled between the groups". */
  readonly method: string;
  /** Whether the whole interval lies above alpha. */
  readonly tooOften: boolean;
  readonly provenance: Provenance;
}

interface Study {
  readonly alpha: number;
  readonly verdict: string;
  readonly warnings: readonly string[];
  /** As in a run's result. */
  readonly remedied?: readonly Remedied[];
  readonly diagnostics: readonly Diagnostic[];
}

/** With one test, its level stands at the top as well. */
export interface CalibrationResult extends Study, Partial<Level> {
  readonly tests: readonly TestLevel[];
}

export interface PowerPoint extends Tally {
  /** The size, in the test's `unit`. */
  readonly rows: number;
  readonly power: number;
}

export interface TestPower {
  readonly test: string;
  /** What `rows` counts, such as "rows per group" or "networks per group". */
  readonly unit: string;
  /** By rising size. A size at which the test refused every run is left out, and a warning says so. */
  readonly curve: readonly PowerPoint[];
  readonly provenance: Provenance;
}

/** With one test, its curve stands at the top as well. */
export interface PowerResult extends Study {
  readonly curve?: readonly PowerPoint[];
  readonly tests: readonly TestPower[];
}
