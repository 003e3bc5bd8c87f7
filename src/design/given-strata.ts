// Shuffling that leaves the given columns' effects as they are.
import type { Random } from "../numerics/random.js";
import { Refusal } from "../refusal.js";
import { remedied } from "../remedy.js";
import { counted } from "../wording.js";

// In smaller sets, so many rows keep their partners that a real effect survives the shuffle.
const FEWEST_ON_AVERAGE = 10;

/** The sets of rows that agree in every given column. With no such column, all rows are one set. */
export function strataOf(rows: number, given: readonly Float64Array[]): number[][] {
  const strata = new Map<string, number[]>();
  for (let row = 0; row < rows; row++) {
    const key = given.map((values) => values[row]).join();
    if (!strata.get(key)?.push(row)) strata.set(key, [row]);
  }
  if (given.length === 0 || rows >= FEWEST_ON_AVERAGE * strata.size) return [...strata.values()];
  throw new Refusal(
    remedied(
      `Only rows that agree in the --given columns can be shuffled, and the ${counted(rows, "row")} have ` +
        `${counted(strata.size, "different value")} there.`,
      {
        words: `cut those columns into bands of ${FEWEST_ON_AVERAGE} rows or more, or leave out --given`,
        offers: [{ roles: { given: null } }],
      },
    ),
  );
}

/** For each row, the row of its own set that takes its place. */
export function shuffleWithin(strata: readonly (readonly number[])[], random: Random): Int32Array {
  const order = new Int32Array(strata.reduce((rows, { length }) => rows + length, 0));
  for (const rows of strata) random.shuffle([...rows]).forEach((row, place) => (order[rows[place]] = row));
  return order;
}
