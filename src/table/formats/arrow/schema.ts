// The fields of an Arrow table. Slots and numbers are those of Schema.fbs in the format's specification.
import { LIMITS } from "../../limits.js";
import { expectSound } from "../format.js";
import type { FlatTable } from "./flatbuffer.js";

// prettier-ignore
const KINDS = [
  undefined, "null", "int", "float", "binary", "text", "bool", "decimal", "date", "time", "timestamp", "interval", "list",
  "struct", "union", "fixedBinary", "fixedList", "map", "duration", "largeBinary", "largeText", "largeList", "runs",
  "binaryView", "textView", "listView", "largeListView",
] as const;

export interface ArrowField {
  readonly name: string;
  readonly kind: NonNullable<(typeof KINDS)[number]>;
  /** The kind's own settings, such as its width or its unit. */
  readonly type: FlatTable;
  readonly children: readonly ArrowField[];
  /** The rows hold places in a dictionary of such values. */
  readonly dictionary?: { readonly id: number; readonly indexType?: FlatTable };
}

export interface Schema {
  readonly fields: readonly ArrowField[];
  readonly pandas?: string;
  readonly isBigEndian: boolean;
}

export function parseSchema(schema: FlatTable | undefined): Schema {
  expectSound(schema);
  let count = 0;
  const parseField = (field: FlatTable): ArrowField => {
    const [kind, type, encoding] = [KINDS[field.integer(2, 1)], field.table(3), field.table(4)];
    // Fields that share their children would multiply without end.
    expectSound(kind && ++count <= 10 * LIMITS.columns);
    return {
      name: field.text(0),
      kind,
      type: type!,
      children: field.tables(5).map(parseField),
      dictionary: encoding && { id: encoding.integer(0, 8), indexType: encoding.table(1) },
    };
  };
  const pandas = schema.tables(2).find((entry) => entry.text(0) === "pandas");
  return { fields: schema.tables(1).map(parseField), pandas: pandas?.text(1), isBigEndian: schema.integer(0, 2) === 1 };
}

/** Of a time, a timestamp or a duration. */
export function ticksPerSecond({ kind, type }: ArrowField): bigint {
  const unit = type.integer(0, 2, kind === "timestamp" ? 0 : 1);
  expectSound(unit >= 0 && unit <= 3);
  return 1000n ** BigInt(unit);
}
