// What the tests of dependence at several bandwidths on ranks share.
import {
  benjaminiHochberg,
  type Context,
  type Draws,
  formatCount,
  formatNumber,
  options,
  permutationPValue,
  Refusal,
  remedied,
  type Resampled,
  resamplingPValue,
  sum,
} from "nullbench/plugin";

export const rankBandwidthOption = () =>
  options.numbers({
    default: "auto",
    words: ["auto", "median"],
    above: 0,
    label: "Scale of likeness",
    help: "How far apart two ranks can be and still look alike. It is on the scale of ranks divided by the number of rows. auto tries a wide one and narrower ones. median is the wide one alone, which is best for a relation that only rises or falls.",
  });

export const aggregateOption = () =>
  options.choice(["max", "sum", "fdr"], {
    default: "max",
    label: "How scales are combined",
    help: "How the evidence from several scales is combined. It takes the largest dependence, their sum, or their p-values by Benjamini and Hochberg's rule.",
  });

// What is left of a difference of numbers near 1 has too few digits below this.
const LEAST_CEILING = 1e-7;

/** `ceilings` are what the squared MMD is divided by at each bandwidth. */
export function checkRankBandwidths(
  bandwidths: readonly number[],
  ceilings: readonly number[],
  rows: number,
  { warn }: Pick<Context, "warn">,
): void {
  const wide = bandwidths.find((_, scale) => !(ceilings[scale] > LEAST_CEILING));
  if (wide !== undefined) {
    throw new Refusal(
      remedied(
        `A bandwidth of ${wide} cannot tell ranks apart: it is on the scale of ranks divided by the number of rows, from 0 to 1.`,
        { options: { bandwidth: "auto" } },
      ),
    );
  }
  const narrow = bandwidths.find((bandwidth) => bandwidth < 1 / rows);
  if (narrow !== undefined) {
    warn(
      `The bandwidth ${formatNumber(narrow, 2)} is below the step between two ranks, 1/${formatCount(rows)}. There the dependence is near 1 for any data.`,
    );
  }
}

/** With few distinct values, many draws tie with the data. */
export const DEPENDENCE_TOLERANCE = 1e-9;

/** Each bandwidth's own p-value. `permuted` holds, for each draw, a value for each bandwidth. */
export function scalePValues(observed: readonly number[], permuted: readonly (readonly number[])[]): number[] {
  return observed.map((statistic, scale) =>
    resamplingPValue(
      { statistic, nullDraws: Float64Array.from(permuted, (draw) => draw[scale]) },
      DEPENDENCE_TOLERANCE,
    ),
  );
}

export function combineScales(
  aggregate: "max" | "sum" | "fdr",
  observed: readonly number[],
  permuted: readonly (readonly number[])[],
  draws: Draws,
  context: Pick<Context, "alpha" | "warn">,
): { resampled: Resampled; pValue: number; pValues: number[] } {
  const combined = (values: readonly number[]) => (aggregate === "sum" ? sum(values) : Math.max(...values));
  const resampled = { statistic: combined(observed), nullDraws: Float64Array.from(permuted, combined) };
  const pValues = scalePValues(observed, permuted);
  const counted = permutationPValue(resampled, draws, context, DEPENDENCE_TOLERANCE);
  return { resampled, pValues, pValue: aggregate === "fdr" ? Math.min(...benjaminiHochberg(pValues)) : counted };
}
