// Which columns of a list of edges name the groups and the networks.
import { labelsOf } from "../../table/labels.js";
import type { Column, Table } from "../../table/table.js";
import { holdsQuantities } from "../../table/yes-no.js";
import { holdsMatches } from "../preferences/guess.js";
import { guessTwoGroups } from "../two-groups.js";
import type { Roles } from "../types.js";
import { matricesOf, MATRIX_ROLES } from "./matrix-files.js";
import { guessEnds } from "./nodes.js";

const NETWORK_NAME = /^(?:net|network|graph|subject|scan|participant|patient|session)(?:[ _.]?id)?$/i;
const WEIGHT_NAME = /^(?:w|weight|value|count|strength|correlation)$/i;
const MOST_NETWORKS = 10_000;
const COLUMNS_TO_TRY = 12;

interface Labelled {
  readonly column: Column;
  readonly codes: Int32Array;
  readonly count: number;
}

/** The columns whose labels repeat, as those of networks and groups do and weights seldom do. */
function labelledAmong(table: Table, columns: readonly Column[]): Labelled[] {
  const most = Math.min(MOST_NETWORKS, table.rows / 2);
  return columns.slice(0, COLUMNS_TO_TRY).flatMap((column) => {
    if (column.values?.some((value) => Math.abs(value % 1) > 0)) return [];
    const { codes, levels } = labelsOf(table, column, { most: Math.ceil(most) });
    return levels.length > 1 && levels.length <= most ? [{ column, codes, count: levels.length }] : [];
  });
}

/** Whether each of the inner labels lies within one of fewer outer ones, as a mouse has one genotype. */
function nests(inner: Labelled, outer: Labelled): boolean {
  const outerOf: number[] = [];
  const agrees = (code: number, row: number) =>
    code < 0 || outer.codes[row] < 0 || (outerOf[code] ??= outer.codes[row]) === outer.codes[row];
  return inner.count > outer.count && inner.codes.every(agrees);
}

export function guessNetworks(tables: readonly Table[]): Roles {
  const [table] = tables;
  const ends = table && guessEnds(table);
  // Matches also join two names, but a score for each side is no edge's weight.
  if (!ends || holdsMatches(tables)) return {};
  const groupsAmong = (columns: readonly Column[]) =>
    guessTwoGroups(
      tables,
      table.columns.filter((column) => !columns.includes(column)),
      1,
    );
  const matrices = matricesOf(table);
  if (matrices) {
    const ownColumns = [...Object.values(MATRIX_ROLES), "file", "path", "folder", "name"];
    const joined = groupsAmong(table.columns.filter(({ name }) => !ownColumns.includes(name)));
    const byFiles = table.columns.filter(
      ({ name }) => matrices.groupings.length === 1 && name === matrices.groupings[0],
    );
    return { ...(joined.group ? joined : groupsAmong(byFiles)), ...MATRIX_ROLES };
  }

  const others = table.columns.filter(({ name }) => name !== ends.from && name !== ends.to);
  const weighted = others.find(({ name, type }) => type === "number" && WEIGHT_NAME.test(name));
  const free = others.filter((column) => column !== weighted);
  const labelled = labelledAmong(table, free).sort((a, b) => b.count - a.count);
  const around = (inner?: Labelled) =>
    labelled.filter((outer) => inner && nests(inner, outer)).map(({ column }) => column);
  const named = free.find(({ name }) => NETWORK_NAME.test(name));
  const inner = labelled.find((own) => (named ? own.column === named : around(own).length > 0));
  const known = named ?? inner?.column;

  // Where networks are in both groups, or numbered anew in each, nothing nests. The groups then have the fewer labels.
  const pairs = labelled.filter(({ column, count }) => column !== known && count === 2).map(({ column }) => column);
  const choices = [
    around(inner),
    pairs.filter(({ type }) => type === "text"),
    free.filter((column) => column !== known),
  ];
  const grouping = choices.map(groupsAmong).find(({ group }) => group) ?? {};
  const rest = free.filter(
    (column) => column !== known && column.name !== grouping.group && !around(inner).includes(column),
  );
  const network = known ?? rest.shift();
  const weight = weighted ?? rest.find(holdsQuantities);
  return { ...grouping, network: network?.name, ...ends, weight: weight?.name };
}
