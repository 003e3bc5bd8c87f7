// The kinds of value that hyparquet would round, or leave as bare counts: they are taken raw, and converted here.
import type { SchemaElement } from "hyparquet";
import { decimalValue, signedInteger, spellDay, spellMoment, spellTime } from "../../stored/spell.js";
import { asBuffer } from "../codecs.js";

export type Converter = (stored: never) => unknown;

const TICKS_PER_SECOND = { MILLIS: 1000n, MICROS: 10n ** 6n, NANOS: 10n ** 9n };

/** Absent where hyparquet's own conversion is right. */
export function converterOf(element: SchemaElement): Converter | undefined {
  const { type, logical_type: logical, converted_type: converted = "" } = element;
  const kind = logical?.type ?? converted.replace(/_(?:MILLIS|MICROS)$/, "");
  const unit = logical && "unit" in logical ? logical.unit : converted.endsWith("MILLIS") ? "MILLIS" : "MICROS";
  if (kind === "DECIMAL") {
    const scale = (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0;
    return (digits: number | bigint | Uint8Array) =>
      decimalValue(typeof digits === "object" ? signedInteger(digits) : BigInt(digits), scale);
  }
  if (kind === "DATE") return spellDay;
  if (kind === "TIME") return (ticks: number | bigint) => spellTime(BigInt(ticks), TICKS_PER_SECOND[unit]);
  if (kind === "TIMESTAMP") {
    const isZoned = logical?.type !== "TIMESTAMP" || logical.isAdjustedToUTC;
    return (ticks: bigint) => spellMoment(ticks, TICKS_PER_SECOND[unit], isZoned);
  }
  if (["INTERVAL", "BSON", "GEOMETRY", "GEOGRAPHY"].includes(kind)) return () => `(${kind.toLowerCase()})`;
  if (kind === "" && type === "FIXED_LEN_BYTE_ARRAY")
    return (bytes: Uint8Array) => `0x${asBuffer(bytes).toString("hex")}`;
  return ["", "ENUM"].includes(kind) && type === "BYTE_ARRAY" ? asBuffer : undefined;
}

/** For the timestamps of Spark and Impala, which have a type of their own. */
export const spellNanoseconds = (ticks: bigint): string => spellMoment(ticks, TICKS_PER_SECOND.NANOS, false);
