// How far, and which way, the columns of two groups differ. This describes the data, whichever test was run.
import type { Estimate } from "../../contract/result.js";
import { type Compared, differenceOfMeans, differenceOfShares, type Measured, ratioOfMeans } from "./means.js";
import { differenceOfMedians } from "./medians.js";

const holdsShares = ({ values }: Compared) => values.every((value) => value === 0 || value === 1);

/** The difference of shares for a column of 0 and 1, and otherwise that of the means. */
export const leadingEstimate = (compared: Compared): Measured =>
  holdsShares(compared) ? differenceOfShares(compared) : differenceOfMeans(compared);

/** All that suit the column, the leading one first. */
export function estimatesOf(column: string, compared: Compared): Estimate[] {
  const others = holdsShares(compared) ? [] : [differenceOfMedians(compared), ratioOfMeans(compared)];
  return [leadingEstimate(compared), ...others].flatMap((own) => (own ? [{ column, ...own }] : []));
}
