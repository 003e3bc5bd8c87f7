import { chooseCodings, codedNames, codeVariables, numericPlaces, textOfColumns } from "../geometry/coding.js";
import { nameForSet, seesCoding } from "../geometry/distances.js";
import type { Matrix } from "../numerics/matrix.js";
import { Refusal } from "../refusal.js";
import { findColumn } from "../table/find-column.js";
import { type Column, lineOf, type Table } from "../table/table.js";
import { counted, listedInQuotes, quoted } from "../wording.js";
import { checkRequest } from "./check-request.js";
import { completeRows } from "./complete-rows.js";
import { chooseDefaultColumns } from "./default-columns.js";
import { designColumns } from "./design-columns.js";
import { countInWords, fits } from "./grouping.js";
import { guessGiven, guessRelatedColumns } from "./guess.js";
import type { Blocks, BuiltInput, Input, InputRequest, InputSpec, Roles, RoleSpec } from "./types.js";
import { readVariables } from "./variables.js";

/** What a test asks of its blocks of columns. */
export interface BlocksDeclaration {
  /** How many blocks there may be. No `max` means any number. */
  readonly min: number;
  readonly max?: number;
  readonly minRows: number;
  /** Whether the user may name columns to condition on, with `--given`. */
  readonly given?: boolean;
}

const GIVEN: RoleSpec = {
  name: "given",
  label: "Given",
  help: "The columns to allow for: what they explain does not count as a relation. Text is one-hot coded.",
  takes: "columns",
  as: "numbers",
  required: false,
};

/** Sets of columns over the same rows, as tests of independence take them. */
export function blocks(declared: BlocksDeclaration): Input<Blocks> {
  const { min, max } = declared;
  const sets = countInWords(declared, "sets");
  const spec: InputSpec = {
    summary: `${sets[0].toUpperCase()}${sets.slice(1)} of numeric columns over the same rows${declared.given ? ", and any columns to allow for" : ""}.`,
    roles: [
      {
        name: "blocks",
        label: "Blocks",
        help: "The sets of columns whose independence is tested. Text is one-hot coded.",
        takes: "blocks",
        as: "numbers",
        required: false,
        count: { min, ...(max !== undefined && { max }) },
      },
      {
        name: "columns",
        label: "Variables",
        help: "In place of blocks: one block for each of these columns. Default: the numeric columns, if their number fits.",
        takes: "columns",
        as: "numbers",
        required: false,
        shorthand: true,
      },
      ...(declared.given ? [GIVEN] : []),
    ],
    tables: [],
    filePerGroup: false,
  };
  return {
    spec,
    build: (request) => buildBlocks({ ...request, roles: checkRequest(spec, request) }, declared),
    guess(tables) {
      const columns = tables.length === 1 ? guessRelatedColumns(tables[0], min) : [];
      if (columns.length < min) return {};
      const given = declared.given ? guessGiven(tables[0]) : [];
      const others = columns.filter((name) => !given.includes(name));
      if (given.length === 0 || others.length < min) return { blocks: guessBlocks(columns, declared) };
      return { blocks: guessBlocks(others, declared), given };
    },
  };
}

/** Names such as x1, x2, y1 fall into blocks by their stems. Otherwise the first columns are a block each. */
function guessBlocks(columns: readonly string[], declared: BlocksDeclaration): string[][] {
  const byStem = new Map<string, string[]>();
  for (const name of columns) {
    const stem = name.replace(/[ _.]?\d+$/, "");
    if (!byStem.get(stem)?.push(name)) byStem.set(stem, [name]);
  }
  return fits(byStem.size, declared) ? [...byStem.values()] : columns.slice(0, declared.max).map((name) => [name]);
}

