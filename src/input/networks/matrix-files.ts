// Adjacency matrices, one in each file, as one list of edges. The steps of preparing, and all else, then apply to that.
import { basename, dirname, sep } from "node:path";
import { Refusal } from "../../refusal.js";
import { columnNamed } from "../../table/find-column.js";
import { tableFrom } from "../../table/from.js";
import { distinctNames, tidy } from "../../table/spelling.js";
import { cellsOf, lineOf, type Table } from "../../table/table.js";
import { takeTableRows } from "../../table/take-rows.js";
import type { Warn } from "../../warn.js";
import { counted, listedInQuotes } from "../../wording.js";
import { isGiven } from "../roles.js";
import type { InputSpec, Roles } from "../types.js";
import { type Adjacency, isPlainlyAdjacency, readAdjacency, squareOf } from "./adjacency.js";

/** A list of edges that was made from matrices. Each row keeps its line in its own file. */
export interface MatrixEdges extends Table {
  readonly matrices: {
    readonly nodes: readonly string[];
    /** For each file, its label in the column `network`, and what messages call it. */
    readonly networks: readonly string[];
    readonly files: readonly string[];
    /** The columns that part the files into two groups, each in another way. */
    readonly groupings: readonly string[];
  };
}

export const matricesOf = (table: Table) => (table as Partial<MatrixEdges>).matrices;

export const MATRIX_ROLES = { network: "network", from: "from", to: "to", weight: "weight" };

const takesNetworks = ({ roles }: InputSpec) => roles.some(({ name }) => name === "network");

/** Without a `spec` the test is not known yet, so the files must leave no doubt. */
export function areMatrices(tables: readonly Table[], roles: Roles, spec?: InputSpec): boolean {
  if (tables.length < 2 || columnNamed(tables[0], String(roles.from ?? "from"))) return false;
  if (spec) return takesNetworks(spec) && tables.some((table) => squareOf(table));
  return !roles.columns && tables.every(isPlainlyAdjacency);
}

function requireSameNodes([first, ...others]: readonly Adjacency[]): void {
  for (const other of others) {
    for (const [own, rival] of [
      [first, other],
      [other, first],
    ]) {
      const known = new Set(rival.nodes);
      const extra = own.nodes.filter((name) => !known.has(name));
      if (extra.length === 0) continue;
      throw new Refusal(
        `${own.table.name} has the ${extra.length === 1 ? "node" : "nodes"} ${listedInQuotes(extra, "and", 4)}, which ${rival.table.name} lacks. ` +
          "All matrices must have the same nodes, named alike or all without names.",
      );
    }
  }
}

/** Each folder from where the paths part. */
function foldersOf(tables: readonly Table[]): string[] {
  const paths = tables.map(({ folder, name }) => (folder ?? dirname(name)).split(sep));
  const parting = paths[0].findIndex((part, depth) =>
    paths.some((path) => path[depth] !== part || path.length === depth + 1),
  );
  return paths.map((path) => path.slice(parting).join("/"));
}

/** What each file is known by. A file's `name` has no number: `wt_03.csv` and `wt4.csv` are both "wt". */
function labelsOfFiles(tables: readonly Table[]) {
  const [file, folder] = [tables.map(({ name }) => tidy(basename(name))), foldersOf(tables)];
  const stems = file.map((name) => name.replace(/(?<=.)\.[a-z]\w*(?:\.gz)?$/i, ""));
  const isUnique = new Set(stems).size === stems.length;
  return {
    network: distinctNames(isUnique ? stems : stems.map((stem, place) => `${folder[place]}/${stem}`)),
    file,
    path: file.map((name, place) => `${folder[place]}/${name}`),
    folder,
    name: stems.map((stem) => stem.replace(/[ _.-]*\d+/g, "").replace(/^[ _.-]+/, "") || "unnamed"),
  };
}

