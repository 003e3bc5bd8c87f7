// Which columns most likely hold preferences, by their names and their first rows.
import { cellsOf, type Column, type Table } from "../../table/table.js";
import { holdsQuantities } from "../../table/yes-no.js";
import { guessTwoGroups } from "../two-groups.js";
import type { Roles } from "../types.js";

const FIRST_ROWS = 200;
const MOST_RANK_COLUMNS = 200;

const WINNER = /\b(?:winner|winning|won|win|preferred|chosen|picked|better)\b/;
const LOSER = /\b(?:loser|losing|lost|lose|loss|rejected|beaten|worse|not (?:preferred|chosen|picked))\b/;
const COUNT = /^(?:count|times|n|freq|frequency|tally|weight)$/;
const FIRST = /\b(?:first|home)\b/;

const wordsOf = ({ name }: Column) =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[_.-]+/g, " ")
    .toLowerCase();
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

export function guessComparisons(tables: readonly Table[], minRows: number): Roles {
  if (tables.length === 0) return {};
  const { columns } = tables[0];
  const textFirst = columns.toSorted((a, b) => Number(b.type === "text") - Number(a.type === "text"));
  const namedLoser = textFirst.find((column) => LOSER.test(wordsOf(column)));
  const namedWinner = textFirst.find((column) => WINNER.test(wordsOf(column)) && !LOSER.test(wordsOf(column)));
  // Contents alone cannot tell a winner and a loser from a home side and an away side, so one name must say it.
  const opponentOf = (named?: Column) => named && textFirst.find((column) => areOpponents(named, column));
  const winner = namedWinner ?? opponentOf(namedLoser);
  const loser = namedLoser ?? opponentOf(namedWinner);

  const weight = columns.find(
    (column) =>
      COUNT.test(wordsOf(column)) &&
      holdsQuantities(column) &&
      numbersOf(column).every((value) => Number.isInteger(value) && value >= 0),
  );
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
    return cells.filter((cell) => /[^>]>[^>]/.test(cell)).length > cells.length / 2;
  });
  return { ...guessTwoGroups(tables, [ranking], minRows), ...(ranking && { ranking: ranking.name }) };
}

export function guessRankColumns(tables: readonly Table[], minRows: number): Roles {
  const numeric = tables[0]?.columns.filter(({ type }) => type === "number") ?? [];
  const couldRank = (column: Column, most: number) =>
    numbersOf(column).every((rank) => Number.isNaN(rank) || (Number.isInteger(rank) && rank >= 1 && rank <= most));
  const candidates = numeric.filter((column) => couldRank(column, numeric.length));
  const columns = candidates.length > MOST_RANK_COLUMNS ? [] : withoutTies(candidates);
  if (columns.length < 2 || !columns.every((column) => couldRank(column, columns.length))) return {};
  return { ...guessTwoGroups(tables, columns, minRows), columns: columns.map(({ name }) => name) };
}

/** Ranks never tie within a row, while a rating or a group's number beside them often does. */
function withoutTies(candidates: readonly Column[]): Column[] {
  const ranks = candidates.map(numbersOf);
  const ties = ranks.map((own) =>
    ranks.map((other) => (own === other ? 0 : own.reduce((sum, rank, row) => sum + Number(rank === other[row]), 0))),
  );
  const kept = candidates.map((_, index) => index);
  for (;;) {
    const totals = kept.map((own) => kept.reduce((sum, other) => sum + ties[own][other], 0));
    const most = Math.max(0, ...totals);
    // A slip in a row or two is left for the run to refuse with its line.
    if (most <= (ranks[0]?.length ?? 0) / 20) return kept.map((index) => candidates[index]);
    kept.splice(totals.indexOf(most), 1);
  }
}
