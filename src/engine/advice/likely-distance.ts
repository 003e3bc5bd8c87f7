// The distance that suits some variables. Like all advice, it looks at what they are and never at the groups.
import type { Test } from "../../contract/define.js";
import { takesDistance } from "../../contract/distances.js";
import type { OptionValue } from "../../contract/option-spec.js";
import type { DistanceName } from "../../geometry/distance-names.js";
import { chooseDefaultColumns } from "../../input/default-columns.js";
import { namesIn } from "../../input/roles.js";
import type { Roles } from "../../input/types.js";
import { columnsInRoles } from "../../input/where.js";
import { thinRows } from "../../sdk/charts/thinning.js";
import { columnNamed } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import type { Column, Table } from "../../table/table.js";

const SURVEYED_ROWS = 200;
const FEWEST_SPECIES = 5;
// Ratings from 0 to 4 have fewer zeros than this, and communities more.
const LEAST_ZERO_SHARE = 0.25;
const LEAST_SPECIES_SHARE = 2 / 3;
const FEWEST_DIMENSIONS = 16;
const EMBEDDING_NAME = /emb|vec|^dim|latent/i;
// One or two spare columns of labels are more likely other groupings than things that were measured.
const FEWEST_TEXT_VARIABLES = 3;
const MOST_LABELS = 50;

const isCount = (cell: number) => Number.isInteger(cell) && cell >= 0;

function areCounts(columns: readonly Column[], rows: readonly number[][]): boolean {
  const cells = rows.flat();
  const hasNoUnits = columns.every(({ unit, yesNo }) => !unit && !yesNo);
  if (columns.length < FEWEST_SPECIES || !hasNoUnits || !cells.every(isCount)) return false;
  return cells.some((cell) => cell > 1) && cells.filter((cell) => cell === 0).length >= LEAST_ZERO_SHARE * cells.length;
}

/** Many signed columns that were one list, are named as a vector's, or give rows of length 1. */
function areEmbeddings(columns: readonly Column[], rows: readonly number[][]): boolean {
  if (columns.length < FEWEST_DIMENSIONS || !rows.some((row) => row.some((cell) => cell < 0))) return false;
  return (
    columns.every(({ name, list }) => list !== undefined || EMBEDDING_NAME.test(name)) ||
    rows.every((row) => Math.abs(Math.hypot(...row) - 1) < 0.01)
  );
}

const columnsNamed = (table: Table, names: readonly string[]) =>
  names.flatMap((name) => columnNamed(table, name) ?? []);

function distanceFor(table: Table, names: readonly string[]): DistanceName {
  const columns = columnsNamed(table, names);
  if (columns.some(({ type }) => type === "text")) return columns.length > 1 ? "gower" : "euclidean";
  const rows = Array.from(thinRows(table.rows, SURVEYED_ROWS), (row) =>
    columns.map(({ values }) => values?.[row] ?? NaN),
  );
  const whole = rows.filter((row) => row.every(Number.isFinite));
  return areCounts(columns, whole) ? "bray-curtis" : areEmbeddings(columns, whole) ? "cosine" : "euclidean";
}

/** The species in a table that also describes their sites: a run of counts that makes up most of these columns. */
function speciesAmong(table: Table, names: readonly string[]): string[] | undefined {
  const runs: string[][] = [[]];
  for (const { name, values } of columnsNamed(table, names)) {
    if (values?.subarray(0, SURVEYED_ROWS).every((cell) => Number.isNaN(cell) || isCount(cell)))
      runs.at(-1)!.push(name);
    else runs.push([]);
  }
  const most = runs.find(({ length }) => length >= LEAST_SPECIES_SHARE * names.length);
  return most && distanceFor(table, most) === "bray-curtis" ? most : undefined;
}

/** The species against the other numeric columns, in place of the guessed blocks. */
function withSpeciesBlock(table: Table, guessed: Roles, given: Roles): Roles | undefined {
  const { names } = chooseDefaultColumns([table], columnsInRoles(table, given));
  const species = speciesAmong(table, names);
  if (!species) return undefined;
  // The counts of a species that keeps to one zone can pass for the labels of subjects.
  const kept = Object.entries(guessed).filter(
    ([role, value]) => role !== "blocks" && !namesIn(value).some((name) => species.includes(name)),
  );
  const taken = new Set([...species, ...kept.flatMap(([, value]) => namesIn(value))]);
  const others = names.filter((name) => !taken.has(name));
  return others.length > 0 ? { ...Object.fromEntries(kept), blocks: [species, others] } : undefined;
}

/** The guessed variables of a mixed table, with its complete columns of a few labels among them. */
function withTextVariables(tables: readonly Table[], roles: Roles): Roles {
  const [table] = tables;
  const used = columnsInRoles(table, roles);
  const isVariable = (column: Column) =>
    column.type === "text" &&
    !used.has(column) &&
    !column.excluded &&
    tables.every((own) => columnNamed(own, column.name)?.missing === 0) &&
    labelsOf(table, column, { most: MOST_LABELS }).levels.length <= Math.min(MOST_LABELS, table.rows / 4);
  const text = table.columns.filter(isVariable).map(({ name }) => name);
  return text.length >= FEWEST_TEXT_VARIABLES ? { ...roles, columns: [...namesIn(roles.columns), ...text] } : roles;
}

const distancesFor = (table: Table, { blocks, columns = [] }: Roles) =>
  (blocks ?? [columns]).map((set) => distanceFor(table, set));

const isOther = (name: DistanceName) => name !== "euclidean";

/** Where the user named no variables, those that another distance would suit. */
function likelyVariables(tables: readonly Table[], guessed: Roles, given: Roles): Roles {
  const [table] = tables;
  if (given.columns ?? given.blocks) return guessed;
  if (guessed.blocks) return withSpeciesBlock(table, guessed, given) ?? guessed;
  if (!guessed.columns || distancesFor(table, guessed).some(isOther)) return guessed;
  const species = speciesAmong(table, guessed.columns);
  return species ? { ...guessed, columns: species } : withTextVariables(tables, guessed);
}

/** The roles and the option `distance` to try in place of the Euclidean distance, if the variables call for another. */
export function likelyDistance(
  test: Test,
  tables: readonly Table[],
  guessed: Roles,
  given: Roles,
): { roles: Roles; options: { distance: OptionValue } } | undefined {
  if (!takesDistance(test.options)) return undefined;
  const roles = likelyVariables(tables, guessed, given);
  const names = distancesFor(tables[0], roles);
  return names.some(isOther) ? { roles, options: { distance: new Set(names).size > 1 ? names : names[0] } } : undefined;
}
