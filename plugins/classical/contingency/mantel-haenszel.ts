// The Cochran-Mantel-Haenszel test of general association, over one table for each stratum.
import { addScaled, type Context, counted, type Effect, Refusal } from "nullbench/plugin";
import { chooseCalibration } from "../laws/calibration.js";
import { normalInterval, type Sides } from "../laws/sides.js";
import { curvePValue } from "./independent.js";
import { type Counts, type Finding, isTwoByTwo, marginsOf, oddsRatio, type Settings } from "./table.js";

const MOST_DF = 400;
// A cell with less than this share of its variance left follows from the cells before it.
const DEPENDENT = 1e-9;

/** Over all cells but those of the last row and column: the counts less their means, and their covariance. */
function momentsOf(strata: Iterable<Counts>, pooled: Counts) {
  const cells = pooled.slice(1).flatMap((row, i) => row.slice(1).map((_, j) => [i, j]));
  if (cells.length > MOST_DF)
    throw new Refusal(
      `A table of ${pooled.length} x ${pooled[0].length} is too large to test within strata or subjects. Merge some labels, or choose fewer groups.`,
    );
  const [excess, covariance] = [new Float64Array(cells.length), cells.map(() => new Float64Array(cells.length))];
  let lone = 0;
  for (const counts of strata) {
    const { rows, columns, total } = marginsOf(counts);
    if (total < 2) {
      lone++;
      continue;
    }
    cells.forEach(([i, j], cell) => {
      excess[cell] += counts[i][j] - (rows[i] * columns[j]) / total;
      const factor = (rows[i] * columns[j]) / (total * total * (total - 1));
      if (factor === 0) return;
      cells.forEach(([k, l], other) => {
        covariance[cell][other] += factor * ((i === k ? total : 0) - rows[k]) * ((j === l ? total : 0) - columns[l]);
      });
    });
  }
  return { excess, covariance, lone };
}

/** The quadratic form and its rank, by elimination, which overwrites both arguments. */
function quadraticForm(excess: Float64Array, covariance: readonly Float64Array[]) {
  const variances = covariance.map((row, cell) => row[cell]);
  let [value, df] = [0, 0];
  covariance.forEach((row, cell) => {
    if (row[cell] <= DEPENDENT * variances[cell]) return;
    value += excess[cell] ** 2 / row[cell];
    df++;
    for (let later = cell + 1; later < excess.length; later++) {
      const factor = row[later] / row[cell];
      excess[later] -= factor * excess[cell];
      addScaled(covariance[later], row, -factor);
    }
  });
  return { value, df };
}

/** With Robins, Breslow and Greenland's interval. There is none if it is 0 or infinite. */
function commonOddsRatio(strata: Iterable<Counts>, sides: Sides): Effect | undefined {
  let [r, s, pr, mixed, qs] = [0, 0, 0, 0, 0];
  for (const [[a, b], [c, d]] of strata) {
    const total = a + b + c + d;
    const [ownR, ownS, p, q] = [a * d, b * c, a + d, b + c].map((value) => value / total);
    [r, s, pr, mixed, qs] = [r + ownR, s + ownS, pr + p * ownR, mixed + p * ownS + q * ownR, qs + q * ownS];
  }
  if (r * s === 0) return undefined;
  const error = Math.sqrt((pr / (r * r) + mixed / (r * s) + qs / (s * s)) / 2);
  return oddsRatio("Common odds ratio", r / s, normalInterval(Math.log(r / s), error, sides, Math.exp));
}

export function mantelHaenszel(
  strata: Iterable<Counts>,
  pooled: Counts,
  settings: Settings,
  { warn }: Pick<Context, "warn">,
): Finding {
  const calibration = chooseCalibration(settings.calibration, ["asymptotic"], "The Cochran-Mantel-Haenszel test");
  const { excess, covariance, lone } = momentsOf(strata, pooled);
  if (lone > 0) warn(`Left out ${counted(lone, "stratum", "strata")} of one row, in which nothing can be compared.`);
  const [first, variance] = [excess[0], covariance[0][0]];
  const { value, df } = quadraticForm(excess, covariance);
  if (df === 0)
    throw new Refusal(
      "No stratum or subject has both two groups and two categories, so there is nothing to compare within them. Choose other strata, or add data.",
    );
  const isCorrected = isTwoByTwo(pooled) && settings.correction && Math.abs(first) >= 0.5;
  const statistic = isCorrected ? (Math.abs(first) - 0.5) ** 2 / variance : value;
  const effect = isTwoByTwo(pooled) ? commonOddsRatio(strata, settings) : undefined;
  if (isTwoByTwo(pooled) && !effect)
    warn(
      "The common odds ratio is 0 or infinite, because every stratum has a count of 0 on the same diagonal. No effect is given.",
    );
  return {
    statistic,
    pValue: curvePValue(statistic, df, first, settings.alternative),
    effect,
    details: { method: "cochran-mantel-haenszel", calibration, df },
  };
}
