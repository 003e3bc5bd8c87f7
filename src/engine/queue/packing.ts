// Tables as bytes: JSON for their structure, followed by their typed arrays. Equal tables give equal bytes.
import { createBuffer } from "../../numerics/matrix.js";
import type { Material } from "../requests.js";

export type Tables = Pick<Material, "tables" | "sideTables">;

const ARRAYS = { Float64Array, Uint32Array, Uint8Array };
const LENGTH_BYTES = 4;

interface Placeholder {
  readonly array: keyof typeof ARRAYS;
  readonly bytes: number;
}

export function packTables({ tables, sideTables }: Tables): Buffer {
  const arrays: Uint8Array[] = [];
  const structure = JSON.stringify({ tables, sideTables }, function (this: Record<string, unknown>, key, value) {
    // A folder means nothing on another machine, and says too much about this one.
    if (key === "folder" && this.kind === "table") return undefined;
    const own = this[key];
    if (!ArrayBuffer.isView(own)) return value as unknown;
    arrays.push(new Uint8Array(own.buffer, own.byteOffset, own.byteLength));
    return { array: (own as Uint8Array)[Symbol.toStringTag], bytes: own.byteLength } satisfies Placeholder;
  });
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(Buffer.byteLength(structure));
  return Buffer.concat([length, Buffer.from(structure), ...arrays]);
}

export function unpackTables(packed: Buffer): Tables {
  let next = LENGTH_BYTES + packed.readUInt32LE();
  return JSON.parse(packed.toString("utf8", LENGTH_BYTES, next), (_, value: Partial<Placeholder> | null) => {
    if (typeof value?.array !== "string" || value.bytes === undefined) return value;
    const buffer = createBuffer(value.bytes);
    new Uint8Array(buffer).set(packed.subarray(next, (next += value.bytes)));
    return new ARRAYS[value.array](buffer as ArrayBuffer);
  }) as Tables;
}
