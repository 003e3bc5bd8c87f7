// Which columns most likely hold preferences, by their names and their first rows.
import { cellsOf, type Column, type Table } from "../../table/table.js";
import { guessCounts } from "../counts.js";
import { guessTwoGroups } from "../two-groups.js";
import type { Roles } from "../types.js";
import { separatorOf } from "./lists.js";
import { wordsOf } from "./matches.js";

const FIRST_ROWS = 200;
const MOST_RANK_COLUMNS = 200;

const WINNER = /\b(?:winner|winning|won|win|preferred|chosen|picked|better)\b/;
const LOSER = /\b(?:loser|losing|lost|lose|loss|rejected|beaten|worse|not (?:preferred|chosen|picked))\b/;
const FIRST = /\b(?:first|home)\b/;
const RESULT = /\b(?:winner|won|preferred|chosen|result|outcome|ftr)\b/;
const RANKING = /\b(?:rank|ranking|ranked|order|ballot|preferences?)\b/;
const SCORE = /score|goal|point|pts|runs|^(?:ft)?[ha]g$/i;
// What tells the names of two sides' columns apart.
const MARKS = ["home away", "home visitor", "left right", "white black", "h a", "a b", "1 2"].map((pair) =>
  pair.split(" "),
);

const headOf = (column: Column) => cellsOf(column, FIRST_ROWS).map((cell) => cell.trim());
const numbersOf = ({ values }: Column) => values?.subarray(0, FIRST_ROWS) ?? new Float64Array();

/** Whether two columns draw on the same names, yet seldom agree in a row. */
function areOpponents(first: Column, second: Column): boolean {
  const [cells, others] = [headOf(first), headOf(second)];
  const known = new Set(cells);
  const shared = others.filter((cell) => cell !== "" && known.has(cell)).length;
  const same = others.filter((cell, row) => cell !== "" && cell === cells[row]).length;
  return first !== second && shared >= others.length / 4 && same <= others.length / 20;
}

/** The pairs of columns that are named alike but for a mark of the side, such as `FTHG` and `FTAG`. */
function twinsAmong(columns: readonly Column[]): [Column, Column][] {
  const named = new Map(columns.map((column) => [column.name.toLowerCase(), column]));
  return MARKS.flatMap(([mark, other]) =>
    [...named].flatMap(([name, column]) =>
      [...name.matchAll(new RegExp(mark, "g"))].flatMap(({ index }): [Column, Column][] => {
        const twin = named.get(name.slice(0, index) + other + name.slice(index + mark.length));
        return twin ? [[column, twin]] : [];
      }),
    ),
  );
}

export function guessSides({ columns }: Table): Column[] | undefined {
  return twinsAmong(columns.filter(({ type }) => type === "text")).find((pair) => areOpponents(...pair));
}

function guessMatches(tables: readonly Table[], minRows: number): Roles | undefined {
  const [{ columns }] = tables;
  const sides = guessSides(tables[0]);
  if (!sides) return undefined;
  const [scores] = twinsAmong(columns.filter(({ name, type }) => type === "number" && SCORE.test(name)));
  const results = columns.filter((column) => RESULT.test(wordsOf(column)));
  const winner = results.find(({ type }) => type === "text");
  if (!scores && !winner) return undefined;
  const weight = guessCounts(tables[0]);
  return {
    ...guessTwoGroups(tables, [...sides, ...(scores ?? []), ...results, weight], minRows),
    sides: sides.map(({ name }) => name),
    ...(scores ? { scores: scores.map(({ name }) => name) } : { winner: winner!.name }),
    ...(weight && { weight: weight.name }),
  };
}

