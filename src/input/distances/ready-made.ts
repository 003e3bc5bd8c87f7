// Ready-made distances enter as one more variable, each row's place in the matrix. Whatever then moves, drops or
// subsamples rows takes their distances along.
import { Refusal } from "../../refusal.js";
import { distinctNames } from "../../table/spelling.js";
import { type Column, refusalAtRow, type Table } from "../../table/table.js";
import { counted, listedInQuotes, quoted } from "../../wording.js";
import { isGiven, namesIn } from "../roles.js";
import type { BuiltInput, Input, InputRequest, InputSpec, Roles, TableRows } from "../types.js";
import { readDistanceMatrix, rowLabelsOf } from "./matrix.js";

const blocksRoleOf = ({ roles }: InputSpec) => roles.find(({ name }) => name === "blocks");

const besideMatrix = (setting: string) =>
  new Refusal(
    `${setting} cannot be used with --table distances, which takes the place of the variables. Leave out one of the two.`,
  );

/** In a test of blocks, a transform applies to the others. */
export function refuseTransformOfMatrix(spec: InputSpec, { transform }: { readonly transform?: string }): void {
  if (transform && !blocksRoleOf(spec)) throw besideMatrix("--transform");
}

function rolesOfGroups({ roles, options = {}, distanceNames = [] }: InputRequest, name: string): Roles {
  if (isGiven(roles.columns)) throw besideMatrix("--columns");
  if (options.standardize === true) throw besideMatrix("The option standardize");
  if (distanceNames.some((distance) => distance !== "euclidean")) throw besideMatrix("The option distance");
  return { ...roles, columns: [name] };
}

function rolesOfBlocks(
  { roles, distanceNames = [] }: InputRequest,
  name: string,
  { min = 2, max = Infinity } = {},
): Roles {
  const others = isGiven(roles.blocks) ? roles.blocks : namesIn(roles.columns).map((column) => [column]);
  if (others.length + 1 < min || others.length + 1 > max) {
    throw new Refusal(
      `--table distances is the first block, so this test needs ${counted(min - 1, "more block")}, but got ${others.length}. Name its columns with --block, such as --block a,b.`,
    );
  }
  if (distanceNames.length > others.length)
    throw new Refusal(
      "--table distances is the first block, so the option distance is for the other alone. Give it one name.",
    );
  return { ...roles, blocks: [[name], ...others], ...(!isGiven(roles.blocks) && { columns: undefined }) };
}

/** Each row in use must be in the matrix, and be the only one with its label. */
function requireListed(
  tables: readonly Table[],
  labels: readonly string[][],
  parts: readonly TableRows[],
  side: Table,
): void {
  const { placeOf } = readDistanceMatrix(side);
  const used = parts.flatMap(({ file, rows }) => Array.from(rows, (row) => ({ file, row, label: labels[file][row] })));
  const lacking = used.filter(({ label }) => !placeOf.has(label));
  if (lacking.length > 0) {
    const [{ file, row }] = lacking;
    const named = listedInQuotes([...new Set(lacking.map(({ label }) => label))], "or", 5);
    const remedy = `Its labels are matched to the first column, ${quoted(tables[file].columns[0].name)}. Add the distances, or leave such rows out.`;
    throw refusalAtRow(tables[file], row, `${side.name} has no distances for ${named}. ${remedy}`);
  }
  const seen = new Set<string>();
  for (const { file, row, label } of used) {
    if (seen.has(label))
      throw refusalAtRow(
        tables[file],
        row,
        `the label ${quoted(label)} is repeated. Each row needs its own in ${side.name}.`,
      );
    seen.add(label);
  }
}

/** Builds the input with the table `side` as its variables, or as its first block. */
export function buildOnMatrix<Data>(input: Input<Data>, request: InputRequest, side: Table): BuiltInput<Data> {
  const taken = new Set(request.tables.flatMap(({ columns }) => columns.map(({ name }) => name)));
  const name = distinctNames([...taken, side.name]).at(-1)!;
  const blocks = blocksRoleOf(input.spec);
  const roles = blocks ? rolesOfBlocks(request, name, blocks.count) : rolesOfGroups(request, name);
  const { placeOf } = readDistanceMatrix(side);
  const labels = request.tables.map(rowLabelsOf);
  const tables = request.tables.map((table, file) => {
    // Rows that the matrix lacks matter only if they are used, and must not make the column look constant.
    const values = Float64Array.from(labels[file], (label, row) => placeOf.get(label) ?? -row);
    const places: Column = { name, type: "number", missing: 0, values, holdsPlaces: true };
    return { ...table, columns: [...table.columns, places] };
  });
  const built = input.build({ ...request, tables, roles });
  requireListed(request.tables, labels, built.parts ?? [], side);

  // The roles are recorded, and must give the same run again.
  const named = built.roles.blocks;
  const others = Object.fromEntries(Object.entries(built.roles).filter(([role]) => role !== "columns"));
  return {
    ...built,
    roles: { ...others, ...(named && { blocks: named.slice(1) }) },
    numeric: built.numeric?.with(0, []),
    columns: built.columns.filter((column) => column !== name),
  };
}
