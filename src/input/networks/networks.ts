import { Refusal } from "../../refusal.js";
import { columnNamed } from "../../table/find-column.js";
import { tableFrom } from "../../table/from.js";
import { lookalikeLabels, readLabels } from "../../table/read-labels.js";
import { refusalAtLine, type Table } from "../../table/table.js";
import { formatCount, quoted } from "../../wording.js";
import { checkRequest } from "../check-request.js";
import { rowsOfGroups } from "../group-rows.js";
import { findGroups, type Grouping } from "../grouping.js";
import { inTwoRoles } from "../one-role.js";
import { type SideTableDeclarations, sideTableSpecs } from "../side-table.js";
import { groupRoles } from "../two-groups.js";
import type { BuiltInput, Input, InputRequest, InputSpec, TableRows } from "../types.js";
import { readVariables } from "../variables.js";
import { guessNetworks } from "./guess-networks.js";
import { matricesOf, MATRIX_ROLES } from "./matrix-files.js";
import { END_ROLES, endFields, fullLabels, type LabelField, labelField, NODES_TABLE, numberNodes } from "./nodes.js";
import type { EdgeRows, NetworkRows, Networks, NodePairs } from "./types.js";

const TWO = { min: 2, max: 2 };

/** Two groups of networks, as one list of edges. Each of `tables` holds pairs of nodes, in columns `from` and `to`. */
export function networks({ tables }: { readonly tables?: SideTableDeclarations } = {}): Input<Networks> {
  const spec: InputSpec = {
    summary:
      "Two groups of networks on the same nodes, with one row for each edge of each network. An edge that is not listed is 0. Or an adjacency matrix in each file.",
    roles: [
      ...groupRoles(),
      {
        name: "network",
        label: "Network",
        help: "Which network of its group each edge belongs to, such as the subject.",
        takes: "column",
        as: "labels",
        required: true,
      },
      ...END_ROLES,
      {
        name: "weight",
        label: "Weight",
        help: "Each edge's value. Without it, a listed edge is 1.",
        takes: "column",
        as: "numbers",
        required: false,
      },
    ],
    tables: [NODES_TABLE, ...sideTableSpecs(tables)],
    filePerGroup: true,
  };
  return {
    spec,
    build: (request) => buildNetworks({ ...request, roles: checkRequest(spec, request) }),
    guess: guessNetworks,
  };
}

/** `first` is the number, among all groups' rows, of the first of `rows`. */
function splitByNetwork({ labels }: LabelField, rows: Int32Array, first: number): NetworkRows[] {
  const members = new Map<number, number[]>();
  rows.forEach(
    (row, place) =>
      members.get(labels.codes[row])?.push(first + place) ?? members.set(labels.codes[row], [first + place]),
  );
  return [...members].map(([code, places]) => ({ name: labels.levels[code], rows: Int32Array.from(places) }));
}

function readPairs(table: Table, findNode: Networks["findNode"]): NodePairs {
  const [from, to] = ["from", "to"].map((column) =>
    Int32Array.from(fullLabels(table, column), (name) => findNode(name, table.name)),
  );
  return { name: table.name, from, to, sets: columnNamed(table, "set") && fullLabels(table, "set") };
}

