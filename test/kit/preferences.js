// Seeded preferences, and the statistic written plainly. A comparison is a ranking of two: [winner, loser].
import { run, tableFrom } from "nullbench";

/** `columnsOf` turns the rows into a column for each role. `mix` is a `Random` that mixes the groups' rows. */
function runner(columnsOf) {
  return (test, groups, options = {}, { mix, ...settings } = {}) => {
    const entries = groups.flatMap((rows, index) => rows.map((row) => ({ group: `g${index}`, row })));
    mix?.shuffle(entries);
    const columns = { group: entries.map(({ group }) => group), ...columnsOf(entries.map(({ row }) => row)) };
    const roles = { ...Object.fromEntries(Object.keys(columns).map((name) => [name, name])), levels: ["g0", "g1"] };
    return run(test, tableFrom(columns), { roles, options, diagnostics: false, ...settings });
  };
}

/** Rows are [winner, loser], then optionally a weight, and then the item shown first. */
export const runComparisons = runner((rows) =>
  Object.fromEntries(rows[0].map((_, at) => [["winner", "loser", "weight", "first"][at], rows.map((row) => row[at])])),
);

export const runRankings = runner((lists) => ({ ranking: lists.map((list) => list.join(">")) }));

export const repeated = (count, row) => Array.from({ length: count }, () => row);

/** Plackett-Luce lists of items a, b, …, each of a random `length()` of them. */
export function randomLists(random, count, strengths, length) {
  return Array.from({ length: count }, () =>
    Array.from(random.sample(strengths.length, length()))
      .map((item) => ({ item, time: -Math.log(1 - random.uniform()) / strengths[item] }))
      .sort((a, b) => a.time - b.time)
      .map(({ item }) => String.fromCharCode(97 + item)),
  );
}

export const allPairs = (list) =>
  list.flatMap((winner, place) => list.slice(place + 1).map((loser) => [winner, loser]));

export const plainTerm = (k, x, l, y) =>
  ((x * (x - 1)) / (k * (k - 1)) + (y * (y - 1)) / (l * (l - 1)) - (2 * x * y) / (k * l)) * ((k * l) / (k + l));

/** The usable cells of two groups of comparisons, by name. */
export function plainCells(groups) {
  const cells = new Map();
  groups.forEach((rows, group) => {
    for (const [winner, loser, weight = 1, item = [winner, loser].sort()[0]] of rows) {
      const opponent = item === winner ? loser : winner;
      const key = `${item} ${opponent}`;
      if (!cells.has(key)) cells.set(key, { item, opponent, countX: 0, winsX: 0, countY: 0, winsY: 0 });
      cells.get(key)[`count${"XY"[group]}`] += weight;
      if (item === winner) cells.get(key)[`wins${"XY"[group]}`] += weight;
    }
  });
  return [...cells.keys()]
    .sort()
    .map((key) => cells.get(key))
    .filter(({ countX, countY }) => countX >= 2 && countY >= 2)
    .map((cell) => ({ ...cell, contribution: plainTerm(cell.countX, cell.winsX, cell.countY, cell.winsY) }));
}

export const plainStatistic = (groups) => plainCells(groups).reduce((sum, { contribution }) => sum + contribution, 0);

export const byContribution = (cells) =>
  cells.toSorted((a, b) => (Math.abs(b.contribution - a.contribution) < 1e-9 ? 0 : b.contribution - a.contribution));
