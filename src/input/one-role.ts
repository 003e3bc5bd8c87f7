// A column plays one part.
import { Refusal } from "../refusal.js";
import { columnNamed } from "../table/find-column.js";
import type { Column, Table } from "../table/table.js";
import { quoted } from "../wording.js";
import { flagOf, mayShare } from "./role-flags.js";
import type { Roles } from "./types.js";

export function inTwoRoles({ name }: Column, role: string, other: string): Refusal {
  return new Refusal(
    role === other
      ? `Column ${quoted(name)} is named twice. Name each column once.`
      : `Column ${quoted(name)} is given to both ${flagOf(role)} and ${flagOf(other)}. A column has one role, so keep it in one.`,
  );
}

/** A name that is no column is left for its role to refuse, as is a column in two blocks. */
export function requireOneRoleEach(table: Table, roles: Roles): void {
  const rolesOf = new Map<Column, string[]>();
  for (const [role, value] of Object.entries(roles)) {
    if (role === "levels") continue;
    for (const name of [value ?? []].flat(2)) {
      const column = columnNamed(table, String(name));
      if (!column) continue;
      const earlier = rolesOf.get(column) ?? [];
      const rival = earlier.find((other) => (other === role ? role !== "blocks" : !mayShare(role, other)));
      if (rival) throw inTwoRoles(column, rival, role);
      rolesOf.set(column, [...earlier, role]);
    }
  }
}