function groupingsAmong(labels: Record<"folder" | "name" | "network", readonly string[]>): string[] {
  const partitions = new Map<string, string>();
  for (const column of ["folder", "name", "network"] as const) {
    const partition = labels[column].map((label) => Number(label === labels[column][0])).join("");
    if (new Set(labels[column]).size === 2 && !partitions.has(partition)) partitions.set(partition, column);
  }
  return [...partitions.values()];
}

/** An edge is listed unless it is 0 both ways, so that a one-sided edge shows. One pair always is, for an empty network. */
function listEdges(matrices: readonly Adjacency[], visit: (file: number, from: number, to: number) => void): void {
  matrices.forEach(({ nodes: { length: size }, values }, file) => {
    for (let from = 0; from < size; from++)
      for (let to = 0; to < size; to++)
        if (values[from * size + to] !== 0 || values[to * size + from] !== 0 || from + to === 1) visit(file, from, to);
  });
}

/** `sheet` is the table that will be joined. The column that spells the files as its first does comes first. */
export function edgesOfMatrices(tables: readonly Table[], sheet?: Table): MatrixEdges {
  const matrices = tables.map(readAdjacency);
  requireSameNodes(matrices);
  const [{ nodes }] = matrices;
  const numberOf = new Map(nodes.map((name, node) => [name, node]));
  const numbers = matrices.map((own) => own.nodes.map((name) => numberOf.get(name)!));
  let rows = 0;
  listEdges(matrices, () => rows++);
  const [files, froms, tos] = [0, 1, 2].map(() => new Int32Array(rows));
  const [weight, lines] = [new Float64Array(rows), new Uint32Array(rows)];
  let next = 0;
  listEdges(matrices, (file, from, to) => {
    files[next] = file;
    froms[next] = numbers[file][from];
    tos[next] = numbers[file][to];
    lines[next] = lineOf(tables[file], from);
    weight[next++] = matrices[file].values[from * nodes.length + to];
  });

  const labels = labelsOfFiles(tables);
  const keys = new Set(sheet ? cellsOf(sheet.columns[0]).map(tidy) : []);
  const key =
    (["path", "file"] as const).find((column) => labels[column].some((label) => keys.has(label))) ?? "network";
  const { columns, ...table } = tableFrom({ weight }, "the matrices");
  return {
    ...table,
    lines,
    columns: [
      ...takeTableRows(tableFrom({ [key]: labels[key], ...labels }), files).columns,
      ...takeTableRows(tableFrom({ from: nodes }), froms).columns,
      ...takeTableRows(tableFrom({ to: nodes }), tos).columns,
      ...columns,
    ],
    matrices: {
      nodes,
      networks: labels.network,
      files: tables.map(({ name }) => name),
      groupings: groupingsAmong(labels),
    },
  };
}

/** The given roles, and those that matrices imply. Unless a sheet is joined, their folders or names give the groups. */
export function rolesOfMatrices({ matrices }: MatrixEdges, given: Roles, isJoined: boolean, warn: Warn): Roles {
  const roles: Roles = {
    ...MATRIX_ROLES,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => isGiven(value))),
  };
  if (roles.group !== undefined || isJoined) return roles;
  const [group, rival] = matrices.groupings;
  const read = `Read ${counted(matrices.files.length, "file")} as adjacency matrices`;
  if (rival)
    throw new Refusal(`${read}, whose folders and names part them differently. Choose --group folder or --group name.`);
  if (!group) {
    throw new Refusal(
      `${read}, but neither their folders nor their names make two groups. Put each group in a folder, or list the files ` +
        "and their groups in a sheet, and give --join SHEET --group COL. Among more folders, choose with --group folder --levels A,B.",
    );
  }
  warn(`${read}, and grouped them by their ${group === "folder" ? "folders" : "names"}, as --group ${group} does.`);
  return { group, ...roles };
}

/** The tables as a test's form and its advice see them. */
export function tablesFor(spec: InputSpec, tables: readonly Table[]): readonly Table[] {
  return areMatrices(tables, {}, spec) ? [edgesOfMatrices(tables)] : tables;
}
