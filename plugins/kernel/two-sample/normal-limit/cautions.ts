import { type Context, formatNumber, joinMessages, type Message, warnIfNarrow, warnWithRemedy } from "nullbench/plugin";

// Levels of 0.0525 and 0.065 for an alpha of 0.05.
const [SLIGHT_EXCESS, MOST_EXCESS] = [1.05, 1.3];

interface Caution {
  /** A clause that says why. */
  readonly cause: string;
  /** A sentence that names the exact alternative. */
  readonly advice: Message;
  /** If given, a slight excess is warned of too, when it could decide the verdict. */
  readonly pValue?: number;
}

/** For a p-value from a normal limit: warns if `level`, the estimated rate of false alarms, is above alpha. */
export function warnIfLiberal(
  level: number,
  { cause, advice, pValue }: Caution,
  { alpha, warn }: Pick<Context, "alpha" | "warn">,
): void {
  if (level > MOST_EXCESS * alpha) {
    warnWithRemedy(
      warn,
      joinMessages(
        `The p-value may be too small, because ${cause}. At an alpha of ${formatNumber(alpha)}, expect false alarms at a ` +
          `rate of about ${formatNumber(Math.min(1, level), 2)}.`,
        advice,
      ),
    );
  } else if (level > SLIGHT_EXCESS * alpha && pValue !== undefined) {
    warnIfNarrow(pValue, { alpha, warn }, advice);
  }
}
