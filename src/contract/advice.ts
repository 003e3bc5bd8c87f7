import type { InputSize, Roles } from "../input/types.js";
import type { OptionValue } from "./option-spec.js";

/** What advice may rest on. It says nothing of how groups or columns relate, so advice cannot pick a test by its answer. */
export interface Profile extends InputSize {
  /** The roles that the test would be given. */
  readonly roles: Roles;
  /** The share of the variables that have at most ten distinct values, such as ratings and flags. */
  readonly tiedShare: number;
  /** For a test that takes `options.distance`: the one that the host would pick for these variables, unless it is Euclidean. */
  readonly distance?: string;
  /** For blocks: whether a column that has no role looks like groups, which are then the likelier question. */
  readonly hasUnusedGroups?: boolean;
  /** For networks: the nodes' names. */
  readonly nodeNames?: readonly string[];
}

/** A test's offer to analyse some data. */
export interface Advice {
  /** From 0 to 1: about 0.9 for the first choice on such data, and 0.5 for one that is worth a look. */
  readonly score: number;
  /** One line: why this test, for these data. */
  readonly reason: string;
  /** Options to run it with. The host adds `standardize` for columns in different units. */
  readonly options?: Readonly<Record<string, OptionValue>>;
}
