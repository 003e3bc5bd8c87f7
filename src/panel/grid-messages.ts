// Every message between the extension host and a grid. The host keeps the table, and the grid asks for what is in view.
import type { ColumnType } from "../table/types.js";

/** Cells travel in tiles of this size. */
export const TILE = { rows: 100, columns: 20 } as const;

export interface Tile {
  /** Its first row and column. */
  readonly row: number;
  readonly column: number;
  readonly lines: readonly number[];
  /** For each column, its cells, with `null` for a missing one. */
  readonly cells: readonly (readonly (string | null)[])[];
}

/** The sheets of a workbook, or the files of an analysis. */
export interface Tabs {
  readonly names: readonly string[];
  readonly current: number;
}

export interface GridShape {
  /** Tells this table from those that were on show before it. */
  readonly version: number;
  readonly rows: number;
  readonly columns: readonly { readonly name: string; readonly type: ColumnType }[];
  readonly warnings: readonly string[];
}

export type ToGrid =
  | ({ readonly type: "table"; readonly tabs: Tabs } & GridShape)
  | { readonly type: "notice"; readonly message: string; readonly tabs: Tabs }
  | { readonly type: "tile"; readonly version: number; readonly tile: Tile }
  | { readonly type: "reveal"; readonly row: number }
  /** Why each marked row is marked, by its line. */
  | { readonly type: "marks"; readonly marks: readonly (readonly [number, string])[] };

export type FromGrid =
  | { readonly type: "ready" }
  | { readonly type: "want"; readonly row: number; readonly column: number }
  | { readonly type: "pickTab"; readonly tab: number };