function buildBlocks(request: InputRequest, declared: BlocksDeclaration): BuiltInput<Blocks> {
  const {
    tables: [table],
    roles,
    designFields = [],
    warn,
  } = request;
  const given = (roles.given ?? []).map((name) => findColumn(table, name));
  const blockNames = exactNames(
    table,
    chooseBlocks(table, roles, [...given, ...designColumns(request)], declared, warn),
  );
  const names = given.length > 0 ? [...blockNames, given.map(({ name }) => name)] : blockNames;
  const variables = names.map((block) => readVariables([table], block, warn)[0]);
  const { rows, dropped, notice } = completeRows(table, [...variables, ...designFields].flat());
  const minRows = Math.max(declared.minRows, 2);
  if (rows.length < minRows) {
    const cause = `${table.name} has ${counted(rows.length, "usable row")}, and this test needs at least ${minRows}.`;
    throw new Refusal([cause, notice, "Add rows, or choose other data."].filter(Boolean).join(" "));
  }
  if (notice) warn(notice);

  const numeric: number[][] = [];
  const text: (string | undefined)[][] = [];
  const built = variables.map((fields, index) => {
    const selections = [{ table, fields, rows }];
    const distance = index < blockNames.length ? nameForSet(request.distanceNames, index) : undefined;
    const codings = chooseCodings(selections, warn, seesCoding(distance));
    const data = codeVariables(codings, selections);
    if (allRowsEqual(data)) {
      const subject = names[index].length === 1 ? "Column" : "The block of";
      throw new Refusal(
        `${subject} ${listedInQuotes(names[index])} in ${table.name} is constant: its ${counted(rows.length, "usable row")} ` +
          `are identical, so it cannot depend on anything. Choose a column that varies.`,
      );
    }
    numeric.push(numericPlaces(codings));
    text.push(textOfColumns(codings));
    return { columns: codedNames(codings), data };
  });
  const conditions = given.length > 0 ? built.pop() : undefined;
  return {
    data: {
      kind: "blocks",
      rows: rows.length,
      blocks: built,
      ...(conditions && { given: conditions }),
      origin: (row) => ({ file: 0, line: lineOf(table, rows[row]) }),
    },
    size: {
      rows: rows.length,
      columns: built.reduce((sum, { data }) => sum + data.columns, 0),
      groups: [],
      blocks: built.length,
      ...(conditions && { given: conditions.columns.length }),
    },
    roles: { blocks: blockNames, ...(conditions && { given: names.at(-1) }) },
    columns: names.flat(),
    rowsDropped: dropped,
    parts: [{ file: 0, rows }],
    numeric,
    text,
    subjects: { blocks: blockNames },
  };
}

function chooseBlocks(
  table: Table,
  roles: Roles,
  taken: readonly Column[],
  declared: BlocksDeclaration,
  warn: InputRequest["warn"],
) {
  const need = `This test needs ${countInWords(declared, "blocks")} of columns`;
  const advice = "Give each block with its own --block, such as --block a,b --block c.";
  if (roles.blocks && roles.columns)
    throw new Refusal("--block and --columns both name the variables. Give only one of them.");
  if (roles.blocks) {
    if (fits(roles.blocks.length, declared)) return roles.blocks;
    throw new Refusal(`${need}, but got ${roles.blocks.length}. ${advice}`);
  }
  const { names, leftOut } = roles.columns
    ? { names: roles.columns, leftOut: [] }
    : chooseDefaultColumns([table], new Set(taken));
  if (!fits(names.length, declared)) {
    const found = roles.columns
      ? `--columns names ${names.length}`
      : `${table.name} has ${counted(names.length, "numeric column")}${names.length > 0 ? `: ${listedInQuotes(names)}` : ""}`;
    throw new Refusal([`${need}, but ${found}.`, ...leftOut, advice].join(" "));
  }
  leftOut.forEach((sentence) => warn(sentence));
  return names.map((name) => [name]);
}

function exactNames(table: Table, typed: readonly (readonly string[])[]): string[][] {
  const blockOf = new Map<Column, number>();
  return typed.map((block, index) =>
    block.map((name) => {
      const column = findColumn(table, name);
      if ((blockOf.get(column) ?? index) !== index) {
        throw new Refusal(
          `Column ${quoted(column.name)} is in both blocks ${(blockOf.get(column) ?? 0) + 1} and ${index + 1}, and always depends on itself. Keep it in one.`,
        );
      }
      blockOf.set(column, index);
      return column.name;
    }),
  );
}

function allRowsEqual({ columns, values }: Matrix): boolean {
  for (let at = columns; at < values.length; at++) if (values[at] !== values[at - columns]) return false;
  return true;
}
