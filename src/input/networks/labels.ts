import { Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";
import type { DesignColumn } from "../design-columns.js";
import { flagOf } from "../role-flags.js";
import type { TableRows } from "../types.js";
import type { Networks } from "./types.js";

/** Under a design a whole network is a row, and its first edge speaks for it. Refuses one whose edges disagree. */
export function firstRowsOfNetworks(
  { groups }: Networks,
  parts: readonly TableRows[],
  columns: readonly DesignColumn[],
): TableRows[] {
  return groups.map(({ networks }, group) => {
    const { file, rows } = parts[group];
    const start = group === 0 ? 0 : parts[0].rows.length;
    for (const { name: column, role, fields } of columns) {
      const { codes, levels } = fields[file].labels!;
      for (const { name, rows: edges } of networks) {
        const labels = [...new Set(edges.map((edge) => codes[rows[edge - start]]))].map((code) => quoted(levels[code]));
        if (labels.length === 1) continue;
        throw new Refusal(
          `The network ${quoted(name)} has both ${labels[0]} and ${labels[1]} in column ${quoted(column)}. A whole network ` +
            `must have one label there, so mend those rows or give ${flagOf(role)} another column.`,
        );
      }
    }
    return { file, rows: Int32Array.from(networks, ({ rows: [first] }) => rows[first - start]) };
  });
}
