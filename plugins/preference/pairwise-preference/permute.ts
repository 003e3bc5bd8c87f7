// What changes groups: single outcomes within their cells or, with subjects, whole judges.
import { type Comparisons, permutationsOf, Refusal, type RunContext } from "nullbench/plugin";
import { dealsOf, isStructured } from "nullbench/unstable";
import type { Permuted } from "../win-counts/conclusion.js";
import type { PairCell } from "../win-counts/discrepancy.js";
import { permuteJudges } from "../win-counts/judges.js";
import { dealsByStratum, judgementsOf } from "./cells.js";
import { dealWithinCells } from "./deal.js";

export function permuteComparisons(
  data: Comparisons,
  cells: readonly PairCell[],
  resamples: number,
  { design, random, threads }: RunContext,
): Permuted {
  if (!isStructured(design)) {
    const draws = permutationsOf(design, resamples, random);
    return {
      draws,
      nullDraws: dealWithinCells(
        cells.map((cell) => [cell]),
        draws,
        threads,
      ),
    };
  }
  if (design.structure.roles.includes("subject")) {
    const draws = permutationsOf(design, resamples, random);
    return { draws, nullDraws: permuteJudges(design, judgementsOf(data), draws, threads) };
  }
  const deals = dealsByStratum(data, design.structure.stratumOf);
  const counts = deals.flat().map(({ countX, countY }) => [countX, countY]);
  const draws = dealsOf(design, counts, resamples, random);
  if (draws.count === 0) {
    throw new Refusal(
      "No usable pair of items was compared by both groups within one stratum, so no outcome can change groups. " +
        "Merge strata, or give their column to --subject in place of --strata to compare them as wholes.",
    );
  }
  return { draws, nullDraws: dealWithinCells(deals, draws, threads) };
}
