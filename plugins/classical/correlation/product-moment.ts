// Pearson's coefficient, and Spearman's, which is Pearson's of the ranks.
import {
  clamp,
  dot,
  mean,
  midRanks,
  orthonormalBasis,
  quoted,
  Refusal,
  residualOf,
  standardDeviation,
} from "nullbench/plugin";
import { chooseCalibration, exactIf, requireQuickExact } from "../laws/calibration.js";
import { type Alternative, studentPValue, towards } from "../laws/sides.js";
import { centredRanks } from "../ordering/rank-scores.js";
import { type Coefficient, fisherInterval, type Settings } from "./coefficient.js";

const MOST_EXACT_ROWS = 9;
// A residual with less than this share of its column's length is rounding.
const EXPLAINED = 1e-10;

export interface Columns {
  readonly names: readonly string[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly given: readonly Float64Array[];
}

/** With mean 0 and length 1, or all 0 if it is constant. */
function normalized(values: Float64Array): Float64Array {
  const [centre, length] = [mean(values), standardDeviation(values, 1) || 1];
  const scaled = values.map((value) => (value - centre) / length);
  // Far from 0 the mean itself is rounded, which would leave a constant that no given column explains.
  const rest = mean(scaled);
  return scaled.map((value) => value - rest);
}

/** What the given columns leave of x and y, at length 1, and how many rows' worth of freedom that has. */
export function residualsOf({ names, x, y, given }: Columns) {
  const basis = orthonormalBasis(given.map(normalized));
  const rows = x.length - basis.length;
  if (rows < 4)
    throw new Refusal(
      `With ${basis.length} given columns this test needs at least ${basis.length + 4} rows, and has ${x.length}. Give fewer, or add rows.`,
    );
  const [u, v] = [x, y].map((column, place) => {
    if (basis.length === 0) return normalized(column);
    const residual = residualOf(normalized(column), basis);
    if (Math.sqrt(dot(residual, residual)) > EXPLAINED) return normalized(residual);
    throw new Refusal(
      `The given columns explain all of ${quoted(names[place])}, so nothing of it is left to correlate. Leave some of them out.`,
    );
  });
  return { u, v, rows };
}

function correlate(columns: Columns, settings: Settings, varianceFactor: (r: number) => number): Coefficient {
  const { u, v, rows } = residualsOf(columns);
  const value = clamp(dot(u, v), -1, 1);
  // 1 - r², from the residuals, since r may be too near 1 to subtract.
  const rest = v.map((entry, row) => entry - value * u[row]);
  const df = rows - 2;
  const t = value * Math.sqrt(df / Math.max(dot(rest, rest), Number.EPSILON ** 2));
  const interval = fisherInterval(value, varianceFactor(value) / (rows - 3), settings);
  return { value, df, pValue: studentPValue(t, df, settings.alternative), interval };
}

export const pearson = (columns: Columns, settings: Settings): Coefficient => correlate(columns, settings, () => 1);

/** The variance of r that the rows themselves show, over the one that normal columns would give it. */
export function varianceInflation(columns: Columns): number {
  const { u, v } = residualsOf(columns);
  const r = dot(u, v);
  const influences = u.map((x, row) => x * v[row] - (r * (x * x + v[row] * v[row])) / 2);
  return (u.length * dot(influences, influences)) / Math.max(1e-12, 1 - r * r) ** 2;
}

/** The share of all orders of `y` whose products with `x` add up to as much. Centred midranks make the sums exact. */
function shareOfOrders(x: Float64Array, y: Float64Array, alternative: Alternative): number {
  const orders = x.reduce((product, _, at) => product * (at + 1), 1);
  requireQuickExact(30 * orders);
  const observed = towards(alternative, dot(x, y));
  function reaching(place: number, used: number, total: number): number {
    if (place === x.length) return Number(towards(alternative, total) >= observed);
    let count = 0;
    for (let next = 0; next < y.length; next++)
      if (!(used & (1 << next))) count += reaching(place + 1, used | (1 << next), total + x[place] * y[next]);
    return count;
  }
  return reaching(0, 0, 0) / orders;
}

export const ranked = ({ names, x, y, given }: Columns): Columns => ({
  names,
  x: midRanks(x),
  y: midRanks(y),
  given: given.map(midRanks),
});

export function spearman(columns: Columns, settings: Settings): Coefficient {
  const { x, y, given } = columns;
  const calibration =
    given.length > 0
      ? chooseCalibration(settings.calibration, ["asymptotic"], "A partial correlation")
      : chooseCalibration(settings.calibration, exactIf(x.length <= MOST_EXACT_ROWS), "Spearman's correlation");
  // Bonett and Wright's variance.
  const found = { ...correlate(ranked(columns), settings, (r) => 1 + (r * r) / 2), calibration };
  return calibration === "exact"
    ? { ...found, pValue: shareOfOrders(centredRanks(x), centredRanks(y), settings.alternative) }
    : found;
}
