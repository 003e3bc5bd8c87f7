// Two groups that differ by a known amount, under each design. Rows hang together through a hidden standard normal.
import { normalTail } from "../../src/numerics/distributions.ts";
import { tableFrom } from "../../src/table/from.ts";
import { autoregressive, repeat, sum } from "./laws.mjs";

const SHIFT = 0.5;
const SHARES = { x: 0.25, y: 0.1 };

/** Standard normals with a part in common, which has half of their variance. */
function alike(random) {
  const common = random.normal();
  return () => (common + random.normal()) / Math.SQRT2;
}

const independent = (sizeX, sizeY) => (random) =>
  repeat(sizeX + sizeY, (row) => ({ group: row < sizeX ? "x" : "y", z: random.normal() }));

/** `groupsOf(subject)` lists the group of each of its rows. */
const subjects = (count, groupsOf) => (random) =>
  repeat(count, (subject) => {
    const next = alike(random);
    return [...groupsOf(subject)].map((group) => ({ group, unit: `s${subject}`, z: next() }));
  }).flat();

const BATCHES = [
  [20, 5],
  [10, 10],
  [5, 20],
  [8, 12],
];
const offsetOf = (batch) => batch / 2;
const precisions = BATCHES.map(([m, n]) => (m * n) / (m + n));

export const SHIFTED_DESIGNS = {
  "30 + 30 rows": { rows: independent(30, 30) },
  "20 + 80 rows": { rows: independent(20, 80) },
  "25 pairs": { roles: { subject: "unit" }, rows: subjects(25, () => "xy") },
  "15 + 15 subjects, with 2 to 8 rows each": {
    roles: { subject: "unit" },
    rows: subjects(30, (subject) => "xy"[subject % 2].repeat(2 + (subject % 7))),
  },
  "15 pairs, and 15 + 15 subjects seen once": {
    roles: { subject: "unit" },
    rows: subjects(45, (subject) => ["xy", "x", "y"][subject % 3]),
  },
  "4 uneven batches": {
    roles: { strata: ["unit"] },
    meanOffset: sum(precisions.map((precision, batch) => precision * offsetOf(batch))) / sum(precisions),
    rows: (random) =>
      BATCHES.flatMap((sizes, batch) =>
        independent(...sizes)(random).map((row) => ({ ...row, unit: `b${batch}`, offset: offsetOf(batch) })),
      ),
  },
  "25 blocks of 1 + 2 rows": { roles: { strata: ["unit"] }, rows: subjects(25, () => "xyy") },
  "A series of 200 + 200 rows": {
    roles: { series: "unit" },
    rows: (random) => autoregressive(400, 0.6)(random).map((z, unit) => ({ group: unit < 200 ? "x" : "y", unit, z })),
  },
};

const shifted = (valueOf, mean) => ({
  value: ({ group, z, offset = 0 }) => valueOf(z) + offset + (group === "x" ? SHIFT : 0),
  truth: (offset) => ({
    "Difference of means": SHIFT,
    "Difference of medians": SHIFT,
    "Ratio of means": 1 + SHIFT / (mean + offset),
  }),
});

export const SHIFTED_LAWS = {
  exponential: shifted((z) => -Math.log(normalTail(z)), 1),
  "log-normal": shifted(Math.exp, Math.exp(0.5)),
  "yes or no": {
    value: ({ group, z, offset = 0 }) => Number(normalTail(z) < SHARES[group] + offset / 10),
    truth: () => ({ "Difference of shares": SHARES.x - SHARES.y }),
  },
};

/** The `truth` holds each estimate's true value, by its name. */
export function drawShifted({ rows, roles, meanOffset = 0 }, law, random) {
  const made = rows(random);
  const table = tableFrom({
    group: made.map(({ group }) => group),
    value: made.map(law.value),
    ...(roles && { unit: made.map(({ unit }) => unit) }),
  });
  return {
    table,
    roles: { group: "group", levels: ["x", "y"], columns: ["value"], ...roles },
    truth: law.truth(meanOffset),
  };
}
