import type { DesignSummary } from "../design/summary.js";
import type { Roles, RowOrigin, Where } from "../input/types.js";
import type { Remedied } from "../message.js";
import type { Steps } from "../table/prepare/steps.js";
import type { ReadOptions } from "../table/types.js";
import type { PluginOrigin } from "./description.js";
import type { Diagnostic } from "./diagnostics.js";
import type { OptionValue } from "./option-spec.js";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** A confidence interval, at the confidence 1 - alpha. An open end is null. */
export type Interval = readonly [low: number | null, high: number | null];

/** How large the finding is, as opposed to how sure. */
export interface Effect {
  readonly name: string;
  readonly value: number;
  /** What its scale means, in a few words. */
  readonly help: string;
  /** Present where a sound one exists. */
  readonly interval?: Interval;
  /** For an effect with a direction: its value when there is none, such as 0 for a difference or 1 for a ratio. */
  readonly neutral?: number;
}

/** An effect with a direction. */
export interface SignedEffect extends Effect {
  /** The same on a scale that all columns share: a difference in standard deviations, or a correlation. */
  readonly standardized: number;
}

/** How far one column differs between two groups: X less Y, or X over Y. It describes the data, and is no test. */
export interface Estimate {
  readonly column: string;
  /** Such as `Difference of means`. */
  readonly name: string;
  readonly value: number;
  /** It follows the study's design. Both ends are open where the study has too few independent units for one. */
  readonly interval: Interval;
  /** The value in the first group and in the second. */
  readonly groups: readonly [number, number];
  /** Present if the column was picked for differing most: how many there were. The interval does not allow for that. */
  readonly pickedFrom?: number;
}

export interface FileProvenance {
  readonly name: string;
  readonly sha256: string;
  /** For a side table, its name in the test's input. */
  readonly table?: string;
  /** For a file that an option names, that option. */
  readonly option?: string;
  /** Present for the table whose columns were joined to the data. */
  readonly joined?: boolean;
  /** How the file was read, whether detected or chosen. */
  readonly reading?: ReadOptions;
}

/** All that is needed to get the same result again. It holds no clock time and no absolute path. */
export interface Provenance {
  readonly version: string;
  /** Absent for a built-in test. */
  readonly plugin?: PluginOrigin;
  readonly seed: number;
  /** Every option, as resolved. */
  readonly options: Readonly<Record<string, OptionValue>>;
  /** The row filter, if there was one. */
  readonly where?: Where;
  /** The steps that prepared the table, if there were any. A cut at the median has its value here. */
  readonly steps?: Steps;
  /** Every role, as resolved. */
  readonly roles: Roles;
  /** Present if the means of strata and paired subjects were taken off the variables. */
  readonly align?: boolean;
  /** The variables used. */
  readonly columns: readonly string[];
  readonly rowsUsed: number;
  /** Rows left out for a missing cell, or for a key that the joined table lacks. */
  readonly rowsDropped: number;
  readonly files: readonly FileProvenance[];
}

/** A score for each row, such as the witness. */
export interface RowScores {
  readonly name: string;
  /** How many rows have one. A test that trains scores only the rows that it held out. */
  readonly count: number;
  /** In the order of the files and their lines. Only with the setting `rowScores`. */
  readonly rows?: readonly (RowOrigin & { readonly group?: string; readonly score: number })[];
}

/** A test gives `pValue` or `eValue`, and `reject`. An estimator gives none of the three. */
export interface Result {
  readonly test: string;
  /** For a test with several forms: the one that was run, in a paper's words. */
  readonly method?: string;
  /** Null for the few tests whose statistic need not exist; a warning then says why. */
  readonly statistic: number | null;
  readonly pValue?: number;
  readonly eValue?: number;
  readonly reject?: boolean;
  readonly alpha: number;
  /** The answer in a sentence that could go in a report. For an estimator, what was estimated. */
  readonly verdict: string;
  readonly effect?: Effect;
  /** For a test of two groups of numbers, unless `diagnostics` is off: the columns that differ most come first. */
  readonly estimates?: readonly Estimate[];
  /** Present if a subject, strata or a series was given. */
  readonly design?: DesignSummary;
  readonly details: Readonly<Record<string, Json>>;
  readonly warnings: readonly string[];
  /** Those of the warnings that a change of the request can end, each with its remedies. Absent if there are none. */
  readonly remedied?: readonly Remedied[];
  readonly diagnostics: readonly Diagnostic[];
  /** Present if the test gives each row a score. */
  readonly rowScores?: RowScores;
  readonly provenance: Provenance;
}
