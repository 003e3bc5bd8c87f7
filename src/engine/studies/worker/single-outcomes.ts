// Comparisons in strata, without subjects. There each outcome stands alone, however many of them a row counts.
import { designFrom } from "../../../design/build.js";
import { independentRows, type StructuredDesign } from "../../../design/design.js";
import { numbered, partitionBy, setsOf } from "../../../design/partition.js";
import { judgementsIn, type KnownData, MOST_OUTCOMES, outcomeRows } from "../../../input/kinds.js";
import type { Comparisons } from "../../../input/preferences/types.js";
import { inOtherGroups } from "../../../input/regroup.js";
import { Refusal } from "../../../refusal.js";
import { formatCount } from "../../../wording.js";
import type { Prepared } from "../../run/prepare.js";

export interface SingleOutcomes extends Prepared {
  readonly data: Comparisons;
  readonly design: StructuredDesign;
}

/** The same input with a row for each outcome, or nothing if it is of another kind or has another design. */
export function asSingleOutcomes(input: Prepared): SingleOutcomes | undefined {
  const [data, { structure }] = [input.data as KnownData, input.design];
  if (!structure || structure.roles.join() !== "strata" || data.kind !== "comparisons") return undefined;
  const { weights } = data;
  if (!weights) return input as SingleOutcomes;

  const rows = outcomeRows(weights, 0, weights.length);
  if (!rows)
    throw new Refusal(`The counts add up to more than the ${formatCount(MOST_OUTCOMES)} that can be drawn from.`);
  const sizes = judgementsIn(data)!;
  const { codes, levels } = input.observed!.cells.strata!;
  return {
    ...input,
    data: inOtherGroups({ ...data, weights: undefined } as Comparisons, rows, sizes) as Comparisons,
    design: designFrom(independentRows(sizes), { strata: { codes: rows.map((row) => codes[row]), levels } }),
    roles: { ...input.roles, weight: undefined },
  };
}

/** The sets of outcomes that share a stratum and a pair of items, in the same order if that was given. */
export function outcomesByCell({ data: { winners, losers, firsts }, design }: SingleOutcomes): number[][] {
  const cells = numbered(winners.length, (row) => {
    const first = firsts?.[row] ?? Math.min(winners[row], losers[row]);
    return `${design.structure.stratumOf[row]} ${first} ${winners[row] + losers[row] - first}`;
  });
  return setsOf(partitionBy(cells)).map((rows) => Array.from(rows));
}
