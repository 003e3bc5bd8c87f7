// A table of 30 mixed columns with an identifier and a date, and the kinds of damage that a drift gate must catch.
import { exponential, logNormal, normal, pick, poisson, rating, repeat } from "./laws.mjs";

const label = (prefix, weights) => (random) => `${prefix}${pick(random, weights)}`;
const sometimes = (share, law) => (random) => (random.uniform() < share ? null : law(random));

const LAWS = [
  normal,
  logNormal,
  rating,
  (random) => poisson(random, 0.7),
  sometimes(0.1, exponential),
  label("kind", [6, 3, 1]),
  label(
    "town",
    repeat(15, (place) => 1 / (place + 1) ** 2),
  ),
  (random) => (random.uniform() < 0.07 ? "yes" : "no"),
];

/** The loans from number `first` on. `relation` is the correlation of debt and assets. */
export function loans(random, count, { first = 0, relation = 0.6 } = {}) {
  return repeat(count, (row) => {
    const debt = normal(random);
    return {
      loan_id: 1000 + first + row,
      issued: new Date(Date.UTC(2024, 0, 1 + ((first + row) % 700))),
      income: Math.round(40_000 * Math.exp(normal(random) / 2)),
      grade: "ABCDE"[pick(random, [3, 4, 2, 1, 0.3])],
      debt,
      assets: relation * debt + Math.sqrt(1 - relation ** 2) * normal(random),
      ...Object.fromEntries(repeat(26, (column) => [`c${column}`, LAWS[column % LAWS.length](random)])),
    };
  });
}

const fresh = (change) => (random, old) =>
  loans(random, old.length, { first: old.length }).map((row) => change(row, random));
const failed =
  (name, kind) =>
  ({ checks }) =>
    checks.some((check) => check.reject && check.name === name && check.kind === kind);

/** For each, the new version from the old one, and whether a result has caught and named the damage. */
export const DAMAGE = {
  "Every category overwritten": { make: fresh((row) => ({ ...row, grade: "Z" })), isNamed: failed("grade", "values") },
  "60% of incomes blank": {
    make: fresh((row, random) => ({ ...row, income: random.uniform() < 0.6 ? null : row.income })),
    isNamed: failed("income", "missing"),
  },
  "The income column removed": {
    make: fresh((row) => Object.fromEntries(Object.entries(row).filter(([name]) => name !== "income"))),
    isNamed: ({ reject, schema }) => reject && schema.removed.join() === "income",
  },
  "Incomes turned into text": {
    make: fresh((row) => ({ ...row, income: row.income > 40_000 ? "high" : "low" })),
    isNamed: ({ reject, schema }) => reject && schema.retyped.join() === "income",
  },
  "30 plainly different rows appended": {
    make: (random, old) => [
      ...old,
      ...loans(random, 30, { first: old.length }).map((row) => ({ ...row, income: 5 * row.income })),
    ],
    isNamed: failed("income", "values"),
  },
  "30 incomes edited": {
    make: (_, old) => old.map((row, at) => (at % 7 === 0 && at < 210 ? { ...row, income: row.income / 100 } : row)),
    isNamed: failed("income", "values"),
  },
  "A correlation of 0.6 gone": {
    make: (random, old) => loans(random, old.length, { first: old.length, relation: 0 }),
    isNamed: ({ checks }) =>
      checks.some(({ kind, reject, sentence }) => kind === "joint" && reject && /"debt" and "assets"/.test(sentence)),
  },
};

/** New versions in which nothing has drifted. */
export const CLEAN = {
  "A fresh sample": fresh((row) => row),
  "30 like rows appended": (random, old) => [...old, ...loans(random, 30, { first: old.length })],
};
