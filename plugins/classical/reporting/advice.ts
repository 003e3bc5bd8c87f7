import type { Advice, Profile } from "nullbench/plugin";

interface Offer {
  /** Whether the test is the usual one for exactly two groups, for more, or neither. */
  readonly groups: "two" | "more" | "any";
  /** The score for measurements, and for ratings or other outcomes with few values. */
  readonly scores: readonly [measured: number, rated: number];
  readonly reason: string;
  /** The reason with `--subject`, if the test then has another form. */
  readonly withSubjects?: string;
}

/** A test of one variable makes an offer only if there is one outcome, and groups to compare. */
export const adviceForOneOutcome =
  ({ groups: wanted, scores, reason, withSubjects }: Offer) =>
  ({ columns, groups, tiedShare, roles }: Profile): Advice | undefined => {
    const fits = wanted === "any" || (wanted === "two" ? groups.length === 2 : groups.length > 2);
    if (columns !== 1 || groups.length < 2 || !fits || Math.min(...groups) < 2) return undefined;
    return { score: scores[tiedShare > 0 ? 1 : 0], reason: (roles.subject && withSubjects) || reason };
  };
