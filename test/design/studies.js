// Small studies with a design, as tables.
import { seeded } from "../kit/data.js";
import { tableOfRecords } from "../kit/designs.js";

/** A table of so many rows, each made by `recordOf(row, random)`. */
export function made(rows, recordOf, seed = 1) {
  const random = seeded(seed);
  return tableOfRecords(Array.from({ length: rows }, (_, row) => recordOf(row, random)));
}

/** What each subject adds to all its rows. */
export const subjectEffect = (subject, seed = 1) => seeded(seed).fork("subject").fork(subject).normal();

/** Patients who differ much, each seen before and after a small gain. */
export const pairs = (count, gain = 1, seed = 1) =>
  made(
    2 * count,
    (row, random) => ({
      patient: `p${row >> 1}`,
      visit: row % 2 ? "after" : "before",
      grip: 10 * subjectEffect(row >> 1, seed) + gain * (row % 2) + 0.5 * random.normal(),
    }),
    seed,
  );

/** Litters of `size` pups, every other one on each diet, which does nothing. */
export const litters = (count, size, seed = 1) =>
  made(
    count * size,
    (row, random) => {
      const litter = Math.floor(row / size);
      return {
        litter: `L${litter}`,
        diet: litter % 2 ? "rich" : "plain",
        mass: subjectEffect(litter, seed) + 0.7 * random.normal(),
      };
    },
    seed,
  );

/** Two series that each remember their past, in two periods. */
export function series(rows, memory, seed = 1) {
  const latest = [0, 0];
  return made(
    rows,
    (row, random) => {
      const [flow, load] = latest.map((before, at) => (latest[at] = memory * before + random.normal()));
      return { day: 10 * row, period: 2 * row < rows ? "old" : "new", flow, load };
    },
    seed,
  );
}
