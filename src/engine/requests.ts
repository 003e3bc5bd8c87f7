// A run, as it is asked for and as it stands once its files are read.
import type { Roles, Where } from "../input/types.js";
import type { Steps } from "../table/prepare/steps.js";
import type { Table } from "../table/table.js";
import type { ReadOptions, Source } from "../table/types.js";

export interface DataRequest {
  /** One file, or one for each group. */
  readonly data: readonly (Source | Table)[];
  /** Applies to every file that is still to be read, side tables too. */
  readonly reading?: ReadOptions;
}

export interface Settings extends Omit<Steps, "join"> {
  readonly roles?: Roles;
  /** With `roles.strata` or pairs: first takes each stratum's or paired subject's mean off the variables. */
  readonly align?: boolean;
  /** Takes only the rows with these labels, such as `{ site: "north" }`. */
  readonly where?: Where;
  /** Values, or their text as typed after `--set`. What is left out takes its default. A file may be a `Source`. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** The same seed gives the same bytes, on any number of threads. Default: 1. */
  readonly seed?: number;
  /** The level of the test. Default: 0.05. */
  readonly alpha?: number;
  /** The most threads to use. Default: one for each core. */
  readonly threads?: number;
  /** Pass `false` to skip the charts' data and the estimates, as a simulation would. */
  readonly diagnostics?: boolean;
  /** Pass `true` for the score of every row, where the test has one. It comes with the diagnostics. */
  readonly rowScores?: boolean;
}

/** What makes the prepared tables. */
export type TablesRequest = DataRequest & Steps<Source | Table> & Pick<Settings, "roles" | "where">;

export interface RunRequest extends DataRequest, Settings {
  readonly test: string;
  readonly join?: Source | Table;
  /** Side tables, by their name in the test's input. */
  readonly tables?: Readonly<Record<string, Source | Table>>;
  /** The variables were filled in for the user, so the result tells of every column that has no role. */
  readonly tellsOfUnused?: boolean;
  /** Gives the estimates even without the diagnostics. */
  readonly estimates?: boolean;
  /** Stages the worst order that threads could work in, whatever the job's size. The bytes must not change. */
  readonly rehearse?: boolean;
}

/** A request once it is checked and all its files are read. */
export interface Material {
  /** After the steps of preparing. */
  readonly tables: readonly Table[];
  readonly sideTables: Readonly<Record<string, Table>>;
  readonly roles: Roles;
  readonly align?: boolean;
  /** Each run replaces its variables by their ranks among the rows that it uses. */
  readonly ranked?: boolean;
  /** The rows that preparing dropped. */
  readonly rowsDropped?: number;
  /** As the test's `run` receives them. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly seed: number;
  readonly alpha: number;
}