export function guessComparisons(tables: readonly Table[], minRows: number): Roles {
  if (tables.length === 0) return {};
  const { columns } = tables[0];
  const textFirst = columns.toSorted((a, b) => Number(b.type === "text") - Number(a.type === "text"));
  const namedLoser = textFirst.find((column) => LOSER.test(wordsOf(column)));
  const namedWinner = textFirst.find((column) => WINNER.test(wordsOf(column)) && !LOSER.test(wordsOf(column)));
  const matches = namedWinner && namedLoser ? undefined : guessMatches(tables, minRows);
  if (matches) return matches;
  // Contents alone cannot tell a winner and a loser from a home side and an away side, so one name must say it.
  const opponentOf = (named?: Column) => named && textFirst.find((column) => areOpponents(named, column));
  const winner = namedWinner ?? opponentOf(namedLoser);
  const loser = namedLoser ?? opponentOf(namedWinner);

  const weight = guessCounts(tables[0]);
  const sides = winner && loser ? [headOf(winner), headOf(loser)] : [];
  const first = columns.find(
    (column) =>
      FIRST.test(wordsOf(column)) &&
      column !== winner &&
      column !== loser &&
      headOf(column).every((cell, row) => sides.some((side) => side[row] === cell)),
  );
  const found = Object.entries({ winner, loser, weight, first });
  return {
    ...guessTwoGroups(tables, [winner, loser, weight, first], minRows),
    ...Object.fromEntries(found.flatMap(([role, column]) => (column ? [[role, column.name]] : []))),
  };
}

export function guessRankingCells(tables: readonly Table[], minRows: number): Roles {
  const ranking = tables[0]?.columns.find((column) => {
    const cells = column.type === "text" ? headOf(column).filter((cell) => cell !== "") : [];
    // Other separators also stand in addresses and tags, so there the name must say it.
    const mark = RANKING.test(wordsOf(column)) ? separatorOf(cells) : undefined;
    return cells.filter((cell) => (mark ? cell.includes(mark) : /[^>]>[^>]/.test(cell))).length > cells.length / 2;
  });
  const weight = ranking && guessCounts(tables[0]);
  return {
    ...guessTwoGroups(tables, [ranking, weight], minRows),
    ...(ranking && { ranking: ranking.name }),
    ...(weight && { weight: weight.name }),
  };
}

export function guessRankColumns(tables: readonly Table[], minRows: number): Roles {
  const weight = tables.length > 0 ? guessCounts(tables[0]) : undefined;
  const numeric = tables[0]?.columns.filter((column) => column.type === "number" && column !== weight) ?? [];
  const couldRank = (column: Column, most: number) =>
    numbersOf(column).every((rank) => Number.isNaN(rank) || (Number.isInteger(rank) && rank >= 1 && rank <= most));
  const candidates = numeric.filter((column) => couldRank(column, numeric.length));
  const columns =
    candidates.length > MOST_RANK_COLUMNS ? [] : shareRanks(candidates) ? candidates : withoutTies(candidates);
  if (columns.length < 2 || !columns.every((column) => couldRank(column, columns.length))) return {};
  return {
    ...guessTwoGroups(tables, [...columns, weight], minRows),
    columns: columns.map(({ name }) => name),
    ...(weight && { weight: weight.name }),
  };
}

/** Whether every row counts as 1, 2, 2, 4 does, which ratings do not. */
function shareRanks(columns: readonly Column[]): boolean {
  const ranks = columns.map(numbersOf);
  const fits = (rank: number, row: number) =>
    Number.isNaN(rank) || rank === 1 + ranks.filter((other) => other[row] < rank).length;
  return ranks.length > 2 && ranks.every((own) => own.every(fits));
}

/** Ranks seldom tie within a row, while a rating or a group's number beside them often does. */
function withoutTies(candidates: readonly Column[]): Column[] {
  const ranks = candidates.map(numbersOf);
  const ties = ranks.map((own) =>
    ranks.map((other) => (own === other ? 0 : own.reduce((sum, rank, row) => sum + Number(rank === other[row]), 0))),
  );
  const kept = candidates.map((_, index) => index);
  for (;;) {
    const totals = kept.map((own) => kept.reduce((sum, other) => sum + ties[own][other], 0));
    const most = Math.max(0, ...totals);
    if (most <= (ranks[0]?.length ?? 0) / 20) return kept.map((index) => candidates[index]);
    kept.splice(totals.indexOf(most), 1);
  }
}

/** Whether each row seems to be a match between two sides, with its result. Such rows are no measurements and no edges. */
export const holdsMatches = (tables: readonly Table[]): boolean => guessComparisons(tables, 1).sides !== undefined;
