// Rows that name two sides, and give the result as scores or as a winner.
import type { Field } from "../../geometry/coding.js";
import { Refusal } from "../../refusal.js";
import { findColumn } from "../../table/find-column.js";
import { readLabels } from "../../table/read-labels.js";
import { looseKey } from "../../table/spelling.js";
import { type Column, refusalAtRow, type Table } from "../../table/table.js";
import { listedInQuotes, quoted } from "../../wording.js";
import { type LabelField, labelField } from "../networks/nodes.js";
import { readNumbers } from "../read-numbers.js";
import { namesIn } from "../roles.js";
import type { InputRequest } from "../types.js";

/** Which side won, by its place among the two. */
export type Outcome = 0 | 1 | "draw";

export interface Matches {
  readonly sides: readonly LabelField[];
  /** The further cells that a row needs. */
  readonly scores: readonly Extract<Field, { values: Float64Array }>[];
  readonly outcomeAt: (row: number) => Outcome;
}

const DRAW = /^(?:draw|drawn|tie|tied)(?![\p{L}\d])/u;

/** A name's words in small letters: `HomeTeam` is "home team". */
export const wordsOf = ({ name }: Column): string =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[_.-]+/g, " ")
    .toLowerCase();

/** What a label says if it is no item: a side's column, a word that only that column's name has, or a draw. */
function meaningOf(label: string, columns: readonly Column[]): Outcome | undefined {
  const key = looseKey(label);
  const words = columns.map((column) => wordsOf(column).split(" "));
  const isLeague = ["home", "away"].every((word) => words.flat().includes(word));
  const word = (isLeague && { h: "home", a: "away", d: "draw" }[key]) || key;
  const named = columns.map(({ name }, side) => looseKey(name) === key || words[side].includes(word));
  if (named[0] !== named[1]) return named[0] ? 0 : 1;
  return DRAW.test(word) ? "draw" : undefined;
}

function outcomesByWinner(table: Table, sides: readonly LabelField[], column: Column): Matches["outcomeAt"] {
  const { codes, levels } = readLabels(table, column);
  const columns = sides.map((side) => side.column);
  const meanings = levels.map((label) => meaningOf(label, columns));
  const namesAt = (row: number) => sides.map(({ labels }) => labels.levels[labels.codes[row]]);
  const sideNamedAt = (row: number) => namesAt(row).indexOf(levels[codes[row]]) as 0 | 1 | -1;
  // An item may be called as a side is, such as "A". The whole column tells which is meant.
  const namesColumns = codes.every((code) => code < 0 || meanings[code] !== undefined);
  const namesItems = codes.every((code, row) => code < 0 || meanings[code] === "draw" || sideNamedAt(row) >= 0);
  const items = new Set(sides.flatMap(({ labels }) => labels.levels));
  return (row) => {
    if (codes[row] < 0) return "draw";
    const [label, meaning, side] = [levels[codes[row]], meanings[codes[row]], sideNamedAt(row)];
    if (namesColumns && !namesItems) return meaning!;
    if (side !== -1) return side;
    if (meaning !== undefined && !items.has(label)) return meaning;
    const ways = listedInQuotes([...namesAt(row), ...columns.map(({ name }) => name), "draw"], "or");
    throw refusalAtRow(
      table,
      row,
      `the winner ${quoted(label)} in column ${quoted(column.name)} is neither side. Write ${ways} there, or give the result with --scores A,B.`,
    );
  };
}

export function readMatches(table: Table, { roles, warn }: InputRequest): Matches {
  const [sides, scores] = (["sides", "scores"] as const).map((role) => {
    const names = namesIn(roles[role]);
    if (names.length === 0 || names.length === 2) return names;
    throw new Refusal(`--${role} takes two columns, one for each side, but got ${listedInQuotes(names)}.`);
  });
  const read = {
    sides: sides.map((name) => labelField(table, name)),
    scores: scores.map((name) => readNumbers(table, findColumn(table, name), "scores", warn)),
  };
  if (scores.length === 0)
    return { ...read, outcomeAt: outcomesByWinner(table, read.sides, findColumn(table, String(roles.winner))) };
  const [own, other] = read.scores.map(({ values }) => values);
  return { ...read, outcomeAt: (row) => (own[row] === other[row] ? "draw" : own[row] > other[row] ? 0 : 1) };
}

/** Rows that name the winner and then the loser are matches that the first side always wins. */
export function readWinsAndLosses(table: Table, { roles }: InputRequest): Matches {
  const sides = [roles.winner, roles.loser].map((name) => labelField(table, String(name)));
  return { sides, scores: [], outcomeAt: () => 0 };
}
