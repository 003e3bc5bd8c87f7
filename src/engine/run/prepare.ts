// From tables and roles to what a test receives: its input, its design and its geometry.
import type { Context, RunContext, Test } from "../../contract/define.js";
import { designRolesIn, takesAlign } from "../../contract/designs.js";
import { distanceNamesIn } from "../../contract/distances.js";
import { alignColumns, canBeAligned } from "../../design/align.js";
import { type DesignCells, designFrom } from "../../design/build.js";
import { requireArrangements, warnOfDesign } from "../../design/cautions.js";
import { type Design, independentRows, type StructuredDesign } from "../../design/design.js";
import { cutIntoRuns, isSeries } from "../../design/series.js";
import { unitsOf } from "../../design/units.js";
import { allowsAlign } from "../../geometry/distances.js";
import { geometryOf } from "../../geometry/geometry.js";
import { shaped } from "../../input/check-request.js";
import { cellsOfRows, type DesignColumn, readDesignColumns, resolvedDesignRoles } from "../../input/design-columns.js";
import { requireMeasurableRows } from "../../input/distances/measurable-rows.js";
import { measurementsOf, withDistances } from "../../input/distances/with-distances.js";
import { judgementsIn, type KnownData, variablesOf, withVariables } from "../../input/kinds.js";
import { firstRowsOfNetworks } from "../../input/networks/labels.js";
import { requireOneRoleEach } from "../../input/one-role.js";
import { ROLE_FLAGS } from "../../input/role-flags.js";
import { namesIn } from "../../input/roles.js";
import type { BuiltInput } from "../../input/types.js";
import { takeColumns } from "../../numerics/matrix.js";
import { repeatedRowsOf } from "../../numerics/pairs/repeated-rows.js";
import { Refusal } from "../../refusal.js";
import { rankColumns } from "../../table/prepare/transform.js";
import type { Warn } from "../../warn.js";
import type { Material } from "../requests.js";
import { checkSubjects } from "./design-request.js";

export interface Prepared extends BuiltInput<unknown> {
  readonly design: Design;
  /** Under a design: its columns' cells, and the data before they were aligned. */
  readonly observed?: { readonly cells: DesignCells; readonly data: unknown };
}

type Request = Pick<
  Material,
  "tables" | "sideTables" | "roles" | "align" | "ranked" | "rowsDropped" | "options" | "alpha"
>;

function plainDesignOf({ data, size, ordered }: BuiltInput<unknown>): Design {
  if (ordered) return { ...independentRows([size.rows]), ordered };
  // A lone covariate stands as a first block, against which the variables move.
  const blocks = size.blocks ?? ((data as { covariate?: unknown } | undefined)?.covariate ? 2 : 1);
  return independentRows(size.groups.length > 0 ? size.groups : [size.rows], blocks);
}

function cellsOf(
  { id }: Test,
  built: BuiltInput<unknown>,
  columns: readonly DesignColumn[],
  { tables }: Request,
): DesignCells {
  if (!built.parts) throw new Refusal(`${id} reads its rows in a way that no design can follow. Leave out the design.`);
  requireOneRoleEach(tables[0], { ...resolvedDesignRoles(columns), ...built.roles });
  const data = built.data as KnownData;
  return cellsOfRows(columns, data.kind === "networks" ? firstRowsOfNetworks(data, built.parts, columns) : built.parts);
}

/** The numeric variables, or all of them if each is coded text. */
const numericVariables = (data: KnownData, { numeric = [], distances }: BuiltInput<unknown>) =>
  measurementsOf({ data, distances }).map((matrix, block) =>
    [0, matrix.columns].includes(numeric[block].length) ? matrix : takeColumns(matrix, numeric[block]),
  );

