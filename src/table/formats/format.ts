// What every reader of a format is given, and what it gives back.
import type { Buffer } from "node:buffer";
import { Refusal } from "../../refusal.js";
import type { Warn } from "../../warn.js";
import type { CheckedOptions } from "../read-options.js";
import type { SizeGuard } from "../stored/size-guard.js";
import type { Table } from "../table.js";

/** Whether a stored column is in use, or one of the columns that it becomes. */
export type ColumnFilter = (name: string) => boolean;

export interface FormatRequest {
  /** The file's name in messages. */
  readonly name: string;
  readonly options: CheckedOptions;
  /** A format that stores each column apart need not read the others. */
  readonly wanted?: ColumnFilter;
  readonly guard: SizeGuard;
  readonly warn: Warn;
  readonly onProgress: (fraction: number) => void;
}

/** A file's bytes, in any order. */
export interface StoredBytes {
  readonly size: number;
  /** Throws unless the whole range lies in the file. */
  read(start: number, length: number): Buffer;
}

export type Contents = Pick<Table, "rows" | "columns" | "lines" | "reading" | "format" | "sheets" | "unread">;

/** `Input` is `StoredBytes`, or decoded text. Any error but a `Refusal` means that a binary file is damaged. */
export type FormatReader<Input = StoredBytes> = (input: Input, request: FormatRequest) => Contents | Promise<Contents>;

/** For what holds in every sound file. */
export function expectSound(condition: unknown): asserts condition {
  if (!condition) throw new RangeError("The file contradicts itself.");
}

export function unsupported(name: string, what: string, advice: string): Refusal {
  return new Refusal(`${name} ${what}, which cannot be read. ${advice}`);
}
