// What a check for drift takes and gives. All of it is plain JSON.
import type { Diagnostic } from "../../contract/diagnostics.js";
import type { Effect, FileProvenance } from "../../contract/result.js";
import type { DataRequest } from "../requests.js";

export interface DriftSettings {
  /** The columns to check. Default: all but identifiers, timestamps and free text. A `*` matches any text. */
  readonly columns?: readonly string[];
  /** Columns that are neither checked nor compared. */
  readonly exclude?: readonly string[];
  /** A change passes if its gap, a share of the rows from 0 to 1, is below this. Default: 0. */
  readonly minEffect?: number;
  /** The chance of any false alarm, over all checks. Default: 0.05. */
  readonly alpha?: number;
  readonly seed?: number;
  /** Pass `false` to skip the charts' data. */
  readonly diagnostics?: boolean;
}

/** `data` is the old version, and then the new one. */
export interface DriftRequest extends DataRequest, DriftSettings {}

export interface DriftCheck {
  /** A column's name, or `All columns together`. */
  readonly name: string;
  readonly kind: "values" | "missing" | "joint";
  /** The id of the test that gave the p-value. */
  readonly test: string;
  readonly pValue: number;
  /** By Holm's method, over all checks. */
  readonly pAdjusted: number;
  /** Whether `pAdjusted` is at most alpha and the effect at least `minEffect`. */
  readonly reject: boolean;
  readonly effect: Effect;
  /** What changed, such as `"income" is missing in 60% of rows, up from 0%.` */
  readonly sentence: string;
  /** The place among the result's `diagnostics` of its before and after. */
  readonly chart?: number;
}

export interface DriftResult {
  /** Whether any check rejects, or a column was removed or retyped. */
  readonly reject: boolean;
  readonly verdict: string;
  readonly alpha: number;
  readonly minEffect: number;
  /** `shared` are in both versions, and were set aside. */
  readonly rows: { readonly old: number; readonly new: number; readonly shared: number };
  /** Which rows were set against which, in a sentence. */
  readonly compared: string;
  readonly schema: {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    readonly retyped: readonly string[];
  };
  /** Those that reject come first, and among both kinds the largest drift. */
  readonly checks: readonly DriftCheck[];
  readonly untested: readonly { readonly name: string; readonly reason: string }[];
  readonly warnings: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  readonly provenance: {
    readonly version: string;
    readonly seed: number;
    readonly options: { readonly minEffect: number };
    /** Those that were checked. */
    readonly columns: readonly string[];
    readonly files: readonly FileProvenance[];
  };
}