function buildNetworks(request: InputRequest): BuiltInput<Networks> {
  const { tables, sideTables, roles, warn } = request;
  const shared = roles.group === undefined ? undefined : columnNamed(tables[0], roles.group);
  if (
    shared &&
    shared === columnNamed(tables[0], String(roles.network)) &&
    !roles.levels &&
    readLabels(tables[0], shared).levels.length !== 2
  )
    throw inTwoRoles(shared, "group", "network");
  const grouping = findGroups(tables, roles, TWO, warn);
  const { names, by } = grouping;
  const weightFields = readVariables(tables, roles.weight === undefined ? [] : [String(roles.weight)], warn);
  const files = tables.map((table, file) => {
    const [ends, network, [weight]] = [
      endFields(table, roles),
      labelField(table, String(roles.network)),
      weightFields[file],
    ];
    if (weight && !weight.values)
      throw new Refusal(
        `Column ${quoted(weight.column.name)} of ${table.name} holds text. Give --weight a column of numbers.`,
      );
    const lookalikes = lookalikeLabels(network.column.name, network.labels.levels);
    if (lookalikes) warn(lookalikes);
    return { table, file, ends, network, weight };
  });
  const fields = files.map(({ ends, network, file }) => [...ends, network, ...weightFields[file]]);
  const usable = rowsOfGroups(request, grouping, { fields, minRows: 1 });
  // Dropping a row is not neutral here.
  if (usable.dropped > 0 || by?.labels.codes.includes(-1))
    warn("An edge whose row was dropped counts as absent, that is as 0.");
  const selections = usable.groups.map(({ file, rows }) => ({ ...files[file], rows }));

  const { nodes: listed, ...ofPairs } = sideTables;
  const matrices = matricesOf(tables[0]);
  const known = [...(listed ? fullLabels(listed, "node") : []), ...(matrices?.nodes ?? [])];
  const { edges, findNode } = numberNodes(
    selections,
    matrices ? tableFrom({ node: known }, tables[0].name) : listed,
    false,
    warn,
  );
  requireNetworksApart(by, files[0].network, edges, selections[0].rows.length);
  const fromMatrices = matrices && { ...placesInMatrices(tables[0], edges, usable.groups), asMatrices: true };
  const weights = new Float64Array(edges.from.length).fill(1);
  const groups = selections.map(({ rows, network, weight }, group) => {
    const first = group === 0 ? 0 : selections[0].rows.length;
    if (weight) rows.forEach((row, place) => (weights[first + place] = weight.values[row]));
    return { name: names[group], networks: splitByNetwork(network, rows, first) };
  });
  const [{ network, ends, weight }] = files;
  const resolved = {
    network: network.column.name,
    from: ends[0].column.name,
    to: ends[1].column.name,
    ...(weight && { weight: weight.column.name }),
  };
  const pairTables = Object.entries(ofPairs).map(([name, table]) => [name, readPairs(table, findNode)] as const);
  const counts = groups.map((group) => group.networks.length);
  return {
    data: {
      ...edges,
      ...fromMatrices,
      kind: "networks",
      weights,
      groups,
      findNode,
      tables: Object.fromEntries(pairTables),
    },
    size: { rows: weights.length, columns: 4, groups: counts, nodes: edges.nodes.length },
    roles: { ...(by && { group: by.column.name, levels: names }), ...resolved },
    columns: Object.values(resolved),
    rowsDropped: usable.dropped,
    parts: usable.groups,
    subjects: { groups: names },
    counted: `${counts.map(formatCount).join(" and ")} networks`,
  };
}

/** One column may name both only where each group is a single network. */
function requireNetworksApart(
  by: Grouping["by"],
  network: LabelField,
  { from, to, nodes }: EdgeRows,
  firstOfY: number,
) {
  if (by?.column !== network.column) return;
  const keys = Float64Array.from(from, (node, row) => 2 * (node * nodes.length + to[row]) + Number(row >= firstOfY));
  if (new Set(keys).size < keys.length) throw inTwoRoles(network.column, "group", "network");
}

/** The places of edges that came from matrices, each in its own file. */
function placesInMatrices(
  table: Table,
  edges: EdgeRows,
  parts: readonly TableRows[],
): Pick<EdgeRows, "origin" | "refuseRow"> {
  const { networks, files } = matricesOf(table)!;
  const { labels } = labelField(table, MATRIX_ROLES.network);
  const origin = (row: number) => {
    const own = row < parts[0].rows.length ? parts[0].rows[row] : parts[1].rows[row - parts[0].rows.length];
    return { file: networks.indexOf(labels.levels[labels.codes[own]]), line: edges.origin(row).line };
  };
  return { origin, refuseRow: (row, message) => refusalAtLine(files[origin(row).file], origin(row).line, message) };
}
