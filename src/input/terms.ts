// Columns that explain the variables: numbers stay numbers, and text becomes a factor.
import type { Field } from "../geometry/coding.js";
import { lookalikeLabels, readLabels } from "../table/read-labels.js";
import type { Column, Table } from "../table/table.js";
import type { InputRequest, InputSize, Roles, RoleSpec, Term } from "./types.js";
import { readVariables, speltAlike } from "./variables.js";

/** The roles that name terms, by their key in `Roles`. */
export type TermDeclarations = Readonly<
  Record<string, { readonly label: string; readonly help: string; readonly takes: "column" | "columns" }>
>;

export function termSpecs(declared: TermDeclarations = {}): RoleSpec[] {
  return Object.entries(declared).map(([name, role]) => ({ name, ...role, as: "numbers", required: false }));
}

interface ReadTerms {
  /** For each declared role, each table's fields. */
  readonly byRole: readonly (readonly [string, Field[][]])[];
  /** Each table's fields, of all roles. */
  readonly fields: readonly Field[][];
  /** The roles that were given, with exact names. */
  readonly roles: Roles;
}

function withYesNoAsFactors(tables: readonly Table[], fields: readonly Field[][]): Field[][] {
  const byTerm = fields[0].map((_, term) => {
    const own = fields.map((ofTable) => ofTable[term]);
    if (!own.every(({ column }) => column.yesNo)) return own;
    return speltAlike(own.map(({ column }, file) => ({ column, labels: readLabels(tables[file], column) })));
  });
  return fields.map((_, file) => byTerm.map((own) => own[file]));
}

/** Reads the terms, and enters their columns in `roleOf`. */
export function readTerms(
  { tables, roles, warn }: InputRequest,
  declared: TermDeclarations | undefined,
  roleOf: Map<Column, string>,
): ReadTerms {
  const resolved: Record<string, string | string[]> = {};
  const byRole = Object.entries(declared ?? {}).map(([role, { takes }]) => {
    const fields = withYesNoAsFactors(tables, readVariables(tables, [roles[role] ?? []].flat(2), warn));
    for (const { column, labels } of fields.flat()) {
      roleOf.set(column, role);
      const lookalikes = labels && lookalikeLabels(column.name, labels.levels);
      if (lookalikes) warn(lookalikes);
    }
    const names = fields[0].map(({ column }) => column.name);
    if (names.length > 0) resolved[role] = takes === "column" ? names[0] : names;
    return [role, fields] as const;
  });
  return { byRole, roles: resolved, fields: tables.map((_, file) => byRole.flatMap(([, fields]) => fields[file])) };
}

type Parts = readonly { readonly file: number; readonly rows: Int32Array }[];

/** `fields` has the term's field in each table. */
function pooledTerm(fields: readonly Field[], parts: Parts): Term {
  const codeOf = new Map<string, number>();
  const cells = parts.flatMap(({ file, rows }) => {
    const { values, labels } = fields[file];
    return Array.from(rows, (row) => {
      if (values) return values[row];
      const label = labels.levels[labels.codes[row]];
      const code = codeOf.get(label) ?? codeOf.size;
      codeOf.set(label, code);
      return code;
    });
  });
  const [{ column, labels }] = fields;
  return { name: column.name, values: Float64Array.from(cells), ...(labels && { levels: [...codeOf.keys()] }) };
}

/** Each role's terms over the rows of `parts`, one part under the other. */
export function pooledTerms({ byRole }: ReadTerms, parts: Parts): Record<string, Term[]> {
  const termsOf = (fields: Field[][]) =>
    fields[0].map((_, index) =>
      pooledTerm(
        fields.map((ofTable) => ofTable[index]),
        parts,
      ),
    );
  return Object.fromEntries(byRole.map(([role, fields]) => [role, termsOf(fields)]));
}

export function sizeOfGiven(given: readonly Term[] = []): Pick<InputSize, "given" | "givenTerms"> {
  const width = given.reduce((sum, { levels }) => sum + (levels?.length ?? 1), 0);
  return width > 0 ? { given: width, givenTerms: given.length } : {};
}
