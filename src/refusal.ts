import type { Message, Remedied } from "./message.js";

/** A line of a file that the user gave. */
export interface Place {
  /** The file's name, as messages and provenance show it. */
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
}

/**
 * The request or the data cannot be used. The message names the cause, the place and the way out, and is shown as it
 * is. Any other error counts as a fault in the code.
 */
export class Refusal extends Error {
  override readonly name = "Refusal";
  /** Present if the message was made by `remedied`. */
  declare readonly remedied?: Remedied;

  /** Give `place` when one line is at fault: the editor lists it under Problems. The message must name it too. */
  constructor(
    message: Message,
    readonly place?: Place,
  ) {
    const hasRemedies = typeof message === "object" && "remedies" in message;
    super(hasRemedies ? message.message : message);
    if (hasRemedies) this.remedied = message;
  }
}
