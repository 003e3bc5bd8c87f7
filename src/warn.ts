/** Adds a sentence to the result's warnings. */
export type Warn = (message: string) => void;

/** What a step needs in order to warn. A run's `Context` is one. */
export interface Warner {
  readonly warn: Warn;
}
