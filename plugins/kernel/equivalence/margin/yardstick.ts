// A margin as a shift in the data's own units, and the margins that mean nothing.
import { type Context, formatNumber, largestIndices, listed, quoted, Refusal } from "nullbench/plugin";
import { statedVector } from "../../reference-model/parameters.js";

/** What a test's distance makes of a plain shift. Shifts and spreads are in the columns' own units. */
export interface Yardstick {
  readonly columns: readonly string[];
  /** For each column, a shift that the distance sees plainly but not fully. 0 for a column that it cannot see. */
  readonly units: Float64Array;
  /** How far one side spreads in each column. */
  readonly spreads: Float64Array;
  /** Whether the two sides lie so far apart that they hardly overlap. */
  readonly isApart: boolean;
  /** The distance that a shift along one column gives. */
  distanceAt(column: number, shift: number): number;
  /** Present if the distance that a huge shift would give is not `distanceAt`'s, since the bandwidth would grow with it. */
  readonly farDistance?: number;
}

/** Without a `shift`, none is large enough. */
export type ColumnShift = Readonly<{ column: string; shift?: number }>;

const MOST_NAMED = 3;
const MOST_WEIGHED = 50;
const FAR = 2 ** 24;
const HALVINGS = 8;

// Shifts in spreads: from the first on, two laws hardly overlap, and from the second on no margin was meant to allow it.
const APART = 3;
const ABSURD = 10;

/** The length of a vector in the columns' units, as the test sees it. */
const lengthIn = (units: Float64Array, vector: Float64Array) =>
  vector.reduce((length, entry, k) => (units[k] > 0 ? Math.hypot(length, entry / units[k]) : length), 0);

/** For a yardstick's `isApart`, from the gaps between the two sides' centres. */
export const liesApart = (gaps: Float64Array, spreads: Float64Array, units: Float64Array): boolean =>
  lengthIn(units, gaps) > APART * lengthIn(units, spreads);

/** The columns in which a shift hides best, in their own order. */
const widestColumns = ({ units, spreads }: Yardstick) =>
  largestIndices(
    spreads.map((spread, k) => (units[k] > 0 ? spread : -1)),
    MOST_NAMED,
  )
    .filter((k) => units[k] > 0)
    .sort((a, b) => a - b);

/** The least shift that reaches the margin. */
function shiftFor(yardstick: Yardstick, column: number, margin: number): number | undefined {
  const unit = yardstick.units[column];
  const reaches = (multiple: number) => yardstick.distanceAt(column, multiple * unit) > margin;
  let high = 1;
  while (!reaches(high)) if ((high *= 2) > FAR) return undefined;
  if (high === 1) while (high > 1 / FAR && reaches(high / 2)) high /= 2;
  // So near 0, the distance is in proportion to the shift.
  if (high === 1 / FAR) return (high * unit * margin) / yardstick.distanceAt(column, high * unit);
  let low = high / 2;
  for (let step = 0; step < HALVINGS; step++) {
    if (reaches((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return (unit * (low + high)) / 2;
}

export const shiftsFor = (yardstick: Yardstick, margin: number): ColumnShift[] =>
  widestColumns(yardstick).map((k) => ({ column: yardstick.columns[k], shift: shiftFor(yardstick, k, margin) }));

/** The widest margin that none of the shifts would pass, and the shift that sets it. */
export function marginFor(yardstick: Yardstick, stated: readonly number[]): { margin: number; shifts: ColumnShift[] } {
  const { columns, units, spreads } = yardstick;
  const shifts = statedVector("shift", stated, columns.length);
  const weighed = largestIndices(
    shifts.map((shift, k) => spreads[k] / shift),
    MOST_WEIGHED,
  ).filter((k) => units[k] > 0);
  const margins = weighed.map((k) => yardstick.distanceAt(k, Math.min(shifts[k], FAR * units[k])));
  const margin = Math.min(...margins);
  const column = weighed[margins.indexOf(margin)];
  if (margin > 0) return { margin, shifts: [{ column: columns[column], shift: shifts[column] }] };
  throw new Refusal("The option shift is too small for the kernel to see. Give it in the columns' own units.");
}

/** To follow "a margin of 0.2". */
export function describeShifts(shifts: readonly ColumnShift[], { columns }: Yardstick, isStated: boolean): string {
  if (isStated) {
    const [{ column, shift }] = shifts;
    return `set by a shift of ${shift} in ${quoted(column)}`;
  }
  if (shifts.every(({ shift }) => shift === undefined)) return "which is more than any shift would give";
  const named = shifts.map(
    ({ column, shift }) => `${shift === undefined ? "any size" : formatNumber(shift, 2)} in ${quoted(column)}`,
  );
  const others = columns.length > MOST_NAMED ? ", among others" : "";
  return `which is as much as a shift of about ${listed(named, "or")}${others}`;
}

/** A margin, as the checks on it need it. */
export interface Allowance {
  /** No estimate above this would pass. */
  readonly room: number;
  readonly discrepancy: number;
  /** How messages name the margin, and say how to narrow it. */
  readonly subject: string;
  readonly remedy: string;
}

/** Under a bounded kernel, and under a model with heavy tails, the distance does not grow without end. */
export function checkAgainstHugeShifts(yardstick: Yardstick, allowance: Allowance, { warn }: Context): void {
  const { room, discrepancy, subject, remedy } = allowance;
  const columns = widestColumns(yardstick);
  const atFar = columns.map((k) => yardstick.distanceAt(k, FAR * yardstick.units[k]));
  const far = Math.min(...atFar, yardstick.farDistance ?? Infinity);
  if (room < far) return;
  const wouldPass = discrepancy < room;
  if (wouldPass && columns.every((k) => shiftFor(yardstick, k, room) === undefined))
    throw new Refusal(
      `${subject} is so wide that anything would pass: no shift, however large, gives so great a distance. ${remedy}`,
    );
  const blindness = `${subject} lets even a huge shift pass, because that gives a distance of only ${formatNumber(far, 2)}`;
  if (wouldPass && yardstick.isApart) throw new Refusal(`${blindness}, and these data do lie far apart. ${remedy}`);
  warn(`${blindness}. ${remedy}`);
}

/** A margin that was typed as a distance may allow far more than was meant. */
export function checkAgainstSpread(
  yardstick: Yardstick,
  shifts: readonly ColumnShift[],
  allowance: Allowance,
  { warn }: Context,
): void {
  const { columns, units, spreads } = yardstick;
  const allowed = Math.min(...shifts.map(({ column, shift = Infinity }) => shift / units[columns.indexOf(column)]));
  const times = allowed / lengthIn(units, spreads);
  if (!(times > APART && times < Infinity)) return;
  const width = `${allowance.subject} allows a shift of ${formatNumber(times, 2)} times the spread`;
  if (times > ABSURD && allowance.discrepancy < allowance.room)
    throw new Refusal(`${width}, so nearly anything would pass. ${allowance.remedy}`);
  warn(`${width}, so even laws that hardly overlap would pass. ${allowance.remedy}`);
}
