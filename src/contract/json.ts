import type { Json } from "./result.js";

export class NotFinite extends Error {}

/** Exactly what `JSON.parse(JSON.stringify(value))` should be, but that a value which JSON cannot hold is an error. */
export function toJson(value: unknown, path: string): Json {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw new NotFinite(`${path} is ${value}`);
    return value === 0 ? 0 : value;
  }
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value !== "object") throw new TypeError(`${path} is a ${typeof value}, which a result cannot hold`);
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], (item) => toJson(item, path));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, toJson(item, key)]));
}
