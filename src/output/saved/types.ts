// What a check expects and gives. The library's published types reach this file, so it imports no dependency.

export const EXPECTATIONS = ["no-difference", "difference", "equivalence"] as const;

export type Expectation = (typeof EXPECTATIONS)[number];

export interface Checked {
  /** The saved analysis. */
  readonly path: string;
  readonly name?: string;
  readonly expect?: Expectation;
  /** `error`: it could not be read or run. `skipped`: it expects nothing. */
  readonly status: "passed" | "failed" | "error" | "skipped";
  /** The new verdict, or why there is none. */
  readonly message: string;
  readonly warnings: readonly string[];
  readonly seconds: number;
}
