// The distance that suits some variables. Like all advice, it looks at what they are and never at the groups.
import type { Test } from "../../contract/define.js";
import { takesDistance } from "../../contract/distances.js";
import type { OptionValue } from "../../contract/option-spec.js";
import type { DistanceName } from "../../geometry/distance-names.js";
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
const FEWEST_DIMENSIONS = 16;
const EMBEDDING_NAME = /emb|vec|^dim|latent/i;
// One or two spare columns of labels are more likely other groupings than things that were measured.
const FEWEST_TEXT_VARIABLES = 3;
const MOST_LABELS = 50;

function areCounts(columns: readonly Column[], rows: readonly number[][]): boolean {
  const cells = rows.flat();
  const hasNoUnits = columns.every(({ unit, yesNo }) => !unit && !yesNo);
  if (columns.length < FEWEST_SPECIES || !hasNoUnits || !cells.every((cell) => Number.isInteger(cell) && cell >= 0))
    return false;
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

function distanceFor(table: Table, names: readonly string[]): DistanceName {
  const columns = names.flatMap((name) => columnNamed(table, name) ?? []);
  if (columns.some(({ type }) => type === "text")) return columns.length > 1 ? "gower" : "euclidean";
  const rows = Array.from(thinRows(table.rows, SURVEYED_ROWS), (row) =>
    columns.map(({ values }) => values?.[row] ?? NaN),
  );
  const whole = rows.filter((row) => row.every(Number.isFinite));
  return areCounts(columns, whole) ? "bray-curtis" : areEmbeddings(columns, whole) ? "cosine" : "euclidean";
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

/** The roles and the option `distance` to try in place of the Euclidean distance, if the variables call for another. */
export function likelyDistance(
  test: Test,
  tables: readonly Table[],
  guessed: Roles,
  given: Roles,
): { roles: Roles; options: { distance: OptionValue } } | undefined {
  if (!takesDistance(test.options)) return undefined;
  const { blocks, columns } = guessed;
  const names = (blocks ?? [columns ?? []]).map((set) => distanceFor(tables[0], set));
  if (names.some((name) => name !== "euclidean"))
    return { roles: guessed, options: { distance: new Set(names).size > 1 ? names : names[0] } };
  const roles = columns && !blocks && !given.columns ? withTextVariables(tables, guessed) : guessed;
  return roles === guessed ? undefined : { roles, options: { distance: "gower" } };
}