function structure(
  test: Test,
  built: BuiltInput<unknown>,
  columns: readonly DesignColumn[],
  request: Request,
  warn: Warn,
): Prepared {
  const cells = cellsOf(test, built, columns, request);
  const found = designFrom(plainDesignOf(built), cells);
  const aligned = request.align === true && canBeAligned(found);
  const uncut = aligned ? { ...found, structure: { ...found.structure, aligned } } : found;
  const observed = built.data as KnownData;
  const data = aligned
    ? withVariables(
        observed,
        variablesOf(observed).map((matrix, block) => alignColumns(uncut, matrix, built.numeric![block])),
      )
    : observed;
  const variables = isSeries(uncut) || uncut.blocks > 1 ? numericVariables(data, built) : [];
  const design: StructuredDesign = isSeries(uncut) && uncut.blocks === 1 ? cutIntoRuns(uncut, variables[0]) : uncut;

  const roles = resolvedDesignRoles(columns);
  const groupNames = "groups" in built.subjects ? built.subjects.groups : [];
  const canAlign = takesAlign({ ...test, input: test.input.spec }) && (built.distances ?? []).every(allowsAlign);
  const byFormula = test.designs?.byFormula;
  if (cells.subject) checkSubjects(test, design, { subjects: cells.subject.levels, groups: groupNames });
  if (!byFormula || design.sizes.length > 1) requireArrangements(design, request.alpha, roles.subject);
  const described = { groupNames, variables, judgements: judgementsIn(data), subject: roles.subject, canAlign };
  if (!byFormula) warnOfDesign(design, described, warn);
  return {
    ...built,
    data,
    size: { ...built.size, ...(design.blocks === 1 && { wholes: unitsOf(design).items }) },
    roles: { ...built.roles, ...roles },
    design,
    observed: { cells, data: observed },
  };
}

function build(test: Test, request: Request, warn: Warn) {
  const { tables, sideTables, options } = request;
  const given = designRolesIn(test.input.spec, request.roles);
  const names = given.map(
    (name) => [name, namesIn(shaped({ name, ...ROLE_FLAGS[name] }, request.roles[name]))] as const,
  );
  // Before anything is read, or the clash would show as some other fault.
  const taken = Object.entries(request.roles).filter(([role]) =>
    test.input.spec.roles.some(({ name }) => name === role),
  );
  if (given.length > 0) requireOneRoleEach(tables[0], { ...Object.fromEntries(names), ...Object.fromEntries(taken) });
  const columns = readDesignColumns(tables, Object.fromEntries(names), warn);
  const roles = { ...request.roles, ...Object.fromEntries(given.map((role) => [role, undefined])) };
  const designFields = tables.map((_, file) => columns.map(({ fields }) => fields[file]));

  const distanceNames = distanceNamesIn(test.options, options);
  const input = distanceNames ? withDistances(test.input, request.align) : test.input;
  const built = input.build({ tables, sideTables, roles, options, designFields, distanceNames, warn });
  return { built, columns };
}

/** The tables with the variables that this input uses ranked among its rows, and the input again. */
export function rankedInput(test: Test, request: Request, plain: BuiltInput<unknown>) {
  const { columns, blocks } = plain.roles;
  const names = [...namesIn(columns), ...namesIn(blocks)];
  const tables = rankColumns(request.tables, names, plain.parts ?? []);
  const { built } = build(test, { ...request, tables, roles: { ...request.roles, columns, blocks } }, () => {});
  return { tables, built: { ...built, rowsDropped: plain.rowsDropped } };
}

/** Builds the test's input, and the design of the rows that it uses. Throws a `Refusal` if either cannot be. */
export function prepare(test: Test, request: Request, warn: Warn): Prepared {
  const { built: plain, columns } = build(test, request, warn);
  const input = request.ranked ? rankedInput(test, request, plain).built : plain;
  const built = { ...input, rowsDropped: input.rowsDropped + (request.rowsDropped ?? 0) };
  const prepared =
    columns.length > 0 ? structure(test, built, columns, request, warn) : { ...built, design: plainDesignOf(built) };
  requireMeasurableRows(prepared, request.tables, request.options?.standardize === true);
  const data = prepared.data as KnownData | undefined;
  const distinct = data?.kind === "samples" ? repeatedRowsOf(data.pooled)?.distinct.rows : undefined;
  return distinct ? { ...prepared, size: { ...prepared.size, distinct } } : prepared;
}

export function contextFor(
  { design, distances }: Prepared,
  { options }: Pick<Material, "options">,
  lent: Context,
): RunContext {
  return { ...lent, design, geometry: geometryOf(options, lent, design.blocks > 1, distances) };
}
