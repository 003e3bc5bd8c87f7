import { counted, formatCount, formatNumber, listedInQuotes } from "../../wording.js";
import { percent } from "./column-checks.js";
import type { DriftCheck } from "./types.js";

const MOST_SENTENCES = 3;

interface Facts {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly retyped: readonly { readonly sentence: string }[];
  readonly checks: readonly DriftCheck[];
  readonly alpha: number;
  readonly minEffect: number;
  readonly isUnchanged: boolean;
}

const columnsWere = (names: readonly string[], what: string) =>
  names.length > 0 &&
  `The ${names.length > 1 ? "columns" : "column"} ${listedInQuotes(names)} ${names.length > 1 ? "were" : "was"} ${what}.`;

export function driftVerdict({ added, removed, retyped, checks, alpha, minEffect, isUnchanged }: Facts): string {
  const failing = checks.filter(({ reject }) => reject);
  const tolerated = checks.filter(({ reject, pAdjusted }) => !reject && pAdjusted <= alpha).length;
  const isBroken = removed.length + retyped.length > 0;
  const opening = () => {
    if (failing.length > 0) return `Drift in ${formatCount(failing.length)} of ${counted(checks.length, "check")}.`;
    if (isBroken) return "The columns have changed.";
    if (isUnchanged) return added.length > 0 ? "The earlier columns are unchanged." : "The data are unchanged.";
    return `${tolerated > 0 ? "No drift that matters" : "No evidence of drift"} in ${counted(checks.length, "check")}.`;
  };
  const sentences = [
    opening(),
    columnsWere(removed, "removed"),
    ...retyped.slice(0, MOST_SENTENCES).map(({ sentence }) => sentence),
    ...failing.slice(0, MOST_SENTENCES).map(({ sentence }) => sentence),
    columnsWere(added, "added"),
    tolerated > 0 &&
      `${counted(tolerated, "change is", "changes are")} real, but below the smallest gap that matters, ${formatNumber(minEffect)}.`,
    checks.length > 0 && `The chance of any false alarm is at most ${percent(alpha)}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
